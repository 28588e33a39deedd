package org.epabc.api;

import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;

/**
 * The simulated factors, as a {@link SiteUpdater} sees them. The engine implements it, and it is used from one thread.
 * Points are on the family's scale. Each random stream follows from the run's seed and the order of the calls.
 *
 * <p>A call does as much as the budget allows and may do nothing, so read the counts rather than assume them. Let any
 * exception pass: it is how a run is interrupted.
 */
public interface Simulations {
    /** The number of simulated factors. They are numbered from 0. */
    int sites();

    /** The sites that share each simulator. */
    List<int[]> groups();

    /** The start of a newly scrambled low-discrepancy sequence in the open unit cube. */
    double[][] unitPoints(int count);

    /** An empty table of acceptance counts, for sites that share a simulator. */
    Tally tally(int[] sites, double[][] points);

    /**
     * Draws {@code draws[k][m]} more chunks at point {@code m} of {@code tallies.get(k)}, all tallies at once. Points
     * with equal counts are simulated together, so a few distinct counts are cheaper than many.
     */
    void count(List<Tally> tallies, int[][] draws);

    /** An empty rejection sample for one site, whose points are quasi-random draws from a proper {@code cavity}. */
    Sample sample(int site, double[] cavity);

    /**
     * An empty sample from {@code lambda} that accepts every valid draw, if the simulators fail outside some domain. The
     * engine accounts for that domain once, with the prior, so a hybrid is then compared with the global approximation
     * cut to it.
     */
    Optional<Sample> domain(int site, double[] lambda);

    /** Tries {@code draws[k]} more points, with one chunk each, for {@code samples.get(k)}, all samples at once. */
    void reject(List<Sample> samples, long[] draws);

    /**
     * The values of a function for {@code 0 .. count - 1}, computed on as many threads as the user allows. The function
     * may read tallies and samples, and must change nothing.
     */
    <T> List<T> map(int count, IntFunction<T> function);

    /** Whether the budget is spent, so that further calls would do nothing. */
    boolean isSpent();

    /** Whether, to judge by the counts so far, even the whole budget would not give {@code wanted} acceptances. */
    boolean isHopeless(int site, SiteUpdater.Acceptance seen, double wanted);

    /** Acceptance counts by site and point. {@code row} is a position in the sites that the tally was made for. */
    interface Tally {
        /** The number of accepted chunks at each point. */
        int[] accepted(int row);

        /**
         * The number of chunks drawn at each point. Leave out the points where it is 0: the budget ran out before them,
         * or they lie outside the simulator's domain, which the engine accounts for once, with the prior.
         */
        int[] drawn();

        SiteUpdater.Acceptance acceptance(int row);
    }

    /** The points that Algorithm 7 accepted. */
    interface Sample {
        /** For each of {@link SiteUpdater#REPLICATES} random groups, the sum of {@code t(x)} and then the count. */
        double[][] sums();

        SiteUpdater.Acceptance acceptance();
    }
}
