package org.epabc.internal.correction;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.TreeMap;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.epabc.internal.mixture.WeightedSample;
import org.epabc.internal.numerics.Vectors;
import org.epabc.internal.parallel.Cuts;
import org.epabc.result.Result;

/** The states that the chains have passed through. The first quarter counts as warm-up. */
final class Trace {
    static final int LEAST_WARM_UP = 8;

    /** The effects are kept for at most this many sweeps, and fewer if they are many. */
    private static final int MOST_KEPT = 160;

    private static final int FEWEST_KEPT = 64;
    private static final int MOST_NUMBERS = 1 << 22;

    private final List<List<State>> sweeps = new ArrayList<>();
    private final TreeMap<Integer, float[][]> effects = new TreeMap<>();
    private int stride = 1;

    /**
     * One chain after one sweep.
     *
     * @param shared the coordinates in which the shared parameters are moved
     * @param log the log posterior density of those, over the density of the rest under EP's Gaussian
     */
    record State(double[] free, double[] shared, double log) {}

    void add(List<State> states, List<double[]> unknowns) {
        int free = states.get(0).free().length;
        int count = unknowns.get(0).length - free;
        if (count > 0 && sweeps.size() % stride == 0) {
            float[][] own = new float[unknowns.size()][count];
            for (int c = 0; c < own.length; c++) {
                for (int j = 0; j < count; j++) {
                    own[c][j] = (float) unknowns.get(c)[free + j];
                }
            }
            effects.put(sweeps.size(), own);
        }
        sweeps.add(states);
        effects.headMap(warmUp()).clear();
        if (effects.size()
                > Math.max(FEWEST_KEPT, Math.min(MOST_KEPT, MOST_NUMBERS / (unknowns.size() * (count + 1))))) {
            stride *= 2;
            effects.keySet().removeIf(sweep -> sweep % stride != 0);
        }
    }

    int sweeps() {
        return sweeps.size();
    }

    static int sweepsToKeep(int kept) {
        return kept + Math.max(LEAST_WARM_UP, kept / 3 + 1);
    }

    private int warmUp() {
        return Math.min(sweeps.size() - 1, Math.max(LEAST_WARM_UP, sweeps.size() / 4));
    }

    /** The states from a sweep on. */
    List<State> from(int sweep) {
        return sweeps.subList(sweep, sweeps.size()).stream()
                .flatMap(List::stream)
                .toList();
    }

    List<State> kept() {
        return from(warmUp());
    }

    /** For each free parameter, the effective sample size of its mean or of its spread, whichever is the smaller. */
    double[] effectiveSizes() {
        int chains = sweeps.get(0).size();
        List<State> kept = kept();
        return IntStream.range(0, kept.get(0).free().length)
                .mapToDouble(j -> {
                    double[] values = new double[kept.size()];
                    Arrays.setAll(values, m -> kept.get(m).free()[j]);
                    double ofMean = effectiveSize(values, chains);
                    Arrays.setAll(values, m -> Math.abs(values[m]));
                    return Math.min(ofMean, effectiveSize(values, chains));
                })
                .toArray();
    }

    /** The share of their spread by which the chains' means of the effects differ, as a mean over the effects. */
    double disagreementOfEffects() {
        List<float[][]> kept = List.copyOf(effects.values());
        return kept.isEmpty()
                ? 0
                : Arrays.stream(Cuts.spread(kept.get(0)[0].length, 256))
                        .mapToDouble(j -> {
                            int chains = kept.get(0).length;
                            double[] values = new double[kept.size() * chains];
                            Arrays.setAll(values, m -> kept.get(m / chains)[m % chains][j]);
                            return values.length / effectiveSize(values, chains) / kept.size();
                        })
                        .average()
                        .orElse(0);
    }

    /** The kept states in random order, with first those that have their effects. */
    Corrected sample(double logEvidence, double error, boolean possible, RandomGenerator random) {
        int chains = sweeps.get(0).size();
        List<int[]> order = new ArrayList<>();
        for (int m = warmUp() * chains; m < sweeps.size() * chains; m++) {
            order.add(new int[] {m / chains, m % chains, random.nextInt(Integer.MAX_VALUE)});
        }
        order.sort(Comparator.<int[], Boolean>comparing(place -> !effects.containsKey(place[0]))
                .thenComparingInt(place -> place[2]));
        double[][] points = order.stream()
                .map(place -> sweeps.get(place[0]).get(place[1]).free())
                .toArray(double[][]::new);
        double[] sizes = effectiveSizes();
        double least = Arrays.stream(sizes).min().orElseThrow();
        return new Corrected(
                WeightedSample.of(points),
                Arrays.stream(sizes)
                        .map(size -> Math.sqrt(points.length / size))
                        .toArray(),
                order.stream()
                        .limit((long) effects.size() * chains)
                        .map(place -> Objects.requireNonNull(effects.get(place[0]))[place[1]])
                        .toArray(float[][]::new),
                logEvidence,
                error,
                new Result.Refinement(
                        possible && least >= Refiner.LEAST_SIZE && disagreementOfEffects() < 0.25,
                        least,
                        Double.NaN,
                        0));
    }

    /**
     * Geyer's estimate, for values that are ordered by sweep and then by chain. They are centred in place on the mean of all
     * chains, so chains that disagree count as correlated.
     */
    static double effectiveSize(double[] values, int chains) {
        double mean = Vectors.sum(values) / values.length;
        for (int m = 0; m < values.length; m++) {
            values[m] -= mean;
        }
        double variance = covariance(values, 0);
        double time = -1;
        for (int lag = 0; (lag + 1) * chains < values.length && variance > 0; lag += 2) {
            double pair = (covariance(values, lag * chains) + covariance(values, (lag + 1) * chains)) / variance;
            if (pair <= 0) {
                break;
            }
            time += 2 * pair;
        }
        return variance > 0 ? values.length / Math.max(1, time) : 1;
    }

    private static double covariance(double[] values, int gap) {
        double sum = 0;
        for (int m = gap; m < values.length; m++) {
            sum += values[m] * values[m - gap];
        }
        return sum / values.length;
    }
}
