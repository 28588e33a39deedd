package org.epabc.internal.updater;

import org.epabc.api.SiteUpdater;
import org.epabc.internal.numerics.Weights;

/** Adds up, over sites, the ratio of hybrid to global approximation at the points of a pool. */
final class Residual {
    private final Pool pool;
    private final double[] weights;
    private final double[] values;

    Residual(Pool pool, double[] logGlobal) {
        this.pool = pool;
        weights = Weights.of(logGlobal).normalised();
        values = new double[weights.length];
    }

    /** Adds one site. {@code global} has no weight at the points where the site was not evaluated. */
    void add(Weights hybrid, Weights global) {
        if (hybrid.effectiveSize() == 0) {
            return;
        }
        double[] h = hybrid.normalised();
        double[] q = global.normalised();
        for (int m = 0; m < values.length; m++) {
            values[m] += weights[m] > 0 ? (h[m] - q[m]) / weights[m] : 0;
        }
    }

    SiteUpdater.Residuals sum() {
        return new SiteUpdater.Residuals(pool.points(), weights, values);
    }
}
