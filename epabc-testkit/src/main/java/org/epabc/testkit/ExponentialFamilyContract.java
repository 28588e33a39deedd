package org.epabc.testkit;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.epabc.api.ExponentialFamily;
import org.epabc.api.Range;
import org.epabc.internal.random.Streams;
import org.junit.jupiter.api.Test;

/** What every {@link ExponentialFamily} must do, tried on members of unit scale in one, two and three dimensions. */
public abstract class ExponentialFamilyContract {
    private static final int DRAWS = 10_000;
    private static final double STANDARD_ERRORS = 5;
    private static final double TOLERANCE = 1e-6;

    /** The family under test. */
    protected abstract ExponentialFamily.Factory family();

    @Test
    void independentMembersHaveTheMomentsAskedFor() {
        forEachMember((family, unused) -> {
            int d = family.dimension();
            assertTrue(
                    List.of(Range.REAL, Range.POSITIVE).contains(family.support()),
                    "the support must be Range.REAL or Range.POSITIVE");
            double[] lambda = independent(family);
            assertEquals(family.size(), lambda.length, "a natural parameter must have size() numbers");
            for (int j = 0; j < d; j++) {
                assertClose(mean(j), family.mean(lambda)[j], "the mean of independent(mean, variance)");
                for (int k = 0; k < d; k++) {
                    assertClose(
                            j == k ? variance(j) : 0,
                            family.covariance(lambda)[j][k],
                            "the covariance of independent(mean, variance)");
                }
            }
        });
    }

    @Test
    void naturalParametersAndMomentsRoundTrip() {
        forEachMember((family, lambda) -> {
            double[] back = family.toNatural(family.toMoments(lambda))
                    .orElseThrow(() -> new AssertionError("toNatural must accept the moments of a member"));
            for (int k = 0; k < lambda.length; k++) {
                assertClose(lambda[k], back[k], "toNatural(toMoments(lambda))");
            }
        });
    }

    @Test
    void momentsAreTheGradientOfTheLogPartition() {
        double step = 1e-5;
        forEachMember((family, lambda) -> {
            double[] eta = family.toMoments(lambda);
            for (int k = 0; k < lambda.length; k++) {
                double[] up = lambda.clone();
                double[] down = lambda.clone();
                up[k] += step;
                down[k] -= step;
                assertClose(
                        eta[k],
                        (family.logPartition(up) - family.logPartition(down)) / (2 * step),
                        "the gradient of logPartition, beside toMoments");
            }
        });
    }

    @Test
    void theDensityIntegratesToTheMassBetweenQuantiles() {
        ExponentialFamily family = family().create(1);
        double[] lambda = independent(family);
        double low = family.quantiles(lambda, 0).applyAsDouble(0.05);
        double width = (family.quantiles(lambda, 0).applyAsDouble(0.8) - low) / DRAWS;
        double mass = 0;
        for (int k = 0; k < DRAWS; k++) {
            double[] x = {low + (k + 0.5) * width};
            mass += width * Math.exp(family.logBase(x) + exponent(family, lambda, x) - family.logPartition(lambda));
        }
        assertClose(0.75, mass, "the integral of h(x) exp(lambda' t(x) - phi) from the 5% to the 80% quantile");
    }

    @Test
    void transportedPointsFollowTheMember() {
        forEachMember((family, lambda) -> {
            double[][] draws = draws(family, lambda, DRAWS, 1);
            double[] eta = family.toMoments(lambda);
            IntStream.range(0, eta.length)
                    .forEach(k -> assertMean(eta[k], draws, x -> statistics(family, x)[k], "statistic " + k));
            double[] mean = family.mean(lambda);
            double[][] covariance = family.covariance(lambda);
            IntStream.range(0, mean.length).forEach(j -> {
                double quartile = family.quantiles(lambda, j).applyAsDouble(0.25);
                assertMean(mean[j], draws, x -> x[j], "component " + j);
                assertMean(0.25, draws, x -> x[j] < quartile ? 1 : 0, "the share below the lower quartile");
                IntStream.rangeClosed(0, j)
                        .forEach(k -> assertMean(
                                covariance[j][k], draws, x -> (x[j] - mean[j]) * (x[k] - mean[k]), "the covariance"));
            });
        });
    }

    @Test
    void aFractionOfAMemberIsProperAndWider() {
        forEachMember((family, lambda) -> {
            double[] half = Arrays.stream(lambda).map(value -> value / 2).toArray();
            assertTrue(
                    family.isProper(lambda) && family.isProper(half),
                    "a positive multiple of a proper lambda must be proper");
            for (int j = 0; j < family.dimension(); j++) {
                assertTrue(
                        family.covariance(half)[j][j] > family.covariance(lambda)[j][j],
                        "half of lambda must be wider");
            }
        });
    }

