package org.epabc.internal.solver;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.epabc.internal.ep.Approximation;
import org.epabc.internal.ep.Pass;
import org.epabc.result.Diagnostics;

/** The course of a fit, for its diagnostics. */
public final class History {
    private final List<Diagnostics.Pass> passes = new ArrayList<>();
    private final List<Diagnostics.Step> steps = new ArrayList<>();
    private long updates;
    private int shortened;
    private double tolerance = Double.NaN;

    public List<Diagnostics.Pass> passes() {
        return Collections.unmodifiableList(passes);
    }

    public List<Diagnostics.Step> steps() {
        return Collections.unmodifiableList(steps);
    }

    public int shortened() {
        return shortened;
    }

    /** Records the approximation after {@code sites} more site updates. */
    public void step(Approximation q, int sites, long simulations) {
        step(q.mean(), q.sd(), sites, simulations);
    }

    /** Records a pass that has no Monte Carlo error of its own, and all its updates as one step. */
    public void pass(double[] mean, double[] sd, int sites, double alpha, double move, long simulations) {
        step(mean, sd, sites, simulations);
        passes.add(
                new Diagnostics.Pass(passes.size() + 1, tolerance, simulations, alpha, mean, sd, Double.NaN, move, 0));
    }

    public void step(double[] mean, double[] sd, int sites, long simulations) {
        updates += sites;
        steps.add(new Diagnostics.Step(sites == 0 ? passes.size() : passes.size() + 1, updates, simulations, mean, sd));
    }

    /** Sets the tolerance that the coming passes are recorded under. */
    public void label(double value) {
        tolerance = value;
    }

    void pass(Approximation q, Pass pass, long simulations) {
        shortened += pass.shortened();
        passes.add(new Diagnostics.Pass(
                passes.size() + 1,
                tolerance,
                simulations,
                pass.alpha(),
                q.mean(),
                q.sd(),
                q.error(),
                pass.move(),
                pass.putOff().cardinality()));
    }
}
