package org.epabc.emulator.internal.network;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.epabc.emulator.internal.linear.Baseline;
import org.epabc.emulator.internal.linear.Row;
import org.epabc.emulator.internal.linear.Sample;

/**
 * Maximum likelihood by {@link Soap}, with a rate that rises briefly and then falls to zero. The weights at any one step
 * remember only the latest batches, so the result is their mean over the later steps.
 */
public final class Training {
    private static final double RATE = 0.007;
    private static final double STEPS_PER_ROOT = 8;

    /** A small sample is not worth more steps than would read it this often, were each row one value. */
    private static final double MOST_EPOCHS = 4;

    private static final double DECAY = 30_000;
    private static final double MOST_DECAY = 0.6;
    private static final double WARM_UP = 0.03;
    private static final double AVERAGED_FROM = 0.4;
    private static final int AVERAGED_EVERY = 8;

    /** A gradient is cut to this many times the usual norm, so that one wild draw does not undo the training. */
    private static final double CLIP = 3;

    /** Longer rows are cut, so that a batch's rows are alike in length. */
    private static final int LONGEST_ROW = 32;

    private final Architecture architecture;

    private final Row[] rows;
    private final long values;
    private final Network network;
    private final List<Soap> layers;
    private final Adam labels;
    private int next;
    private double usualNorm = Double.POSITIVE_INFINITY;

    public Training(Architecture architecture, Sample sample, Baseline baseline, RandomGenerator random) {
        this.architecture = architecture;

        List<Row> all = new ArrayList<>();
        // The rows are copied in a random order and then read in turn, which spares a cache miss for each.
        for (int m : shuffled(sample.labels().length, random)) {
            double[] targets = sample.targets()[m];
            for (int from = 0; from < targets.length; from += LONGEST_ROW) {
                double[] some = Arrays.copyOfRange(targets, from, Math.min(targets.length, from + LONGEST_ROW));
                all.add(baseline.row(sample.inputs()[m].clone(), sample.labels()[m], some));
            }
        }
        rows = all.toArray(Row[]::new);
        values = sample.size();
        network = Network.initial(architecture, random);
        float[][][] weights = network.weights();
        layers = IntStream.rangeClosed(0, architecture.layers())
                .mapToObj(layer -> new Soap(weights[layer], architecture.reads(layer)))
                .toList();
        labels = Adam.of(weights[layers.size()], architecture.units());
    }

    /** Trains for as long as the sample is worth, with this share of the usual weight decay. */
    public Network run(int room, double decayShare) {
        double steps = Math.min(
                STEPS_PER_ROOT * Math.sqrt((double) values), MOST_EPOCHS * (double) values / Propagation.BATCH);
        return steps((int) (steps * (room + 1) / 2) + 100, decayShare);
    }

    /** Trains for exactly this many batches. */
    public Network steps(int steps) {
        return steps(steps, 1);
    }

    private Network steps(int steps, double decayShare) {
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
            double rate = RATE * Math.min(1, done / WARM_UP) * (1 - done);
            update(gradient.at(batch()), (float) (rate * Adam.unbiased(step)), (float) (1 - rate * decay));
            if (done > AVERAGED_FROM && (steps - step) % AVERAGED_EVERY == 0) {
                mean.moveTowards(network, 1f / ++averaged);
            }
        }
        return mean;
    }

    private static int[] shuffled(int count, RandomGenerator random) {
        int[] order = new int[count];
        for (int m = 0; m < count; m++) {
            int other = (int) (random.nextDouble() * (m + 1));
            order[m] = order[other];
            order[other] = m;
        }
        return order;
    }

    private Row[] batch() {
        Row[] batch = new Row[Propagation.BATCH];
        for (int b = 0; b < batch.length; b++) {
            batch[b] = rows[next];
            next = next + 1 == rows.length ? 0 : next + 1;
        }
        return batch;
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
        float scale = (float) (clipped / norm * rows.length / (double) values / Propagation.BATCH);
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
