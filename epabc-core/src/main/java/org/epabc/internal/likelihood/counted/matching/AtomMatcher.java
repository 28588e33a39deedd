package org.epabc.internal.likelihood.counted.matching;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Sorts sites and draws by the atoms that they hold, and matches within each class. */
final class AtomMatcher implements Matcher {
    private final Axes axes;
    private final int sites;

    /** The patterns of the sites, rising, with the sites and the matcher of each. */
    private final long[] patterns;

    private final int[][] members;
    private final List<Matcher> matchers;

    AtomMatcher(double[][] observed, Axes axes, Function<double[][], Matcher> within) {
        this.axes = axes;
        sites = observed.length;
        long[] own = Arrays.stream(observed)
                .mapToLong(summary -> axes.pattern(summary, 0))
                .toArray();
        patterns = Arrays.stream(own).distinct().sorted().toArray();
        members = Arrays.stream(patterns)
                .mapToObj(pattern ->
                        IntStream.range(0, sites).filter(i -> own[i] == pattern).toArray())
                .toArray(int[][]::new);
        matchers = Arrays.stream(members)
                .map(some -> within.apply(
                        Arrays.stream(some).mapToObj(i -> observed[i]).toArray(double[][]::new)))
                .toList();
    }

    @Override
    public Run start() {
        return new Classes();
    }

    private final class Classes implements Run {
        private final List<Run> runs = matchers.stream().map(Matcher::start).toList();
        private final double[][] drawn = new double[patterns.length][0];

        @Override
        public void count(double[] summaries, int from, int to, int[] accepted) {
            int[] sizes = sort(summaries, from, to);
            for (int c = 0; c < patterns.length; c++) {
                int[] counts = new int[members[c].length];
                runs.get(c).count(drawn[c], 0, sizes[c], counts);
                for (int k = 0; k < counts.length; k++) {
                    accepted[members[c][k]] += counts[k];
                }
            }
        }

        /** Copies each draw to its class, if a site has that class, and returns how many each got. */
        private int[] sort(double[] summaries, int from, int to) {
            int length = axes.length();
            int[] sizes = new int[patterns.length];
            for (int k = from; k < to; k++) {
                int c = Arrays.binarySearch(patterns, axes.pattern(summaries, k * length));
                if (c >= 0) {
                    if (drawn[c].length == sizes[c] * length) {
                        drawn[c] = Arrays.copyOf(drawn[c], 2 * (sizes[c] + 1) * length);
                    }
                    System.arraycopy(summaries, k * length, drawn[c], sizes[c]++ * length, length);
                }
            }
            return sizes;
        }

        @Override
        public double[] nearest() {
            double[] nearest = new double[sites];
            for (int c = 0; c < patterns.length; c++) {
                double[] within = runs.get(c).nearest();
                for (int k = 0; k < within.length; k++) {
                    nearest[members[c][k]] = within[k];
                }
            }
            return nearest;
        }
    }
}
