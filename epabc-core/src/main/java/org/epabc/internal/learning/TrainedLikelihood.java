package org.epabc.internal.learning;

/** A learned likelihood with all that says where it is valid. It needs no simulator. Immutable. */
public record TrainedLikelihood(Schema schema, Region region, Quality quality, Ensemble ensemble) {}
