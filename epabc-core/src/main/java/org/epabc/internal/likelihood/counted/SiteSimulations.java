package org.epabc.internal.likelihood.counted;

import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import org.epabc.api.Simulations;
import org.epabc.api.SiteUpdater;
import org.epabc.internal.likelihood.counted.matching.Ball;
import org.epabc.internal.sites.Sites;
import org.epabc.internal.tasks.Keys;
import org.epabc.internal.tasks.TaskRunner;

/** The counter as a site updater sees it, for one epsilon and one origin. */
record SiteSimulations(Counter counter, TaskRunner runner, Keys keys, Ball ball, double[] origin)
        implements Simulations {
    /** With no acceptance in n draws, the rate is below 3 / n with 95% confidence. */
    private static final double UNSEEN = 3;

    /** The nearest of many draws is seldom 20 times further, by volume, than it is expected to be. */
    private static final double LUCK = 20;

    private static final long DRAWS_TO_JUDGE = 100_000;

    /** The share of the budget that one simulator may spend on a site that it never matches. */
    private static final double FRUITLESS_SHARE = 0.01;

    @Override
    public int sites() {
        return counter.sites().simulated();
    }

    @Override
    public List<int[]> groups() {
        return counter.sites().bySimulator();
    }

    @Override
    public double[][] unitPoints(int count) {
        return keys.unitPoints(count);
    }

    @Override
    public Tally tally(int[] sites, double[][] points) {
        return counter.counts(sites, ball, points, origin);
    }

    @Override
    public void count(List<Tally> tallies, int[][] draws) {
        counter.count(tallies.stream().map(Counts.class::cast).toList(), draws);
    }

    @Override
    public Sample sample(int site, double[] cavity) {
        return sample(site, cavity, ball);
    }

    @Override
    public Optional<Sample> domain(int site, double[] lambda) {
        return counter.hasDomain()
                ? Optional.of(sample(site, lambda, ball.withoutAtoms().withEpsilon(Double.POSITIVE_INFINITY)))
                : Optional.empty();
    }

    private Sample sample(int site, double[] lambda, Ball accepting) {
        int simulator = counter.sites().simulatorOf(site);
        return new Accepted(site, simulator, accepting, lambda, origin, keys.next(), counter);
    }

    @Override
    public void reject(List<Sample> samples, long[] draws) {
        counter.reject(samples.stream().map(Accepted.class::cast).toList(), draws);
    }

    @Override
    public <T> List<T> map(int count, IntFunction<T> function) {
        return runner.map(count, function);
    }

    @Override
    public boolean isSpent() {
        return runner.budget().isSpent();
    }

    @Override
    public boolean isHopeless(int site, SiteUpdater.Acceptance seen, double wanted) {
        if (seen.simulated() < DRAWS_TO_JUDGE || seen.accepted() >= wanted) {
            return false;
        }
        double hope = seen.accepted() + UNSEEN + 2 * Math.sqrt((double) seen.accepted());
        if (seen.accepted() == 0) {
            Sites data = counter.sites();
            if (seen.simulated() > FRUITLESS_SHARE * runner.budget().total() / Math.sqrt(data.simulators())) {
                return true;
            }
            if (!counter.isDiscrete() && !ball.hasAtoms()) {
                // Acceptances scale with the ball's volume, and a ball that reaches the nearest draw holds one.
                hope = Math.min(hope, LUCK * Math.pow(ball.epsilon() / seen.nearest(), data.observed(site).length));
            }
        }
        return seen.accepted() + hope / seen.simulated() * runner.budget().remaining() < wanted;
    }
}
