package org.epabc.testkit;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.epabc.api.Emulator;
import org.epabc.api.Range;
import org.epabc.internal.random.Streams;
import org.junit.jupiter.api.Test;

/**
 * What every {@link Emulator.Recurrent} must do. Its series have a hidden level of their own, which only a memory of all
 * earlier rows can tell. The level's mean is the parameter, and each row has an input that adds to it.
 */
public abstract class RecurrentContract {
    private static final int SERIES = 1500;
    private static final int LENGTH = 12;
    private static final int BATCH = Emulator.Batch.CAPACITY;

    /** The Kullback-Leibler divergence allowed for a row. A law that knows only the row before is three times as far. */
    private static final double DIVERGENCE = 0.035;

    /** The learner under test. */
    protected abstract Emulator.Recurrent recurrent();

    @Test
    void remembersAllEarlierRowsThroughGaps() {
        Emulator.Cases fresh = series(Emulator.Kind.CONTINUOUS, BATCH, 2);
        double[][] logs = logDensities(trained(Emulator.Kind.CONTINUOUS, 1), fresh, 0, BATCH);
        double sum = 0;
        int count = 0;
        for (int m = 0; m < BATCH; m++) {
            double level = fresh.inputs()[m][0];
            int seen = 0;
            for (int t = 0; t < fresh.values()[m].length; t++) {
                double error = fresh.values()[m][t] - fresh.inputs()[m][1 + t] - level;
                if (!Double.isNaN(error)) {
                    double variance = 1 + 1.0 / ++seen;
                    sum -= error * error / variance / 2 + Math.log(2 * Math.PI * variance) / 2 + logs[m][t];
                    level += error / (seen + 1);
                    count++;
                }
            }
        }
        assertEquals(0, sum / count, DIVERGENCE, "the mean log density of fresh rows, against the true one");
    }

    @Test
    void aDiscreteCdfIsTheSumOfTheProbabilities() {
        for (Emulator.Kind kind : new Emulator.Kind[] {Emulator.Kind.WHOLE, Emulator.Kind.CATEGORY}) {
            Emulator.Memory memory = trained(kind, 0);
            memory.start(new double[][] {{0.5}}, 1);
            memory.at(new double[][] {{0}});
            memory.advance(new double[] {1});
            memory.at(new double[][] {{0.2}});
            double[] found = new double[1];
            double sum = 0;
            for (int value = 0; value < (kind == Emulator.Kind.WHOLE ? 200 : 2); value++) {
                memory.logDensities(new double[] {value}, found);
                sum += Math.exp(found[0]);
                memory.cdfs(new double[] {value}, found);
                assertEquals(sum, found[0], 1e-4, "the cdf at " + value);
            }
            assertEquals(1, sum, 1e-3, "the probabilities must sum to 1");
        }
    }

    @Test
    void aLogDensityIsFiniteAfterValuesFarFromTheSeries() {
        Emulator.Cases far = new Emulator.Cases(
                Emulator.Kind.CONTINUOUS,
                Range.REAL,
                1,
                new double[][] {{1e4, 0, -1e9, 0}},
                new int[1],
                new double[][] {{1e200, 0, -1e12}});
        assertTrue(
                Arrays.stream(logDensities(trained(Emulator.Kind.CONTINUOUS, 0), far, 0, 1)[0])
                        .allMatch(Double::isFinite),
                "every log density must be finite");
    }

    @Test
    void resultsFollowFromTheArgumentsAlone() {
        Emulator.Cases cases = series(Emulator.Kind.WHOLE, 2 * BATCH, 1);
        byte[] bytes = recurrent().train(cases, 0, Streams.open(3));
        assertArrayEquals(
                bytes,
                recurrent().train(cases, 0, Streams.open(3)),
                "training must take all its randomness from the generator");
        assertArrayEquals(
                series(Emulator.Kind.WHOLE, 2 * BATCH, 1).values(), cases.values(), "the values must not be changed");
        Emulator.Memory memory = recurrent().read(bytes).get();
        assertArrayEquals(
                logDensities(memory, cases, 0, BATCH)[70],
                logDensities(memory, cases, 70, 1)[0],
                "a series' results must depend neither on the series beside it nor on those before the start");
    }

    private Emulator.Memory trained(Emulator.Kind kind, int room) {
        return recurrent()
                .read(recurrent().train(series(kind, room == 0 ? 2 * BATCH : SERIES, 1), room, Streams.open(3)))
                .get();
    }

    /** By series and row. Each row's inputs are set twice, first wrongly. */
    private static double[][] logDensities(Emulator.Memory memory, Emulator.Cases cases, int from, int size) {
        double[][] logs = new double[size][];
        Arrays.setAll(logs, b -> new double[cases.values()[from + b].length]);
        memory.start(
                new double[][] {
                    IntStream.range(from, from + size)
                            .mapToDouble(m -> cases.inputs()[m][0])
                            .toArray()
                },
                size);
        for (int t = 0;
                t < Arrays.stream(logs).mapToInt(own -> own.length).max().orElseThrow();
                t++) {
            double[] inputs = new double[size];
            double[] values = new double[size];
            for (int b = 0; b < size; b++) {
                inputs[b] = t < logs[b].length ? cases.inputs()[from + b][1 + t] : 0;
                values[b] = t < logs[b].length ? cases.values()[from + b][t] : Double.NaN;
            }
            double[] found = new double[size];
            memory.at(new double[][] {Arrays.stream(inputs).map(x -> x + 1).toArray()});
            memory.at(new double[][] {inputs});
            memory.logDensities(
                    Arrays.stream(values).map(y -> Double.isNaN(y) ? 0 : y).toArray(), found);
            memory.advance(values);
            for (int b = 0; b < size; b++) {
                if (t < logs[b].length) {
                    logs[b][t] = found[b];
                }
            }
        }
        return logs;
    }

    /** Of unequal lengths, with a gap in one row of ten. */
    private static Emulator.Cases series(Emulator.Kind kind, int count, long seed) {
        RandomGenerator random = Streams.open(seed);
        double[][] inputs = new double[count][];
        double[][] values = new double[count][];
        for (int m = 0; m < count; m++) {
            double[] own = new double[1 + LENGTH + m % 4];
            Arrays.setAll(own, j -> random.nextGaussian());
            double level = own[0] + random.nextGaussian();
            inputs[m] = own;
            values[m] = IntStream.range(1, own.length)
                    .mapToDouble(j -> {
                        double y = level + own[j] + random.nextGaussian();
                        return random.nextInt(10) == 0
                                ? Double.NaN
                                : switch (kind) {
                                    case CONTINUOUS -> y;
                                    case WHOLE -> Math.floor(Math.exp(y / 3));
                                    case CATEGORY -> y > 0 ? 1 : 0;
                                };
                    })
                    .toArray();
        }
        Range support = switch (kind) {
            case CONTINUOUS -> Range.REAL;
            case WHOLE -> Range.atLeast(0);
            case CATEGORY -> Range.closed(0, 1);
        };
        return new Emulator.Cases(kind, support, 1, inputs, new int[count], values);
    }
}
