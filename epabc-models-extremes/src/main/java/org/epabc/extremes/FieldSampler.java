package org.epabc.extremes;

import org.epabc.api.Simulator;

/** A sampler of fields that keeps its working memory from one parameter value to the next. Not thread-safe. */
interface FieldSampler extends Simulator.Sampler {
    void set(double smoothness, double range);
}
