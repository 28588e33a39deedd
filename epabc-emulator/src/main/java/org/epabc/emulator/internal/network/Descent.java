package org.epabc.emulator.internal.network;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.IntFunction;
import org.epabc.emulator.internal.kernel.Kernel;

/**
 * Maximum likelihood by {@link Soap}, with a rate that rises briefly and then falls to zero. The weights at any one step
 * remember only the latest batches, so the result is their mean over the later steps.
 */
final class Descent {
    private static final double WARM_UP = 0.03;
    /** The usual share of the steps before the mean begins. */
    static final double AVERAGED_FROM = 0.4;

    private static final int AVERAGED_EVERY = 8;

    /** A gradient is cut to this many times the usual norm, so that one wild draw does not undo the training. */
    private static final double CLIP = 3;

    private final Kernel kernel = Kernel.chosen();
    private final List<Layer> layers;
    private final float[] row;
    private final double batches;
    private final double values;
    private double usualNorm = Double.POSITIVE_INFINITY;

    /** Replaces a gradient, which counts {@code scale} times, by the direction of the step. */
    interface Method {
        void direct(float[][] gradient, float scale);
    }

    /** Of its columns the first {@code width} count, and the first {@code decayed} are pulled towards 0. */
    record Layer(float[][] weights, int width, int decayed, Method method) {
        static Layer of(float[][] weights, int width, int decayed, Soap.Pace pace, boolean turnsRows) {
            return new Layer(weights, width, decayed, new Soap(weights, width, pace, turnsRows)::direct);
        }
    }

    /** So many batches hold so many values between them. */
    Descent(List<Layer> layers, double batches, double values) {
        this.layers = layers;
        row = new float
                [Architecture.roundUp(
                        layers.stream().mapToInt(Layer::width).max().orElseThrow(), Kernel.COLUMNS)];
        this.batches = batches;
        this.values = values;
    }

    /**
     * The mean weights, by layer.
     *
     * @param gradients gives that of a step's batch, at the layers' present weights
     */
    float[][][] run(int steps, double peak, double decay, double averagedFrom, IntFunction<float[][][]> gradients) {
        float[][][] mean =
                layers.stream().map(layer -> Matrices.like(layer.weights())).toArray(float[][][]::new);
        int averaged = 0;
        for (int step = 1; step <= steps; step++) {
            if (Thread.currentThread().isInterrupted()) {
                throw new CancellationException("the training was interrupted");
            }
            double done = (step - 0.5) / steps;
            double rate = peak * Math.min(1, done / WARM_UP) * (1 - done);
            update(gradients.apply(step), (float) (rate * Adam.unbiased(step)), (float) (1 - rate * decay));
            if (done > averagedFrom && (steps - step) % AVERAGED_EVERY == 0) {
                average(mean, 1f / ++averaged);
            }
        }
        return mean;
    }

    private void average(float[][][] mean, float share) {
        Arrays.fill(row, 1 - share);
        for (int layer = 0; layer < mean.length; layer++) {
            for (int i = 0; i < mean[layer].length; i++) {
                kernel.step(mean[layer][i], row, -share, layers.get(layer).weights()[i], mean[layer][i].length);
            }
        }
    }

    private void update(float[][][] gradient, float rate, float kept) {
        double sum = 0;
        for (int layer = 0; layer < gradient.length; layer++) {
            sum += sumOfSquares(gradient[layer], layers.get(layer).width());
        }
        double norm = Math.sqrt(sum);
        if (!(norm > 0 && norm < Double.POSITIVE_INFINITY)) {
            return;
        }
        double clipped = Math.min(norm, CLIP * usualNorm);
        usualNorm = usualNorm == Double.POSITIVE_INFINITY ? norm : 0.95 * usualNorm + 0.05 * clipped;
        float scale = (float) (clipped / norm * batches / values);
        for (int k = 0; k < gradient.length; k++) {
            Layer layer = layers.get(k);
            layer.method().direct(gradient[k], scale);
            Arrays.fill(row, 1f);
            Arrays.fill(row, 0, layer.decayed(), kept);
            for (int i = 0; i < gradient[k].length; i++) {
                kernel.step(layer.weights()[i], row, rate, gradient[k][i], gradient[k][i].length);
            }
        }
    }

    private double sumOfSquares(float[][] gradient, int width) {
        Arrays.fill(row, 0f);
        for (float[] own : gradient) {
            kernel.multiplyAdd(own, own, row, row, own.length);
        }
        double sum = 0;
        for (int k = 0; k < width; k++) {
            sum += row[k];
        }
        return sum;
    }
}
