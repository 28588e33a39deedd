package org.epabc.emulator.internal.network;

import java.util.List;
import java.util.random.RandomGenerator;
import org.epabc.emulator.internal.linear.Baseline;
import org.epabc.emulator.internal.linear.Sample;

/** Trains a network on cases that are independent. */
public final class Training {
    private static final double RATE = 0.014;
    private static final double STEPS_PER_ROOT = 5;

    /** A small sample is not worth more steps than would read it this often, were each row one value. */
    private static final double MOST_EPOCHS = 4;

    private static final double DECAY = 6000;
    private static final double MOST_DECAY = 0.4;

    private final List<Minibatch> batches;
    private final long values;
    private final Network network;
    private final Descent descent;

    public Training(Architecture architecture, Sample sample, Baseline baseline, RandomGenerator random) {
        batches = Minibatch.of(sample, baseline, random);
        values = sample.size();
        network = Network.initial(architecture, random);
        descent = new Descent(network.layers(), batches.size(), (double) values);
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
        Gradient gradient = new Gradient(network, 0);
        // As under a prior on the weights, the decay matters less the more values there are.
        double decay = Math.min(MOST_DECAY, DECAY / (double) values) * decayShare;
        return network.with(descent.run(steps, peak, decay, step -> gradient.at(batches.get(step % batches.size()))));
    }
}
