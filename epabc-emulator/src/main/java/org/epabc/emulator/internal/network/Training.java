package org.epabc.emulator.internal.network;

import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.epabc.emulator.internal.linear.Baseline;
import org.epabc.emulator.internal.linear.Sample;

/**
 * Maximum likelihood by {@link Soap}, with a rate that rises briefly and then falls to zero. The weights at any one step
 * remember only the latest batches, so the result is their mean over the later steps.
 */
public final class Training {
    private static final double RATE = 0.014;
    private static final double STEPS_PER_ROOT = 5;

    /** A small sample is not worth more steps than would read it this often, were each row one value. */
    private static final double MOST_EPOCHS = 4;

    private static final double DECAY = 6000;
    private static final double MOST_DECAY = 0.4;
    private static final double WARM_UP = 0.03;
    private static final double AVERAGED_FROM = 0.4;
    private static final int AVERAGED_EVERY = 8;

    /** A gradient is cut to this many times the usual norm, so that one wild draw does not undo the training. */
    private static final double CLIP = 3;

    private final Architecture architecture;

    private final List<Minibatch> batches;
    private final long values;
    private final Network network;
    private final List<Soap> layers;
    private final Adam labels;

    private double usualNorm = Double.POSITIVE_INFINITY;

    public Training(Architecture architecture, Sample sample, Baseline baseline, RandomGenerator random) {
        this.architecture = architecture;
        batches = Minibatch.of(sample, baseline, random);
        values = sample.size();
        network = Network.initial(architecture, random);
        float[][][] weights = network.weights();
        layers = IntStream.rangeClosed(0, architecture.layers())
                .mapToObj(layer -> new Soap(weights[layer], architecture.reads(layer)))
                .toList();
        labels = Adam.of(weights[layers.size()], architecture.units());
    }

    /** Trains for as long as the sample is worth, with this share of the usual weight decay. Finer detail needs shorter steps. */
    public Network run(int room, double decayShare) {
        double steps =
                Math.min(STEPS_PER_ROOT * Math.sqrt((double) values), MOST_EPOCHS * (double) values / Head.BATCH);
        return steps((int) (steps * (room + 1) / 2) + 100, RATE / Math.max(1, room), decayShare);
    }

    /** Trains for exactly this many batches. */
    public Network steps(int steps) {
        return steps(steps, RATE, 1);
    }

    private Network steps(int steps, double peak, double decayShare) {
        Gradient gradient = new Gradient(network);
        // As under a prior on the weights, the decay matters less the more values there are.
        double decay = Math.min(MOST_DECAY, DECAY / (double) values) * decayShare;
        Network mean = new Network(architecture);
        int averaged = 0;
        for (int step = 1; step <= steps; step++) {
            if (Thread.currentThread().isInterrupted()) {
                throw new CancellationException("the training was interrupted");
            }
            double done = (step - 0.5) / steps;
            double rate = peak * Math.min(1, done / WARM_UP) * (1 - done);
            update(gradient.at(batches.get(step % batches.size())), (float) (rate * Adam.unbiased(step)), (float)
                    (1 - rate * decay));
            if (done > AVERAGED_FROM && (steps - step) % AVERAGED_EVERY == 0) {
                mean.moveTowards(network, 1f / ++averaged);
            }
        }
        return mean;
    }

    private void update(float[][][] gradient, float rate, float kept) {
        double sum = 0;
        for (int layer = 0; layer < gradient.length; layer++) {
            for (float[] row : gradient[layer]) {
                sum += sumOfSquares(row, width(layer));
            }
        }
        double norm = Math.sqrt(sum);
        if (!(norm > 0 && norm < Double.POSITIVE_INFINITY)) {
            return;
        }
        double clipped = Math.min(norm, CLIP * usualNorm);
        usualNorm = usualNorm == Double.POSITIVE_INFINITY ? norm : 0.95 * usualNorm + 0.05 * clipped;
        float scale = (float) (clipped / norm * batches.size() / (double) values);
        for (int layer = 0; layer < gradient.length; layer++) {
            if (layer < layers.size()) {
                layers.get(layer).direct(gradient[layer], scale);
            } else {
                labels.direct(gradient[layer], scale);
            }
            // The biases and the outputs' linear terms are no part of the network's freedom to overfit.
            int decayed = layer == architecture.layers() ? architecture.units() : width(layer) - 1;
            for (int i = 0; i < gradient[layer].length; i++) {
                move(network.weights()[layer][i], decayed, kept, gradient[layer][i], width(layer), rate);
            }
        }
    }

    private static void move(float[] weights, int decayed, float kept, float[] direction, int width, float rate) {
        for (int k = 0; k < decayed; k++) {
            weights[k] *= kept;
        }
        for (int k = 0; k < width; k++) {
            weights[k] -= rate * direction[k];
        }
    }

    private int width(int layer) {
        return layer <= architecture.layers() ? architecture.reads(layer) : architecture.units();
    }

    private static float sumOfSquares(float[] row, int width) {
        float sum = 0;
        for (int k = 0; k < width; k++) {
            sum += row[k] * row[k];
        }
        return sum;
    }
}
