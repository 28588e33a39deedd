package org.epabc.internal.run;

import org.apache.commons.math3.special.Gamma;

/** The distance between two summaries. */
public enum Norm {
    EUCLIDEAN,
    MAXIMUM;

    /** The log volume of a ball. An exact match has no volume to divide out. */
    public double logVolume(int dimension, double radius) {
        if (radius == 0) {
            return 0;
        }
        return switch (this) {
            case MAXIMUM -> dimension * Math.log(2 * radius);
            case EUCLIDEAN -> dimension * Math.log(Math.sqrt(Math.PI) * radius) - Gamma.logGamma(dimension / 2.0 + 1);
        };
    }
}
