package org.epabc.extremes.internal.sampler;

import org.epabc.api.Simulator;

/** A sampler of fields that keeps its working memory from one parameter value to the next. Not thread-safe. */
public interface FieldSampler extends Simulator.Sampler {
    void set(double[] theta);
}
