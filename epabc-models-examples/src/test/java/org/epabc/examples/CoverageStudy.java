package org.epabc.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.epabc.library.EpAbc;
import org.epabc.result.Result;
import org.junit.jupiter.api.Test;

/** The coverage in docs/calibration.md. It takes minutes, so it runs only when {@code -Dtest=CoverageStudy} names it. */
class CoverageStudy {
    private static final int DATA_SETS = 200;
    private static final double Z90 = 1.6448536;

    @Test
    void adjustedIntervalsOfAr1BlocksCover() {
        double[] theta = {0, 0.8, 1};
        double[] working = {0, new NormalDistribution(null, 0, 1).inverseCumulativeProbability(0.9), 0};
        EpAbc fit = EpAbc.model("ar1-blocks")
                .prior("intercept", "normal(0, 1)")
                .prior("slope", "uniform(-1, 1)")
                .prior("sd", "lognormal(0, 1)")
                .epsilon(0.3)
                .norm("maximum")
                .accuracy(0.2)
                .adjust("simulated");
        int[] plain = new int[theta.length];
        int[] adjusted = new int[theta.length];
        for (int k = 1; k <= DATA_SETS; k++) {
            Result result = fit.seed(k).fit(Examples.simulate(Examples.model("ar1-blocks"), 200, k, theta));
            for (int j = 0; j < theta.length; j++) {
                double error = Math.abs(result.posterior().mean()[j] - working[j]);
                plain[j] += error <= Z90 * Math.sqrt(result.posterior().covariance()[j][j]) ? 1 : 0;
                adjusted[j] += result.adjusted() != null
                                && error <= Z90 * Math.sqrt(result.adjusted().covariance()[j][j])
                        ? 1
                        : 0;
            }
            System.out.println(
                    k + " data sets (" + result.status() + ", " + result.simulations() + " simulations): covered "
                            + Arrays.toString(plain) + " unadjusted, " + Arrays.toString(adjusted) + " adjusted");
        }
        for (int covered : adjusted) {
            assertThat((double) covered / DATA_SETS).isBetween(0.83, 0.96);
        }
    }
}
