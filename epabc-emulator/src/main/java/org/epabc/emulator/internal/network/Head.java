package org.epabc.emulator.internal.network;

import org.apache.commons.numbers.gamma.Erfc;
import org.epabc.emulator.internal.kernel.Kernel;
import org.epabc.emulator.internal.linear.Row;

/** The law that a network's outputs stand for. Output {@code j} of row {@code b} is {@code outputs[j][b]}. It stays on one thread. */
interface Head {
    double LOG_ROOT_TWO_PI = 0.5 * Math.log(2 * Math.PI);

    /** Beyond about this many scales, a mixture's head works on the logarithm of a residual, which gives it heavy tails. */
    float TAIL = 6;

    default int outputs() {
        return initialOutputs().length;
    }

    float[] initialOutputs();

    double[][] logDensities(float[][] outputs, Row[] rows);

    double[][] cdfs(float[][] outputs, Row[] rows);

    /** Writes the derivative of the rows' negative log likelihood by each output. */
    void gradient(float[][] outputs, Row[] rows, float[][] into);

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

    static double normalCdf(double z) {
        return 0.5 * Erfc.value(-z / Math.sqrt(2));
    }

    /** An output that is a logarithm, within what its exponential can bear. */
    static double limited(float log) {
        return Math.max(Kernel.LOWEST, Math.min(Kernel.HIGHEST, log));
    }
}
