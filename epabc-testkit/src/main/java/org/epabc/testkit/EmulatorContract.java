package org.epabc.testkit;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.ToDoubleBiFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.epabc.api.Emulator;
import org.epabc.api.Range;
import org.epabc.internal.random.Streams;
import org.junit.jupiter.api.Test;

/** What every {@link Emulator} must do. Each law that it is given moves smoothly with a parameter and a condition. */
public abstract class EmulatorContract {
    private static final int ROWS = 1024;
    private static final int REPLICATES = 8;

    /** The Kullback-Leibler divergence allowed. A law that ignores its inputs is several times as far. */
    private static final double DIVERGENCE = 0.03;

    /** The emulator under test. */
    protected abstract Emulator emulator();

    @Test
    void learnsADensityInAnyUnits() {
        Emulator.Cases fresh = continuous(2);
        double[][] logs = trained(continuous(1)).logDensities(fresh);
        assertClose(fresh, logs, (mean, y) -> {
            double z = ((y - 1e6) / 1e-3 - mean) / 0.5;
            return -z * z / 2 - Math.log(0.5e-3 * Math.sqrt(2 * Math.PI));
        });
    }

    @Test
    void learnsACount() {
        Emulator.Cases fresh = counts(2);
        assertClose(
                fresh,
                trained(counts(1)).logDensities(fresh),
                (mean, y) -> y * mean - (y + 1) * Math.log1p(Math.exp(mean)));
    }

    @Test
    void learnsAsWellFromAnEarlierTrainingOfAnyKind() {
        Emulator.Cases fresh = counts(2);
        for (Emulator.Cases earlier : List.of(counts(4), choices(4))) {
            byte[] start = emulator().train(earlier, 1, Streams.open(3));
            assertClose(
                    fresh,
                    emulator()
                            .read(emulator().retrain(start, counts(1), 1, Streams.open(3)))
                            .logDensities(fresh),
                    (mean, y) -> y * mean - (y + 1) * Math.log1p(Math.exp(mean)));
        }
    }

    @Test
    void learnsAChoice() {
        Emulator.Cases fresh = choices(2);
        assertClose(
                fresh,
                trained(choices(1)).logDensities(fresh),
                (mean, y) -> y * 2 * mean - Math.log1p(Math.exp(2 * mean)));
    }

    @Test
    void aDiscreteCdfIsTheSumOfTheProbabilities() {
        for (Emulator.Cases cases : List.of(counts(1), choices(1))) {
            double[] values = IntStream.range(0, 200)
                    .asDoubleStream()
                    .filter(cases.support()::contains)
                    .toArray();
            Emulator.Law law = trained(cases);
            double[] logs = law.logDensities(at(cases, 0, values))[0];
            double[] cdfs = law.cdfs(at(cases, 0, values))[0];
            double sum = 0;
            for (int k = 0; k < values.length; k++) {
                sum += Math.exp(logs[k]);
                assertEquals(sum, cdfs[k], 1e-4, "the cdf at " + values[k]);
            }
            assertEquals(1, sum, 1e-3, "the probabilities must sum to 1");
        }
    }

    @Test
    void aDensityIsTheSlopeOfItsCdf() {
        Emulator.Cases cases = cases(
                Emulator.Kind.CONTINUOUS,
                Range.POSITIVE,
                1,
                (mean, random) -> Math.exp(mean) * random.nextExponential());
        Emulator.Law law = trained(cases);
        for (double y : new double[] {0.1, 0.5, 2}) {
            double[] cdfs = law.cdfs(at(cases, 0, 0.99 * y, 1.01 * y))[0];
            double slope = (cdfs[1] - cdfs[0]) / (0.02 * y);
            assertEquals(Math.log(slope), law.logDensities(at(cases, 0, y))[0][0], 0.01, "the log density at " + y);
        }
    }

