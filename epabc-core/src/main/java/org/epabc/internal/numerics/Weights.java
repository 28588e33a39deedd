package org.epabc.internal.numerics;

/** Importance weights {@code values[m] * exp(logUnit)}, with the unit chosen so that none overflows. */
public record Weights(double[] values, double logUnit) {
    public static Weights of(double[] logs) {
        double top = Double.NEGATIVE_INFINITY;
        for (double log : logs) {
            top = log > top ? log : top;
        }
        double[] values = new double[logs.length];
        for (int m = 0; m < values.length; m++) {
            values[m] = logs[m] > Double.NEGATIVE_INFINITY ? Math.exp(logs[m] - top) : 0;
        }
        return new Weights(values, top);
    }

    /** Kish's effective sample size, or 0 if no point has weight. */
    public double effectiveSize() {
        double sum = 0;
        double squares = 0;
        for (double value : values) {
            sum += value;
            squares += value * value;
        }
        return squares > 0 ? sum * sum / squares : 0;
    }

    /** The log of the mean weight. */
    public double logMean() {
        return logUnit + Math.log(Vectors.sum(values) / values.length);
    }

    /** The weights, scaled to sum to 1. */
    public double[] normalised() {
        return Vectors.scale(values, 1 / Vectors.sum(values));
    }
}
