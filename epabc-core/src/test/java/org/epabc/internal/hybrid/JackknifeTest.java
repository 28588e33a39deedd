package org.epabc.internal.hybrid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import org.epabc.api.SiteUpdater;
import org.epabc.internal.family.Gaussian;
import org.epabc.internal.numerics.Vectors;
import org.epabc.internal.random.Streams;
import org.junit.jupiter.api.Test;

class JackknifeTest {
    /** For Gaussian draws the known correction is (m - d - 2) / (m - 1), without which the precision here is 9% high. */
    @Test
    void theEstimatedPrecisionIsUnbiasedAndItsNoiseIsMeasured() {
        int dimension = 3;
        int size = 64;
        int trials = 4000;
        Gaussian family = new Gaussian(dimension);
        double[] standard = family.independent(new double[dimension], new double[] {1, 1, 1});
        RandomGenerator random = Streams.open(1);
        double[] precisions = new double[trials];
        double reported = 0;
        for (int trial = 0; trial < trials; trial++) {
            double[][] sums = new double[SiteUpdater.REPLICATES][family.size() + 1];
            double[] t = new double[family.size() + 1];
            t[family.size()] = 1;
            for (int m = 0; m < size; m++) {
                family.statistics(
                        DoubleStream.generate(random::nextGaussian)
                                .limit(dimension)
                                .toArray(),
                        t);
                sums[m % sums.length] = Vectors.add(sums[m % sums.length], 1, t);
            }
            SiteUpdater.Estimate estimate = Jackknife.estimate(
                    family, new Moments(sums, 0), Reference.exact(family, standard, Math.log(size)), size);
            precisions[trial] = 1 - 2 * estimate.change()[dimension];
            reported += Arrays.stream(estimate.noise())
                            .mapToDouble(row -> Math.pow(2 * row[dimension], 2))
                            .sum()
                    / trials;
        }

        double variance = org.apache.commons.math3.stat.StatUtils.variance(precisions);
        // What the jackknife leaves is of the order of the squared bias.
        assertThat(Arrays.stream(precisions).average().orElseThrow())
                .isCloseTo(1, within(3 * Math.sqrt(variance / trials) + 0.09 * 0.09));
        assertThat(Math.sqrt(reported / variance)).isBetween(0.95, 1.25);
    }
}
