package org.epabc.internal.prediction;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.epabc.internal.likelihood.ChunkDensities;
import org.epabc.internal.likelihood.LogFactors;
import org.epabc.internal.numerics.ParetoShape;
import org.epabc.internal.numerics.Vectors;
import org.epabc.internal.numerics.Weights;
import org.epabc.internal.parallel.Mapper;
import org.epabc.result.Checks;

/**
 * Each chunk's predictive density given all the others, by Pareto-smoothed importance sampling (Vehtari, Gelman and
 * Gabry 2017): a posterior draw is weighted by the inverse of the chunk's density. The more chunks there are, the less
 * most of them move the posterior, so all start with few draws, and only those with uneven weights get more.
 */
public final class LeaveOneOut {
    private static final int MOST_DRAWS = 1000;
    private static final int FEWEST_DRAWS = 100;
    private static final int DENSITIES = 1 << 19;
    private static final int DENSITIES_PER_PIECE = 1 << 15;
    private static final double LARGEST_K = 0.7;

    /** Weights up to this multiple of their mean are even. Their tail is then too short for its shape to matter. */
    private static final double EVEN = 3;

    private final Term[] terms;
    private final float[][] logs;

    /** {@code fitted} is the log predictive density with the chunk left in. */
    record Term(double elpd, double fitted, double paretoK, boolean isEven) {
        static Term of(double[] logs) {
            if (!Double.isFinite(Vectors.sum(logs))) {
                return new Term(Double.NEGATIVE_INFINITY, Double.NaN, Double.NaN, false);
            }
            Weights raw = Weights.of(Vectors.scale(logs, -1));
            double[] ratios = raw.values();
            boolean even = EVEN * Vectors.sum(ratios) >= ratios.length;
            double[] weights = even ? ratios : ParetoShape.smoothed(ratios);
            // A draw's density is the inverse of its ratio, which saves the exponentials unless one has underflowed.
            double weighted = 0;
            double plain = 0;
            for (int m = 0; m < ratios.length; m++) {
                weighted += weights[m] == ratios[m] ? 1 : weights[m] / ratios[m];
                plain += 1 / ratios[m];
            }
            return new Term(
                    Math.log(weighted / Vectors.sum(weights)) - raw.logUnit(),
                    Double.isFinite(plain)
                            ? Math.log(plain / ratios.length) - raw.logUnit()
                            : Weights.of(logs).logMean(),
                    ParetoShape.of(ratios),
                    even);
        }

        boolean isReliable() {
            return isEven || paretoK <= LARGEST_K;
        }
    }

    /**
     * Evaluates all chunks.
     *
     * @param states equally weighted draws of the unknowns, in random order
     * @param constants what each chunk's log density has beside its factor's
     */
    public LeaveOneOut(LogFactors factors, double[][] states, IntToDoubleFunction constants, Mapper mapper) {
        List<ChunkDensities.Block> blocks = factors.blocks();
        int chunks = blocks.stream().mapToInt(block -> block.chunks().length).sum();
        terms = new Term[chunks];
        logs = new float[chunks][];
        double[][] all = Arrays.copyOf(states, Math.min(states.length, MOST_DRAWS));
        double[][] first = Arrays.copyOf(all, Math.min(all.length, Math.max(FEWEST_DRAWS, DENSITIES / chunks)));
        List<int[]> pieces = pieces(blocks, DENSITIES_PER_PIECE / first.length);
        mapper.map(pieces.size(), p -> {
            evaluate(factors, pieces.get(p), first, constants);
            int[] uneven = Arrays.stream(pieces.get(p))
                    .filter(b -> first.length < all.length
                            && !Arrays.stream(blocks.get(b).chunks()).allMatch(this::isEven))
                    .toArray();
            evaluate(factors, uneven, all, constants);
            return p;
        });
    }

    /** The number of draws at which every chunk's density is kept. */
    int draws() {
        return logs[0].length;
    }

    double elpd(int chunk) {
        return terms[chunk].elpd();
    }

    /** Whether leaving this chunk out changes the posterior little. */
    boolean isEven(int chunk) {
        return terms[chunk].isEven();
    }

    /** The log weights that leave a chunk out of the first draws, truncated as Ionides (2008) does. */
    double[] logWeights(int chunk, int count) {
        double[] weights = new double[count];
        if (Double.isFinite(elpd(chunk))) {
            double largest = 0.5 * Math.log(count) - elpd(chunk);
            Arrays.setAll(weights, m -> Math.min(largest, -logs[chunk][m]));
        }
        return weights;
    }

    /** The totals, with the chunks in this order. */
    public Checks.Loo summary(int[] order, String kind, double learningError) {
        double[] pointwise = Arrays.stream(order).mapToDouble(this::elpd).toArray();
        double elpd = Vectors.sum(pointwise);
        boolean[] reliable = new boolean[order.length];
        IntStream.range(0, order.length).forEach(k -> reliable[k] = terms[order[k]].isReliable());
        return new Checks.Loo(
                elpd,
                errorOfSum(pointwise),
                learningError,
                Arrays.stream(terms).mapToDouble(Term::fitted).sum() - elpd,
                (int) Arrays.stream(terms).filter(term -> !term.isReliable()).count(),
                kind,
                pointwise,
                Arrays.stream(order)
                        .mapToDouble(chunk -> terms[chunk].paretoK())
                        .toArray(),
                reliable,
                Arrays.stream(order).mapToObj(chunk -> logs[chunk]).toArray(float[][]::new));
    }

    /** The standard error of a sum of independent terms. */
    public static double errorOfSum(double[] terms) {
        double mean = Vectors.sum(terms) / terms.length;
        double squares = Arrays.stream(terms).map(x -> (x - mean) * (x - mean)).sum();
        return Math.sqrt(squares * terms.length / (terms.length - 1));
    }

    private void evaluate(LogFactors factors, int[] blocks, double[][] states, IntToDoubleFunction constants) {
        factors.pointwise(blocks, states, (own, chunk) -> {
            double constant = constants.applyAsDouble(chunk);
            for (int m = 0; m < own.length && constant != 0; m++) {
                own[m] += constant;
            }
            terms[chunk] = Term.of(own);
            if (logs[chunk] == null) {
                logs[chunk] = new float[own.length];
                for (int m = 0; m < own.length; m++) {
                    logs[chunk][m] = (float) own[m];
                }
            }
        });
    }

    /** The blocks' numbers, in lists of about so many chunks. */
    private static List<int[]> pieces(List<ChunkDensities.Block> blocks, int chunks) {
        List<int[]> pieces = new ArrayList<>();
        for (int from = 0, to = 0, size = 0; to < blocks.size(); ) {
            size += blocks.get(to++).chunks().length;
            if (size >= chunks || to == blocks.size()) {
                pieces.add(IntStream.range(from, to).toArray());
                from = to;
                size = 0;
            }
        }
        return pieces;
    }
}
