package org.epabc.internal.learning;

import java.util.List;

/** The learned densities of a model's laws. The log density is the mean of the members' {@linkplain TrainedLaw#pooled pooled} logs. Immutable. */
public record Ensemble(ParameterInputs parameters, List<TrainedLaw> laws, List<Anchor> anchors) {
    public static final int MEMBERS = 4;

    /** In place of an anchor's number. */
    public static final int NO_ANCHOR = -1;

    public int members() {
        return laws.get(0).members();
    }

    public Ensemble with(List<Anchor> others) {
        return new Ensemble(parameters, laws, others);
    }

    /** The first members' inputs, with an anchor's shifts. */
    public ParameterInputs.Points at(double[][] thetas, int anchor, int count) {
        double[][] shifts = new double[count][];
        for (int k = 0; k < count; k++) {
            shifts[k] = anchor == NO_ANCHOR
                    ? new double[parameters.dimension()]
                    : anchors.get(anchor).shifts()[k];
        }
        return parameters.at(thetas, shifts);
    }
}
