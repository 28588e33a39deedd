package org.epabc.internal.ep;

import java.util.List;
import org.epabc.api.SiteUpdater;

/** Algorithm 2: passes over the sites, until the control ends them. */
public final class ExpectationPropagation {
    private ExpectationPropagation() {}

    /** Updates the approximation {@code q} in place. */
    public static void run(Approximation q, Schedule schedule, Control control) {
        while (!control.hasEnded()) {
            Hybrids hybrids = control.hybrids(q);
            List<int[]> blocks = schedule.blocks(control.pass(), hybrids.sites());
            control.passed(q, pass(q, blocks, hybrids, control));
        }
    }

    /** Algorithm 5. Blocks of one site make it Algorithm 3, and one block of all sites makes it Algorithm 4. */
    private static Pass pass(Approximation q, List<int[]> blocks, Hybrids hybrids, Control control) {
        Sweep sweep = new Sweep(q, hybrids.sites(), control.stepSize());
        for (int[] block : blocks) {
            if (control.isInterrupted()) {
                break;
            }
            List<SiteUpdater.Estimate> moments = hybrids.estimate(block, q);
            sweep.updateSites(block, moments);
            control.updated(q, block.length);
        }
        return sweep.close(hybrids.recycles());
    }
}