    @Test
    void whatIsNoMemberIsRefused() {
        forEachMember((family, lambda) -> {
            assertFalse(
                    family.isProper(Arrays.stream(lambda).map(value -> -value).toArray()),
                    "minus a proper lambda is not proper");
            for (int k = 0; k < lambda.length; k++) {
                double[] spoilt = lambda.clone();
                double[] eta = family.toMoments(lambda).clone();
                spoilt[k] = Double.NaN;
                eta[k] = Double.NaN;
                assertFalse(family.isProper(spoilt), "a lambda with NaN is not proper");
                assertTrue(family.toNatural(eta).isEmpty(), "no member has moments with NaN");
            }
        });
    }

    @Test
    void translationShiftsTheExponent() {
        forEachMember((family, lambda) -> {
            double[][] points = draws(family, lambda, 3, 2);
            double[] shift = points[2];
            family.translate(lambda, shift)
                    .ifPresent(moved -> assertClose(
                            exponent(family, lambda, sum(points[0], shift))
                                    - exponent(family, lambda, sum(points[1], shift)),
                            exponent(family, moved, points[0]) - exponent(family, moved, points[1]),
                            "the exponent of translate(lambda, shift) at x, beside that of lambda at x + shift"));
        });
    }

    @Test
    void manyThreadsGetTheSameBits() {
        forEachMember((family, lambda) ->
                Threads.assertSameBits("a family", seed -> family.toMoments(fitted(family, lambda, seed))));
    }

    /** Tries an independent member and one fitted to a small sample, which has correlations if the family can. */
    private void forEachMember(BiConsumer<ExponentialFamily, double[]> check) {
        for (int dimension = 1; dimension <= 3; dimension++) {
            ExponentialFamily family = family().create(dimension);
            assertEquals(dimension, family.dimension(), "the factory must keep to the dimension that it is given");
            for (double[] lambda : List.of(independent(family), fitted(family, independent(family), dimension))) {
                double[] passed = lambda.clone();
                check.accept(family, passed);
                assertArrayEquals(lambda, passed, "lambda is read-only");
            }
        }
    }

    private static double mean(int component) {
        return 1.5 + 0.5 * component;
    }

    private static double variance(int component) {
        return 0.4 + 0.3 * component;
    }

    private static double[] independent(ExponentialFamily family) {
        int d = family.dimension();
        return family.independent(
                IntStream.range(0, d)
                        .mapToDouble(ExponentialFamilyContract::mean)
                        .toArray(),
                IntStream.range(0, d)
                        .mapToDouble(ExponentialFamilyContract::variance)
                        .toArray());
    }

    private static double[] fitted(ExponentialFamily family, double[] lambda, long seed) {
        double[][] sample = draws(family, lambda, 12, seed);
        double[] total = Arrays.stream(sample)
                .map(x -> statistics(family, x))
                .reduce(new double[family.size()], ExponentialFamilyContract::sum);
        return family.toNatural(
                        Arrays.stream(total).map(value -> value / sample.length).toArray())
                .orElseThrow(() -> new AssertionError("toNatural must accept the moments of a sample"));
    }

    private static double[][] draws(ExponentialFamily family, double[] lambda, int count, long seed) {
        RandomGenerator random = Streams.open(seed);
        ExponentialFamily.Transport transport = family.transport(lambda);
        double[][] draws = new double[count][family.dimension()];
        double[] u = new double[family.dimension()];
        for (double[] x : draws) {
            Arrays.setAll(u, j -> random.nextDouble());
            transport.apply(u, x);
        }
        return draws;
    }

    private static double[] statistics(ExponentialFamily family, double[] x) {
        double[] t = new double[family.size()];
        family.statistics(x, t);
        return t;
    }

    private static double exponent(ExponentialFamily family, double[] lambda, double[] x) {
        double[] t = statistics(family, x);
        return IntStream.range(0, t.length).mapToDouble(k -> lambda[k] * t[k]).sum();
    }

    private static double[] sum(double[] a, double[] b) {
        return IntStream.range(0, a.length).mapToDouble(k -> a[k] + b[k]).toArray();
    }

    private static void assertClose(double expected, double actual, String what) {
        assertEquals(expected, actual, TOLERANCE * (1 + Math.abs(expected)), what);
    }

    private static void assertMean(double expected, double[][] draws, ToDoubleFunction<double[]> value, String what) {
        double[] values = Arrays.stream(draws).mapToDouble(value).toArray();
        double mean = Arrays.stream(values).sum() / values.length;
        double error = Math.sqrt(
                        Arrays.stream(values).map(v -> (v - mean) * (v - mean)).sum())
                / values.length;
        assertEquals(expected, mean, STANDARD_ERRORS * error + TOLERANCE, what + ", averaged over transported points");
    }
}
