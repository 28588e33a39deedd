package org.epabc.internal.likelihood.counted.updater;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.epabc.api.Simulations;
import org.epabc.api.SiteUpdater.Acceptance;
import org.epabc.internal.random.Streams;

/** One site that accepts a draw at {@code x} with probability {@code 0.002 exp(-x^2 / 8)}. */
final class OneSite implements Simulations {
    private final RandomGenerator random;
    private long used;
    private int pools;

    OneSite(long seed) {
        random = Streams.open(seed);
    }

    int pools() {
        return pools;
    }

    long used() {
        return used;
    }

    @Override
    public int sites() {
        return 1;
    }

    @Override
    public List<int[]> groups() {
        return List.of(new int[] {0});
    }

    /** Van der Corput's sequence, shifted at random. */
    @Override
    public double[][] unitPoints(int count) {
        pools++;
        double shift = random.nextDouble();
        return IntStream.range(0, count)
                .mapToObj(m -> new double[] {(shift + Integer.toUnsignedLong(Integer.reverse(m)) / 0x1p32) % 1})
                .toArray(double[][]::new);
    }

    @Override
    public Tally tally(int[] sites, double[][] points) {
        return new Table(points, new int[points.length], new int[points.length]);
    }

    @Override
    public void count(List<Tally> tallies, int[][] draws) {
        Table table = (Table) tallies.get(0);
        for (int m = 0; m < table.points().length; m++) {
            double rate = 0.002 * Math.exp(-Math.pow(table.points()[m][0], 2) / 8);
            for (int k = 0; k < draws[0][m]; k++) {
                table.hits()[m] += random.nextDouble() < rate ? 1 : 0;
            }
            table.drawn()[m] += draws[0][m];
            used += draws[0][m];
        }
    }

    @Override
    public <T> List<T> map(int count, IntFunction<T> function) {
        return IntStream.range(0, count).mapToObj(function).toList();
    }

    @Override
    public boolean isSpent() {
        return false;
    }

    @Override
    public boolean isHopeless(int site, Acceptance seen, double wanted) {
        return false;
    }

    @Override
    public Sample sample(int site, double[] cavity) {
        throw new UnsupportedOperationException();
    }

    @Override
    public Optional<Sample> domain(int site, double[] lambda) {
        return Optional.empty();
    }

    @Override
    public void reject(List<Sample> samples, long[] draws) {
        throw new UnsupportedOperationException();
    }

    private record Table(double[][] points, int[] hits, int[] drawn) implements Tally {
        @Override
        public int[] accepted(int row) {
            return hits;
        }

        @Override
        public Acceptance acceptance(int row) {
            return new Acceptance(
                    Arrays.stream(hits).sum(), Arrays.stream(drawn).sum(), 0);
        }
    }
}
