package org.epabc.internal.hybrid;

import java.util.Arrays;
import java.util.List;
import org.epabc.api.SiteUpdater;
import org.epabc.internal.numerics.Weights;

/** Adds up, over sites, the ratio of hybrid to global approximation at proposal points. */
public final class Residual {
    private final ProposalPoints proposal;
    private final double[] weights;
    private final double[] values;

    public Residual(ProposalPoints proposal, Weights global) {
        this.proposal = proposal;
        weights = global.normalised();
        values = new double[weights.length];
    }

    /** Adds one site. {@code global} has no weight at the points where the site was not evaluated. */
    public void add(Weights hybrid, Weights global) {
        if (hybrid.effectiveSize() == 0) {
            return;
        }
        double[] h = hybrid.normalised();
        double[] q = global.normalised();
        for (int m = 0; m < values.length; m++) {
            values[m] += weights[m] > 0 ? (h[m] - q[m]) / weights[m] : 0;
        }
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

    public SiteUpdater.Residuals sum() {
        return new SiteUpdater.Residuals(proposal.points(), weights, values);
    }
}
