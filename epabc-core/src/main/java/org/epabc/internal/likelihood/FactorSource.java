package org.epabc.internal.likelihood;

import java.util.List;
import java.util.Optional;
import org.epabc.api.SiteUpdater;
import org.epabc.api.Warning;
import org.epabc.internal.simulation.SummarySampler;

/**
 * Where some sites' factors come from: counted acceptances, a learned density or a known one. Sites are numbered as in
 * EP's approximation, where 0 is the prior, and points are on the working scale.
 */
public interface FactorSource {
    /** The sites whose factors it gives and EP updates, rising. */
    int[] sites();

    /** What is taken from a site's number before {@link #hybrids} sees it. */
    default int offset() {
        return 0;
    }

    /** For EP: estimates of the hybrids, with points measured from {@code origin}. */
    SiteUpdater.Session hybrids(double[] origin);

    /** For refinement and the evidence: the sum of the log factors, the prior's aside. {@code seen} is what the last pass saw of each site. */
    LogLikelihood logLikelihood(List<SiteUpdater.Acceptance> seen);

    /** For the search of other modes: a cheap stand-in for the factors of at most this many sites. */
    RoughLikelihood rough(int mostSites);

    /** For the adjustment: the score of another data set at the centre of some sigma points; nothing if the budget ends. */
    Optional<Score> score(SummarySampler replica, SigmaPoints sigma, double[] centre, double allowance);

    /** The warning for a site that could not be updated, if {@code missing}, or else could be only at a great cost. */
    Warning blame(int site, SiteUpdater.Acceptance seen, boolean missing);

    /** The log of the constant that the product of the factors is divided by, to be a likelihood. */
    default double logNormaliser() {
        return 0;
    }

    /** Where the factors are defined at all. */
    default Domain domain() {
        return Domain.EVERYWHERE;
    }
}
