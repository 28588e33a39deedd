package org.epabc.api;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Places the rows of a table in series that a law draws whole. */
final class WholeSeries {
    private static final int LONGEST = 200_000;

    private WholeSeries() {}

    /** Each row's simulator. A series is one group, and runs on unseen through skipped times. */
    static Simulator[] of(Table data, int width, int[] times, IntFunction<double[]> covariates, Factors.Series law) {
        Simulator[] simulators = new Simulator[data.rows()];
        for (int first = 0, end = 1; first < data.rows(); end++) {
            if (end == data.rows() || data.startsSeries(end)) {
                int start = first;
                double[][] given = IntStream.range(first, end)
                        .mapToObj(row -> complete(data, row, covariates.apply(row)))
                        .toArray(double[][]::new);
                int[] steps = Arrays.stream(times, first, end)
                        .map(time -> time - times[start])
                        .toArray();
                if (given[0].length > 0) {
                    requireTimesKnown(data, first, steps, given);
                    Arrays.setAll(steps, k -> k);
                }
                int length = steps[steps.length - 1] + 1;
                if (length > LONGEST) {
                    throw new InputException(data.source() + ": a series has " + length
                            + " steps, with its skipped times, and the limit is " + LONGEST + ". Fit a part of it.");
                }
                double[][] all = given[0].length > 0 ? given : new double[length][0];
                for (int k = 0; k < steps.length; k++) {
                    simulators[first + k] = new Row(law, all, steps[k], width);
                }
                first = end;
            }
        }
        return simulators;
    }

    private static double[] complete(Table data, int row, double[] covariates) {
        if (!Arrays.stream(covariates).allMatch(Double::isFinite)) {
            throw new InputException(
                    data.source() + ", line " + data.line(row)
                            + ": a covariate is missing, and a whole series cannot be drawn without it. Fill it in; the values to fit may stay empty.");
        }
        return covariates.clone();
    }

    /** A skipped time has no covariates, so it is only sound where one of them tells the law the time or the wait. */
    private static void requireTimesKnown(Table data, int first, int[] steps, double[][] given) {
        int skip = IntStream.range(0, steps.length)
                .filter(k -> steps[k] != k)
                .findFirst()
                .orElse(-1);
        if (skip > 0
                && IntStream.range(0, given[0].length)
                        .noneMatch(j -> followsWaits(steps, k -> given[k][j] - given[k - 1][j])
                                || followsWaits(steps, k -> given[k][j]))) {
            throw new InputException(
                    data.source() + ", line " + data.line(first + skip)
                            + ": times are skipped before this row, and the series has no covariates for them. Add those rows with their covariates and empty values, or make the time a covariate.");
        }
    }

    /** Whether a longer wait always has a larger value. */
    private static boolean followsWaits(int[] steps, IntToDoubleFunction value) {
        double usual = IntStream.range(1, steps.length)
                .filter(k -> steps[k] - steps[k - 1] == 1)
                .mapToDouble(value)
                .max()
                .orElse(0);
        return IntStream.range(1, steps.length)
                        .allMatch(k -> steps[k] - steps[k - 1] == 1 || value.applyAsDouble(k) > usual * 1.0001)
                && IntStream.range(1, steps.length).allMatch(k -> value.applyAsDouble(k) >= 0);
    }

    private record Row(Factors.Series law, double[][] covariates, int step, int length) implements Simulator.InSeries {
        @Override
        public Sampler at(double[] theta) {
            return (random, count, chunks, offset) -> {
                double[] rows = new double[covariates.length * length];
                for (int k = 0; k < count; k++) {
                    law.draw(theta, covariates, random, rows);
                    System.arraycopy(rows, step * length, chunks, offset + k * length, length);
                }
            };
        }
    }
}
