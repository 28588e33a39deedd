package org.epabc.internal.hybrid;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.epabc.api.SiteUpdater;
import org.epabc.internal.numerics.Weights;
import org.epabc.internal.parallel.Cuts;
import org.epabc.internal.parallel.Mapper;

/** Adds up, over sites, the ratio of hybrid to global approximation at proposal points. */
public final class Residual {
    /** The sites whose terms are held at once. */
    private static final int SITES_AT_ONCE = 64;

    /** One site's weights. {@code global} has none at the points where the site was not evaluated. */
    public record Site(Weights hybrid, Weights global) {}

    private Residual() {}

    /** The sum over these sites. It is taken in their order, so that its bits do not depend on the threads. */
    public static SiteUpdater.Residuals sum(
            ProposalPoints proposal, Weights global, int[] sites, IntFunction<Site> weightsOf, Mapper mapper) {
        double[] weights = global.normalised();
        double[] values = new double[weights.length];
        Cuts.cut(sites.length, SITES_AT_ONCE, (from, to) -> {
            for (double[] terms : mapper.map(to - from, k -> terms(weightsOf.apply(sites[from + k]), weights))) {
                for (int m = 0; m < terms.length; m++) {
                    values[m] += terms[m];
                }
            }
        });
        return new SiteUpdater.Residuals(proposal.points(), weights, values);
    }

    private static double[] terms(Site site, double[] weights) {
        if (site.hybrid().effectiveSize() == 0) {
            return new double[0];
        }
        double[] terms = site.hybrid().normalised();
        double[] q = site.global().normalised();
        for (int m = 0; m < terms.length; m++) {
            terms[m] = weights[m] > 0 ? (terms[m] - q[m]) / weights[m] : 0;
        }
        return terms;
    }

    /** The average of several proposals' residuals, with each replicate's points still in one run. */
    public static SiteUpdater.Residuals average(List<SiteUpdater.Residuals> parts, double[] worths) {
        if (parts.size() == 1) {
            return parts.get(0);
        }
        double total = Arrays.stream(worths).sum();
        int size = parts.stream().mapToInt(part -> part.points().length).sum();
        SiteUpdater.Residuals all = new SiteUpdater.Residuals(new double[size][], new double[size], new double[size]);
        int at = 0;
        for (int r = 0; r < SiteUpdater.REPLICATES; r++) {
            for (int k = 0; k < parts.size(); k++) {
                SiteUpdater.Residuals part = parts.get(k);
                int run = part.points().length / SiteUpdater.REPLICATES;
                for (int m = r * run; m < (r + 1) * run; m++, at++) {
                    all.points()[at] = part.points()[m];
                    all.weights()[at] = part.weights()[m] * worths[k] / total;
                    all.values()[at] = part.values()[m];
                }
            }
        }
        return all;
    }
}
