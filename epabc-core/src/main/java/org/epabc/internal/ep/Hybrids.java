package org.epabc.internal.ep;

import java.util.List;
import org.epabc.api.SiteUpdater;

/** Estimates of the hybrids' moments, for one pass. A hybrid is a site's cavity times its true factor. */
public interface Hybrids {
    /** The sites that are updated. A prior that is in the family is not. */
    int[] sites();

    /** One estimate for each site of the block, all against {@code q} as it stands. */
    List<SiteUpdater.Estimate> estimate(int[] block, Approximation q);

    /** Whether a repeated request gets the same answer, so that damping does not average the noise. */
    boolean recycles();
}
