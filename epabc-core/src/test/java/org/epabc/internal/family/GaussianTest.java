package org.epabc.internal.family;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.MultivariateNormalDistribution;
import org.epabc.internal.random.Streams;
import org.junit.jupiter.api.Test;

class GaussianTest {
    @Test
    void randomMembersRoundTripWhateverTheirUnits() {
        RandomGenerator random = Streams.open(1);
        for (int trial = 0; trial < 300; trial++) {
            int d = 1 + random.nextInt(trial % 30 == 0 ? 30 : 6);
            double[] unit = DoubleStream.generate(() -> Math.pow(10, random.nextDouble(-13, 9)))
                    .limit(d)
                    .toArray();
            double[] mean =
                    Arrays.stream(unit).map(u -> 3 * u * random.nextGaussian()).toArray();
            double[][] covariance = covariance(unit, random);
            Gaussian family = new Gaussian(d);
            double[] lambda = family.toNatural(family.toMoments(member(family, mean, covariance)))
                    .orElseThrow();
            double[][] back = family.covariance(lambda);
            for (int i = 0; i < d; i++) {
                assertThat(family.mean(lambda)[i] / unit[i]).isCloseTo(mean[i] / unit[i], within(1e-9));
                for (int j = 0; j < d; j++) {
                    assertThat((back[i][j] - covariance[i][j]) / unit[i] / unit[j])
                            .isCloseTo(0, within(1e-9));
                }
            }
        }
    }

    @Test
    void theDensityIsTheMultivariateNormal() {
        double[] mean = {1, -2, 0.5};
        double[][] covariance = covariance(new double[] {1, 3, 0.2}, Streams.open(2));
        Gaussian family = new Gaussian(3);
        double[] lambda = member(family, mean, covariance);
        double[] x = {0.3, 1, 0.4};
        double[] t = new double[family.size()];
        family.statistics(x, t);
        double exponent =
                IntStream.range(0, t.length).mapToDouble(k -> lambda[k] * t[k]).sum();
        assertThat(exponent - family.logPartition(lambda))
                .isCloseTo(Math.log(new MultivariateNormalDistribution(mean, covariance).density(x)), within(1e-10));
    }

    @Test
    void aSampleOnALineHasNoMember() {
        Gaussian family = new Gaussian(2);
        double[] eta = new double[family.size()];
        family.statistics(new double[] {0.1, 0.7}, eta);
        assertThat(family.toNatural(eta)).isEmpty();
        assertThat(family.toNatural(new double[] {0, 0, 0.1, 0.1 * 3, 0.1 * 9})).isEmpty();
    }

    @Test
    void anIndefiniteOrInfinitePrecisionIsImproper() {
        Gaussian family = new Gaussian(2);
        assertThat(family.isProper(new double[] {0, 0, -0.5, 0.9, -0.5})).isTrue();
        assertThat(family.isProper(new double[] {0, 0, -0.5, 1.1, -0.5})).isFalse();
        assertThat(family.isProper(new double[] {0, 0, Double.NEGATIVE_INFINITY, 0, -0.5}))
                .isFalse();
        assertThat(family.isProper(new double[5])).isFalse();
    }

    private static double[] member(Gaussian family, double[] mean, double[][] covariance) {
        double[] eta = Arrays.copyOf(mean, family.size());
        for (int i = 0, k = mean.length; i < mean.length; i++) {
            for (int j = 0; j <= i; j++) {
                eta[k++] = covariance[i][j] + mean[i] * mean[j];
            }
        }
        return family.toNatural(eta).orElseThrow();
    }

    /** One common factor plus independent noise. */
    private static double[][] covariance(double[] unit, RandomGenerator random) {
        double[] loading =
                DoubleStream.generate(random::nextGaussian).limit(unit.length).toArray();
        double[][] covariance = new double[unit.length][unit.length];
        for (int i = 0; i < unit.length; i++) {
            for (int j = 0; j < unit.length; j++) {
                covariance[i][j] = unit[i] * unit[j] * (loading[i] * loading[j] + (i == j ? 0.2 : 0));
            }
        }
        return covariance;
    }
}