    @Test
    void aLogDensityIsFiniteFarFromTheCasesAndUnderAnyLabel() {
        for (Emulator.Cases cases : List.of(continuous(1), counts(1))) {
            for (int label : new int[] {-1, 0, 1000}) {
                Emulator.Cases far = new Emulator.Cases(
                        cases.kind(),
                        cases.support(),
                        1,
                        new double[][] {{1e4, -1e9}},
                        new int[] {label},
                        new double[][] {{0, 1e12}});
                assertTrue(
                        Arrays.stream(trained(cases).logDensities(far)[0]).allMatch(Double::isFinite),
                        cases.kind() + " under label " + label);
            }
        }
    }

    @Test
    void resultsFollowFromTheArgumentsAlone() {
        Emulator.Cases cases = counts(1);
        byte[] bytes = emulator().train(cases, 0, Streams.open(3));
        assertArrayEquals(
                bytes,
                emulator().train(cases, 0, Streams.open(3)),
                "training must take all its randomness from the generator");
        assertArrayEquals(counts(1).values(), cases.values(), "the values must not be changed");
        assertArrayEquals(counts(1).inputs(), cases.inputs(), "the inputs must not be changed");
        Emulator.Law law = emulator().read(bytes);
        assertArrayEquals(
                law.logDensities(cases)[200],
                law.logDensities(at(cases, 200, cases.values()[200]))[0],
                "a row's result must not depend on the rows beside it");
    }

    private Emulator.Law trained(Emulator.Cases cases) {
        return emulator().read(emulator().train(cases, 1, Streams.open(3)));
    }

    private static void assertClose(Emulator.Cases fresh, double[][] logs, DoubleBinaryOperator truth) {
        double divergence = 0;
        for (int m = 0; m < ROWS; m++) {
            for (int k = 0; k < REPLICATES; k++) {
                divergence += (truth.applyAsDouble(mean(fresh.inputs()[m]), fresh.values()[m][k]) - logs[m][k])
                        / (ROWS * REPLICATES);
            }
        }
        assertEquals(0, divergence, DIVERGENCE, "the mean log density of fresh values, against the true one");
    }

    private static Emulator.Cases continuous(long seed) {
        return cases(
                Emulator.Kind.CONTINUOUS,
                Range.REAL,
                seed,
                (mean, random) -> 1e6 + 1e-3 * random.nextGaussian(mean, 0.5));
    }

    /** Geometric counts with the mean {@code exp(mean)}. */
    private static Emulator.Cases counts(long seed) {
        return cases(
                Emulator.Kind.WHOLE,
                Range.atLeast(0),
                seed,
                (mean, random) -> Math.floor(random.nextExponential() / Math.log1p(Math.exp(-mean))));
    }

    private static Emulator.Cases choices(long seed) {
        return cases(
                Emulator.Kind.CATEGORY,
                Range.closed(0, 1),
                seed,
                (mean, random) -> random.nextDouble() < 1 / (1 + Math.exp(-2 * mean)) ? 1 : 0);
    }

    private static double mean(double[] inputs) {
        return Math.sin(inputs[0]) + inputs[1] / 100;
    }

    private static Emulator.Cases cases(
            Emulator.Kind kind, Range support, long seed, ToDoubleBiFunction<Double, RandomGenerator> law) {
        RandomGenerator random = Streams.open(seed);
        double[][] inputs = new double[ROWS][];
        double[][] values = new double[ROWS][REPLICATES];
        int[] labels = IntStream.range(0, ROWS).map(m -> m % 64).toArray();
        for (int m = 0; m < ROWS; m++) {
            inputs[m] = new double[] {random.nextGaussian(), labels[m]};
            double mean = mean(inputs[m]);
            Arrays.setAll(values[m], k -> law.applyAsDouble(mean, random));
        }
        return new Emulator.Cases(kind, support, 1, inputs, labels, values);
    }

    private static Emulator.Cases at(Emulator.Cases cases, int row, double... values) {
        return new Emulator.Cases(
                cases.kind(),
                cases.support(),
                1,
                new double[][] {cases.inputs()[row]},
                new int[] {cases.labels()[row]},
                new double[][] {values});
    }
}
