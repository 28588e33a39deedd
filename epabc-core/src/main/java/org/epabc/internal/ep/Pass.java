package org.epabc.internal.ep;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import org.epabc.api.SiteUpdater;

/**
 * What one pass over the sites did.
 *
 * @param alpha the mean damping that was applied
 * @param step how an undamped pass would have moved each mean and spread
 * @param stepError the Monte Carlo error of that step, which is 0 if the pass only reused simulations
 * @param ownError the error that the approximation would have from this pass alone
 * @param shortened how many site updates were shortened to stay proper
 * @param partial whether a site took only a step towards its hybrid, which other sites' steps may have cancelled
 * @param putOff the sites that got no estimate
 * @param acceptance the counts behind each site's estimate
 */
public record Pass(
        double alpha,
        double[] step,

        double stepError,
        double ownError,

        int shortened,
        boolean partial,
        BitSet putOff,
        List<SiteUpdater.Acceptance> acceptance) {

    /** The state before any pass: every factor is still to be updated. */
    public static Pass none(Approximation q) {
        BitSet all = new BitSet();
        all.set(1, q.sites());
        return new Pass(
                1,
                new double[2 * q.origin().length],
                0,
                Double.NaN,
                0,
                false,
                all,
                Collections.nCopies(q.sites(), SiteUpdater.Acceptance.NONE));
    }

    /** The largest component of the step. */
    public double move() {
        return Arrays.stream(step).map(Math::abs).max().orElseThrow();
    }
}
