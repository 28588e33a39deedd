package org.epabc.library;

import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.epabc.api.Factors;
import org.epabc.api.Table;

/** Rows with an outcome {@code y}, a covariate {@code x}, a {@code condition} of 0 or 1 and a {@code subject}, with models of them. */
final class Trials {
    private static final int ROWS_PER_SUBJECT = 5;

    /** What a row's outcome is drawn from. */
    record Row(int number, double x, int condition, int subject, double previous, RandomGenerator random) {
        double noise() {
            return random.nextGaussian();
        }
    }

    interface Truth {
        double y(Row row);
    }

    private Trials() {}

    static Table table(int rows, long seed, Truth truth) {
        RandomGenerator random = new SplittableRandom(seed);
        double[][] cells = new double[rows][];
        for (int i = 0; i < rows; i++) {
            Row row = new Row(
                    i, random.nextGaussian(), i % 2, i / ROWS_PER_SUBJECT, i == 0 ? 0 : cells[i - 1][0], random);
            cells[i] = new double[] {truth.y(row), row.x(), row.condition(), row.subject()};
        }
        return Table.ofRows(List.of("y", "x", "condition", "subject"), cells);
    }

    /** {@code y ~ N(mean, 1)}, with {@code mean ~ N(0, 2^2)}. */
    static EpAbc location(String likelihood) {
        return EpAbc.factors((data, context) -> Factors.of(data, context, "y")
                        .withDensity(row -> (theta, y) -> logNormal(y[0], theta[0], 1))
                        .iid((theta, random) -> theta[0] + random.nextGaussian()))
                .prior("mean", "normal(0, 2)")
                .likelihood(likelihood)
                .threads(1);
    }

    /** The same with a mean for each subject, from {@code N(mean, sd^2)}. */
    static EpAbc subjects(String likelihood, String sd) {
        return location(likelihood).group("subject").prior("mean", Map.of("mean", "normal(0, 2)", "sd", sd));
    }

    static double logNormal(double y, double mean, double variance) {
        return -0.5 * ((y - mean) * (y - mean) / variance + Math.log(2 * Math.PI * variance));
    }
}
