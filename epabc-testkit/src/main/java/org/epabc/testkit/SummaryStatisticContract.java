package org.epabc.testkit;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import org.epabc.api.Layout;
import org.epabc.api.SummaryStatistic;
import org.epabc.internal.random.Streams;
import org.junit.jupiter.api.Test;

/** What every {@link SummaryStatistic} must do. */
public abstract class SummaryStatisticContract {
    /** Past two vectors of sixteen lanes, and no multiple of any vector's length. */
    private static final int COUNT = 37;

    /** The summary under test. */
    protected abstract SummaryStatistic.Factory summary();

    /** The shape of the chunks. By default they have eight components on a line, and the third is missing. */
    protected Layout layout() {
        double[] chunk = {1, 1, Double.NaN, 1, 1, 1, 1, 1};
        double[][] distances = new double[chunk.length][chunk.length];
        for (int j = 0; j < chunk.length; j++) {
            for (int k = 0; k < chunk.length; k++) {
                distances[j][k] = Math.abs(j - k);
            }
        }
        return Layout.of(chunk).withDistances(distances);
    }

    /** A component of a chunk. By default it is a standard exponential draw. */
    protected double component(RandomGenerator random) {
        return random.nextExponential();
    }

    @Test
    void exactlyTheSummariesAskedForAreWritten() {
        SummaryStatistic statistic = statistic();
        assertTrue(statistic.dimension() > 0, "a summary must have a component");
        double[] summaries = new double[COUNT * statistic.dimension()];
        Arrays.fill(summaries, Double.NaN);
        statistic.summarise(chunks(1), COUNT - 2, summaries);
        for (int k = 0; k < summaries.length; k++) {
            assertEquals(
                    k < (COUNT - 2) * statistic.dimension(),
                    Double.isFinite(summaries[k]),
                    "count finite summaries must overwrite the buffer's start, and nothing else; position " + k
                            + " written");
        }
    }

    @Test
    void aChunksPlaceInTheBatchDoesNotMatter() {
        SummaryStatistic statistic = statistic();
        int length = layout().length();
        int dimension = statistic.dimension();
        double[] chunks = chunks(1);
        double[] together = summarise(statistic, chunks.clone(), COUNT);
        for (int k = 0; k < COUNT; k++) {
            assertArrayEquals(
                    summarise(statistic, Arrays.copyOfRange(chunks, k * length, (k + 1) * length), 1),
                    Arrays.copyOfRange(together, k * dimension, (k + 1) * dimension),
                    "a chunk must have the same summary, bit for bit, alone and in a batch");
        }
    }

    @Test
    void chunksAreLeftUnchanged() {
        double[] chunks = chunks(1);
        summarise(statistic(), chunks, COUNT);
        assertArrayEquals(chunks(1), chunks, "chunks are read-only, because other summaries read them too");
    }

    @Test
    void missingComponentsAreNotRead() {
        int length = layout().length();
        int[] observed = layout().observed();
        double[] gapped = chunks(1);
        Arrays.setAll(gapped, k -> Arrays.binarySearch(observed, k % length) < 0 ? Double.NaN : gapped[k]);
        assertArrayEquals(
                summarise(statistic(), chunks(1), COUNT),
                summarise(statistic(), gapped, COUNT),
                "a summary must read only the components that its layout has as observed");
    }

    @Test
    void manyThreadsGetTheSameBits() {
        SummaryStatistic statistic = statistic();
        Threads.assertSameBits("a summary", seed -> summarise(statistic, chunks(seed), COUNT));
    }

    private SummaryStatistic statistic() {
        return summary().create(layout());
    }

    private double[] chunks(long seed) {
        RandomGenerator random = Streams.open(seed);
        return DoubleStream.generate(() -> component(random))
                .limit((long) COUNT * layout().length())
                .toArray();
    }

    private static double[] summarise(SummaryStatistic statistic, double[] chunks, int count) {
        double[] summaries = new double[count * statistic.dimension()];
        statistic.summarise(chunks, count, summaries);
        return summaries;
    }
}
