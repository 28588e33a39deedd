package org.epabc.testkit;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.epabc.api.SiteUpdater;
import org.epabc.library.EpAbc;
import org.epabc.result.Result;
import org.epabc.result.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/**
 * What every {@link SiteUpdater} must do. The real engine runs it on {@code y ~ N(mean, 1)} with a normal prior, whose
 * posterior and evidence are known.
 */
@Timeout(120)
public abstract class SiteUpdaterContract {
    private static final double[] DATA = {1.3, 0.2, 2.1, 0.9, 1.6, -0.3, 1.1, 0.7};
    private static final double PRIOR_SD = 2;
    private static final double EPSILON = 0.2;
    private static final double ACCURACY = 0.05;

    /** The updater under test. */
    protected abstract SiteUpdater updater();

    @Test
    void aConjugatePosteriorAndItsEvidenceAreFound() {
        // A ball of radius epsilon acts as extra noise of variance epsilon^2 / 3.
        double noise = 1 + EPSILON * EPSILON / 3;
        double mean = 0;
        double variance = PRIOR_SD * PRIOR_SD;
        double logEvidence = 0;
        for (double y : DATA) {
            double spread = variance + noise;
            logEvidence -= 0.5 * (Math.log(2 * Math.PI * spread) + (y - mean) * (y - mean) / spread);
            mean += variance / spread * (y - mean);
            variance *= noise / spread;
        }
        double sd = Math.sqrt(variance);
        for (String scheduler : List.of("sequential", "parallel")) {
            Result result = problem(updater()).scheduler(scheduler).fit(DATA);
            assertEquals(Status.CONVERGED, result.status(), "the status under the scheduler " + scheduler);
            assertEquals(mean, result.parameter("mean").mean(), 4 * ACCURACY * sd, "the posterior mean");
            assertEquals(sd, result.parameter("mean").sd(), 4 * ACCURACY * sd, "the posterior sd");
            assertEquals(
                    logEvidence,
                    result.evidence().log(),
                    6 * ACCURACY,
                    "the log evidence, which is made from logScale");
        }
    }

    @Test
    void theAnswerFollowsFromTheSeedAlone() {
        SiteUpdater updater = updater();
        double[] once = problem(updater).threads(1).fit(DATA).posterior().mean();
        assertArrayEquals(
                once,
                problem(updater).threads(3).fit(DATA).posterior().mean(),
                "an updater must take all its randomness from Simulations, and keep its state in the session");
        assertNotEquals(
                once[0],
                problem(updater).seed(2).fit(DATA).posterior().mean()[0],
                "another seed must give other simulations");
    }

    @Test
    void estimatesHaveTheRightShapeAndChangeNoState() {
        SiteUpdater updater = updater();
        Result result = problem((family, simulations) -> new Checked(updater.start(family, simulations), family.size()))
                .fit(DATA);
        assertTrue(result.simulations() > 0, "an updater must simulate through Simulations");
    }

    @Test
    void aSpentBudgetEndsTheRun() {
        long budget = 2_000;
        Result result =
                problem(updater()).accuracy(0.001).maxSimulations(budget).fit(DATA);
        assertEquals(Status.BUDGET_SPENT, result.status(), "an updater must return once Simulations.isSpent()");
    }

    private static EpAbc problem(SiteUpdater updater) {
        return EpAbc.iid((theta, random) -> random.nextGaussian(theta[0], 1))
                .prior("mean", "normal(0, " + PRIOR_SD + ")")
                .epsilon(EPSILON)
                .accuracy(ACCURACY)
                .maxSimulations(100_000_000)
                .updater(updater);
    }

    /** Checks each answer of a session on its way to the engine. */
    private record Checked(SiteUpdater.Session session, int size) implements SiteUpdater.Session {
        @Override
        public List<SiteUpdater.Estimate> estimate(SiteUpdater.Request request) {
            double[] before = state(request);
            List<SiteUpdater.Estimate> estimates = session.estimate(request);
            assertArrayEquals(before, state(request), "an updater must not change the arrays of a request");
            assertEquals(request.sites().length, estimates.size(), "there must be one estimate for each site");
            estimates.stream().filter(estimate -> !estimate.isPutOff()).forEach(this::check);
            return estimates;
        }

        @Override
        public boolean recycles() {
            return session.recycles();
        }

        @Override
        public Optional<SiteUpdater.Residuals> residuals(SiteUpdater.Request request) {
            return session.residuals(request);
        }

        private void check(SiteUpdater.Estimate estimate) {
            assertEquals(size, estimate.change().length, "a change must have the family's size");
            assertTrue(
                    Arrays.stream(estimate.change()).allMatch(Double::isFinite),
                    "a change must be finite; put the site off if there is none");
            assertTrue(
                    estimate.noise().length >= SiteUpdater.REPLICATES,
                    "an estimate from simulations must state its noise, or the run would claim an error of 0");
            for (double[] row : estimate.noise()) {
                assertEquals(
                        size + 1, row.length, "a row of noise holds a deviation of the change, and one of logScale");
            }
        }

        private static double[] state(SiteUpdater.Request request) {
            return Stream.concat(
                            Stream.of(request.global()),
                            Arrays.stream(request.sites()).mapToObj(request::site))
                    .flatMapToDouble(Arrays::stream)
                    .toArray();
        }
    }
}
