package org.epabc.emulator.internal.network;

import org.apache.commons.numbers.gamma.Erfc;
import org.epabc.api.Emulator;

/** The law that a network's outputs stand for, at a batch of cases. It stays on one thread. */
public interface Head {
    int BATCH = Emulator.Batch.CAPACITY;
    float LOG_ROOT_TWO_PI = (float) (0.5 * Math.log(2 * Math.PI));

    /** {@code parts} is the size of a mixture, or 0 for one Gaussian. */
    static Head of(Emulator.Kind kind, int categories, int parts) {
        return switch (kind) {
            case CONTINUOUS -> parts == 0 ? new GaussianHead() : new MixtureHead(parts);
            case WHOLE -> new CellHead(parts);
            case CATEGORY -> new CategoryHead(categories);
        };
    }

    float[] initialOutputs();

    /** Moves to the cases whose output {@code j} is {@code outputs[j][b]}. Those must not change while they are in use. */
    void at(float[][] outputs, int columns);

    void logDensities(Targets targets, float[] into);

    void cdfs(Targets targets, double[] into);

    /** Writes the derivative, by each output, of the negative log likelihood of all these targets. */
    void gradient(Targets[] all, float[][] into);

    /**
     * A location and a log scale, then the logits, the means and the log scales of parts that lie side by side. Each scale
     * is this share of the gap between them, since parts that start much wider stay alike and blur any detail.
     */
    static float[] spreadParts(int parts, double share) {
        float[] outputs = new float[2 + 3 * parts];
        float gap = 5f / parts;
        for (int p = 0; p < parts; p++) {
            float mean = gap * (p - (parts - 1) / 2f);
            outputs[2 + p] = -mean * mean / 2;
            outputs[2 + parts + p] = mean;
            outputs[2 + 2 * parts + p] = (float) Math.min(0, Math.log(share * gap));
        }
        return outputs;
    }

    /** Short of the tails, by Abramowitz and Stegun's 26.2.19, which is good to 2e-7 and several times as fast as the error function. */
    static double normalCdf(double z) {
        double x = Math.abs(z);
        if (x > 4) {
            return 0.5 * Erfc.value(-z / Math.sqrt(2));
        }
        double p = (((((x * 5.383e-6 + 4.88906e-5) * x + 3.80036e-5) * x + 0.0032776263) * x + 0.0211410061) * x
                                + 0.049867347)
                        * x
                + 1;
        p *= p;
        p *= p;
        p *= p;
        double tail = 0.5 / (p * p);
        return z < 0 ? tail : 1 - tail;
    }
}
