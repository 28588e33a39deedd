package org.epabc.extremes.internal.sampler;

import org.epabc.api.Simulator;

/** A sampler of fields that keeps its working memory from one parameter value to the next. Not thread-safe. */
interface FieldSampler extends Simulator.Sampler {
    void set(double smoothness, double range);
}
