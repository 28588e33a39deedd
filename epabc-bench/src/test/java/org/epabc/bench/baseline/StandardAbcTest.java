package org.epabc.bench.baseline;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Test;

class StandardAbcTest {
    /** With {@code theta ~ N(0, 1)} and {@code s ~ N(theta, 1)}, observing 1 gives the posterior {@code N(1/2, 1/2)}. */
    private static final Answer KNOWN = new Answer(new double[] {0.5}, new double[] {Math.sqrt(0.5)});

    @Test
    void regressionRecoversALinearGaussianPosteriorWithNoTolerance() {
        ReferenceTable table = table(10_000);

        Answer adjusted = Answer.ofDraws(Estimator.REGRESSION.draws(table.thetas(), table.offsets()));

        assertThat(KNOWN.error(adjusted)).isLessThan(4 * Math.sqrt(1.5 / 10_000));
        assertThat(KNOWN.error(Answer.ofDraws(table.thetas()))).isGreaterThan(0.6);
    }

    @Test
    void rejectionRecoversItFromEachStretchAndIsChargedForThatStretch() {
        List<Trial> trials = new StandardAbc(table(16_000), List.of(1), 10, KNOWN, 4).trials(Estimator.REJECTION);

        Trial quarter = trials.get(trials.size() - 3);
        assertThat(quarter.seeds()).isEqualTo(4);
        assertThat(quarter.simulations()).isEqualTo(40_000);
        assertThat(quarter.seconds()).isEqualTo(2);
        assertThat(quarter.error()).isLessThan(3 / Math.sqrt(640));
    }

    @Test
    void aBaselineThatFallsShortGivesABoundAndNoRatio() {
        List<Trial> ep = List.of(trial(0.5, 0.9), trial(1, 0.4), trial(4, 0.1));

        assertThat(Verdict.of(ep, List.of(trial(10, 2), trial(20, 0.6)), 0.5))
                .startsWith("had not reached error 0.5 with 20.0 times");
        assertThat(Verdict.of(ep, List.of(trial(10, 0.5), trial(20, 0.2)), 0.5))
                .startsWith("reached error 0.5 with 10.0 times");
        assertThat(Verdict.of(ep, List.of(trial(10, 0.01)), 0.05)).startsWith("no ratio");
    }

    private static Trial trial(double seconds, double error) {
        return new Trial("", 1, seconds, 100, error, KNOWN);
    }

    private static ReferenceTable table(int size) {
        RandomGenerator random = new SplittableRandom(1);
        double[][] thetas = new double[size][];
        double[][] offsets = new double[size][];
        Arrays.setAll(thetas, m -> new double[] {random.nextGaussian()});
        Arrays.setAll(offsets, m -> new double[] {random.nextGaussian(thetas[m][0], 1) - 1});
        return new ReferenceTable(thetas, offsets, Arrays.copyOf(offsets, 100), 8);
    }
}
