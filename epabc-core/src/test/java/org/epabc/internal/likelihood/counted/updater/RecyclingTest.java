package org.epabc.internal.likelihood.counted.updater;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.apache.commons.math3.stat.StatUtils;
import org.epabc.api.SiteUpdater;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class RecyclingTest {

    private static final Ask BEFORE = new Ask(0, 0.04, x -> 0.5 + Math.abs(x[0]));

    /** Far enough for a dearer stage to want a new pool, and near enough for the old one to count. */
    private static final Ask AFTER = new Ask(1.2, 0.03, x -> 0.5 + Math.abs(x[0]));

    @Test
    void theDrawsOfAReplacedPoolStillCount() {
        OneSite simulations = new OneSite(1);
        SiteUpdater.Session session = new Recycling().start(Ask.FAMILY, simulations);
        session.estimate(BEFORE);
        long before = simulations.used();
        SiteUpdater.Estimate estimate = session.estimate(AFTER).get(0);
        OneSite afresh = new OneSite(1);
        new Recycling().start(Ask.FAMILY, afresh).estimate(AFTER);

        assertThat(simulations.pools()).isEqualTo(2);
        assertThat(estimate.acceptance().simulated()).isEqualTo(simulations.used());
        assertThat(simulations.used() - before).isLessThan(afresh.used());
    }

    /** The factor is Gaussian, so the change is its natural parameter (0, -1/8), and its mean has a closed form. */
    @Test
    void unevenDrawsInSeveralPoolsAreUnbiasedAndTheirNoiseIsMeasured() {
        int trials = 40;
        double[] truth = {0, -0.125, Math.log(0.002 * Math.sqrt(0.8)) - AFTER.mean() * AFTER.mean() / 10};
        double[][] seen = new double[truth.length][trials];
        double[] reported = new double[truth.length];
        for (int trial = 0; trial < trials; trial++) {
            SiteUpdater.Session session = new Recycling().start(Ask.FAMILY, new OneSite(trial));
            session.estimate(BEFORE);
            SiteUpdater.Estimate estimate = session.estimate(AFTER).get(0);
            for (int j = 0; j < truth.length; j++) {
                int column = j;
                seen[j][trial] = j < 2 ? estimate.change()[j] : estimate.logScale();
                reported[j] += Arrays.stream(estimate.noise())
                        .mapToDouble(row -> row[column] * row[column] / trials)
                        .sum();
            }
        }

        for (int j = 0; j < truth.length; j++) {
            double variance = StatUtils.variance(seen[j]);
            assertThat(StatUtils.mean(seen[j])).isCloseTo(truth[j], within(3.5 * Math.sqrt(variance / trials)));
            assertThat(Math.log(variance / reported[j]) / 2).isCloseTo(0, within(3.5 / Math.sqrt(2.0 * (trials - 1))));
        }
    }

    /** A variance from g groups has a relative sd of sqrt(2 / (g - 1)), which is 0.25 for 32 and 0.13 for 128. */
    @Test
    @Tag("sweep")
    void aLargePoolMeasuresAmplifiedNoiseMoreSteadily() {
        int trials = 40;
        double[] seen = new double[trials];
        double[] reported = new double[trials];
        for (int trial = 0; trial < trials; trial++) {
            SiteUpdater.Estimate estimate = new Recycling()
                    .start(Ask.FAMILY, new OneSite(trial))
                    .estimate(new Ask(0, 0.01, x -> 1))
                    .get(0);
            seen[trial] = estimate.change()[0];
            reported[trial] = Arrays.stream(estimate.noise())
                    .mapToDouble(row -> row[0] * row[0])
                    .sum();
        }

        double mean = StatUtils.mean(reported);
        assertThat(Math.sqrt(StatUtils.variance(reported)) / mean).isLessThan(0.18);
        assertThat(Math.log(StatUtils.variance(seen) / mean) / 2)
                .isCloseTo(0, within(3.5 / Math.sqrt(2.0 * (trials - 1))));
    }
}
