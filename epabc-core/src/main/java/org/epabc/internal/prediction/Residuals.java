package org.epabc.internal.prediction;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;
import org.epabc.internal.family.StandardNormal;
import org.epabc.internal.likelihood.ChunkCdfs;
import org.epabc.internal.likelihood.Outliers;
import org.epabc.internal.numerics.Vectors;
import org.epabc.internal.numerics.Weights;
import org.epabc.internal.parallel.Mapper;
import org.epabc.internal.random.Streams;
import org.epabc.internal.structure.Cell;

/**
 * Quantile residuals (Dunn and Smyth 1996): the normal score of each observed number's place in its predictive law, at a
 * random point of the jump where that law is discrete. The law leaves the chunk out wherever chunks have a density.
 */
public final class Residuals {
    /** A cdf says little beyond this many standard deviations. */
    private static final double FARTHEST = 5;

    private static final int MOST_DRAWS = 256;
    private static final int FEWEST_DRAWS = 16;
    private static final int CDFS = 1 << 17;

    private final Observed data;
    private final Optional<LeaveOneOut> loo;
    private final Outliers outliers;
    private final long key;

    private record Residual(int chunk, String name, double value) {}

    public Residuals(Observed data, Optional<LeaveOneOut> loo, Outliers outliers, long key) {
        this.data = data;
        this.loo = loo;
        this.outliers = outliers;
        this.key = key;
    }

    /** From cdfs, by name and chunk. Each number is given those before it, so a chunk's residuals are independent. */
    public Map<String, double[]> of(ChunkCdfs cdfs, double[][] states, Mapper mapper) {
        int most = Math.min(MOST_DRAWS, loo.map(LeaveOneOut::draws).orElse(states.length));
        int few = Math.min(most, Math.max(FEWEST_DRAWS, CDFS / data.size()));
        List<int[]> batches = cdfs.batches();
        return byName(mapper.map(batches.size(), b -> {
            List<Residual> found = new ArrayList<>();
            for (boolean even : new boolean[] {true, false}) {
                int[] chunks = Arrays.stream(batches.get(b))
                        .filter(chunk -> loo.map(own -> own.isEven(chunk)).orElse(true) == even)
                        .toArray();
                int count = even ? few : most;
                List<List<ChunkCdfs.Conditional>> numbers =
                        chunks.length == 0 ? List.of() : cdfs.at(chunks, thetas(states, count));
                for (int k = 0; k < chunks.length; k++) {
                    add(chunks[k], numbers.get(k), count, found);
                }
            }
            return found;
        }));
    }

    /** From each number's rank among its replicates, by name and chunk. */
    public Map<String, double[]> of(Replicates replicates) {
        List<Residual> found = new ArrayList<>();
        for (int k = 0; k < replicates.chunks().length; k++) {
            int chunk = replicates.chunks()[k];
            RandomGenerator random = Streams.open(Streams.key(key, chunk));
            if (isOutlier(chunk, random) || data.sites().hasFailed(chunk)) {
                continue;
            }
            double[] weights = Weights.of(logWeights(chunk, replicates.count())).normalised();
            double[] observed = data.sites().observed(chunk);
            for (int j = 0; j < observed.length; j++) {
                // The observed value counts as one more draw, which makes its rank uniform however few there are.
                double ties = 1.0 / weights.length;
                double below = 0;
                double above = 0;
                for (int r = 0; r < weights.length; r++) {
                    double drawn = replicates.value(k, r, j);
                    below += drawn < observed[j] ? weights[r] : 0;
                    ties += drawn == observed[j] ? weights[r] : 0;
                    above += drawn > observed[j] ? weights[r] : 0;
                }
                double total = below + ties + above;
                String name = data.names().get(data.slots(chunk)[j]);
                found.add(new Residual(chunk, name, score(below / total, (below + ties) / total, random)));
            }
        }
        return byName(List.of(found));
    }

    private void add(int chunk, List<ChunkCdfs.Conditional> numbers, int count, List<Residual> found) {
        RandomGenerator random = Streams.open(Streams.key(key, chunk));
        if (isOutlier(chunk, random)) {
            return;
        }
        double[] logs = logWeights(chunk, count);
        for (ChunkCdfs.Conditional number : numbers) {
            double[] weights = Weights.of(logs).normalised();
            found.add(new Residual(
                    chunk,
                    number.name(),
                    score(Vectors.dot(weights, number.below()), Vectors.dot(weights, number.upTo()), random)));
            logs = Vectors.add(logs, 1, number.logs());
        }
    }

    /** Drawn with its predictive probability, so that the other chunks follow the model's own law. */
    private boolean isOutlier(int chunk, RandomGenerator random) {
        return outliers.areAllowed()
                && loo.filter(own -> Math.log(random.nextDouble())
                                < outliers.mix(chunk, Double.NEGATIVE_INFINITY) - own.elpd(chunk))
                        .isPresent();
    }

    private double[] logWeights(int chunk, int count) {
        return loo.map(own -> own.logWeights(chunk, count)).orElseGet(() -> new double[count]);
    }

    private IntFunction<double[][]> thetas(double[][] states, int count) {
        return number -> {
            Cell cell = data.sites().structure().map().cells().get(number);
            double[][] thetas = new double[count][];
            Arrays.setAll(thetas, m -> cell.theta(cell.eta(states[m])));
            return thetas;
        };
    }

    private static double score(double below, double upTo, RandomGenerator random) {
        double share = Math.max(0, Math.min(1, below + random.nextDouble() * (upTo - below)));
        return Math.max(-FARTHEST, Math.min(FARTHEST, StandardNormal.quantile(share)));
    }

    private Map<String, double[]> byName(List<List<Residual>> found) {
        Map<String, double[]> byName = new LinkedHashMap<>();
        found.forEach(some -> some.forEach(residual -> byName.computeIfAbsent(residual.name(), name -> {
                    double[] none = new double[data.size()];
                    Arrays.fill(none, Double.NaN);
                    return none;
                })[residual.chunk()] =
                residual.value()));
        return byName;
    }
}
