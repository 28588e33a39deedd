package org.epabc.internal.likelihood.counted.updater;

import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.epabc.api.SiteUpdater;
import org.epabc.internal.family.Gaussian;

/** A request for one flat site, under a normal approximation of unit variance. */
record Ask(double mean, double error, Optional<ToDoubleFunction<double[]>> importance) implements SiteUpdater.Request {
    static final Gaussian FAMILY = new Gaussian(1);

    Ask(double mean, double error, ToDoubleFunction<double[]> importance) {
        this(mean, error, Optional.of(importance));
    }

    @Override
    public int[] sites() {
        return new int[] {0};
    }

    @Override
    public double[] global() {
        return FAMILY.independent(new double[] {mean}, new double[] {1});
    }

    @Override
    public double[] site(int site) {
        return new double[FAMILY.size()];
    }

    @Override
    public boolean isRough() {
        return false;
    }
}
