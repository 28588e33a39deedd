package org.epabc.api;

import org.jspecify.annotations.Nullable;

/** A simulator failed. The engine adds the site and the seed to the message. */
public class SimulatorException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final double[] theta;

    /** A failure at the parameter value {@code theta}, which is empty if it is not known. */
    public SimulatorException(String message, double[] theta, @Nullable Throwable cause) {
        super(message, cause);
        this.theta = theta.clone();
    }

    /** The parameter value in natural units, or an empty array. */
    public double[] theta() {
        return theta.clone();
    }
}
