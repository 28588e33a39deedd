package org.epabc.emulator.internal.network;

import java.util.List;
import java.util.random.RandomGenerator;
import org.epabc.api.Emulator;
import org.epabc.emulator.internal.linear.Baseline;
import org.epabc.emulator.internal.linear.Sample;

/** Trains a network on cases that are independent. */
public final class Training {
    private static final double RATE = 0.02;
    private static final double STEPS_PER_ROOT = 5;

    /** With more room a training takes more and shorter steps. Many more would fit the noise at each parameter value. */
    private static final double LENGTH_PER_ROOM = 0.55;

    private static final double SLOWING = 1.5;

    /** With these shares of the steps and the rate, a network that has had a quarter of the sample or more does about as well as a new one. */
    private static final double FURTHER_STEPS = 0.4;

    private static final double FURTHER_RATE = 0.8;

    /** A small sample is not worth more steps than would read it this often, were each row one value. */
    private static final double MOST_EPOCHS = 4;

    /** A mean of weights that are still far apart blurs an edge, and the fine detail that a large network is for. */
    private static final double AVERAGED_LATE = 0.8;

    private static final double DECAY = 6000;

    /** Decay blurs an edge in all members alike. */
    private static final double DECAY_AT_EDGES = 1000;

    private static final double MOST_DECAY = 0.4;

    /** Longer rows are cut, so that a batch's rows are alike in length. A mixture's cost lies in its values, so it reads half as many. */
    private static final int LONGEST_ROW = 32;

    private static final double FULL_ROW = 8;
    private static final int MANY_VALUES = 100_000;

    /** The last weights always fit their own cases a little better than the mean does. By so much, they show a sharp law that it blurs. */
    private static final double BLURRED = 0.03;

    private static final double OVERFIT = 400;

    private static final int JUDGING_BATCHES = 8;

    private final List<Minibatch> batches;
    private final long values;
    private final boolean hasEdges;
    private final Network network;
    private final Descent descent;

    public Training(Architecture architecture, Sample sample, Baseline baseline, RandomGenerator random) {
        this(Network.initial(architecture, random), sample, baseline, random);
    }

    /** Takes over a network, and changes it. */
    public Training(Network network, Sample sample, Baseline baseline, RandomGenerator random) {
        boolean isContinuous = sample.kind() == Emulator.Kind.CONTINUOUS;
        boolean isMixture = isContinuous && network.architecture().parts() > 0;
        // With one value a row, the steps are so noisy that smoothing gains more than it blurs.
        hasEdges = isMixture && sample.hasLongRows();
        batches = Minibatch.of(
                sample, baseline, isMixture ? LONGEST_ROW / 2 : LONGEST_ROW, isContinuous && !isMixture, random);
        values = sample.size();
        this.network = network;
        descent = new Descent(network.layers(), batches.size(), (double) values);
    }

    /** Trains for as long as the sample is worth and at least once through it, with this share of the usual weight decay. Finer detail needs shorter steps. */
    public Network run(int room, double decayShare) {
        return run(room, decayShare, 1, 1);
    }

    /** The same for a network that was trained on a part of the sample. */
    public Network goOn(int room) {
        return run(room, 1, FURTHER_STEPS, FURTHER_RATE);
    }

    private Network run(int room, double decayShare, double stepShare, double rateShare) {
        double steps =
                Math.min(STEPS_PER_ROOT * Math.sqrt((double) values), MOST_EPOCHS * (double) values / Head.BATCH);
        // Short rows make a batch's gradient noisy, which neither fine detail nor a large sample's precision can bear.
        double noise = Math.max(1, Math.sqrt(FULL_ROW * batches.size() * Head.BATCH / (double) values));
        double patience = room < 2 ? 1 : noise;
        double length = room == 0 ? 0.5 : Math.max(1, LENGTH_PER_ROOM * (room - 1));
        return steps(
                Math.max(room == 0 ? 0 : batches.size(), (int) (stepShare * patience * steps * length) + 100),
                rateShare * RATE / Math.max(1, room / SLOWING) / (values > MANY_VALUES ? noise : patience),
                decayShare,
                room > 1 || (room == 1 && hasEdges) ? AVERAGED_LATE : Descent.AVERAGED_FROM);
    }

    /** Trains for exactly this many batches. */
    public Network steps(int steps) {
        return steps(steps, RATE, 1, Descent.AVERAGED_FROM);
    }

    private Network steps(int steps, double peak, double decayShare, double averagedFrom) {
        Gradient gradient = new Gradient(network, 0);
        // As under a prior on the weights, the decay matters less the more values there are.
        double decay = Math.min(MOST_DECAY, (hasEdges ? DECAY_AT_EDGES : DECAY) / (double) values) * decayShare;
        Network mean = network.with(
                descent.run(steps, peak, decay, averagedFrom, step -> gradient.at(batches.get(step % batches.size()))));
        double gain = meanLog(network) - meanLog(mean);
        return gain > BLURRED + OVERFIT / (double) values ? network : mean;
    }

    /** The mean log likelihood of a value in the first few batches, up to a constant. */
    private double meanLog(Network trained) {
        Propagation propagation = new Propagation(trained);
        Head head = trained.architecture().head();
        float[] logs = new float[Head.BATCH];
        double sum = 0;
        double count = 0;
        for (Minibatch batch : batches.subList(0, Math.min(JUDGING_BATCHES, batches.size()))) {
            head.at(propagation.forward(batch), Head.BATCH);
            for (Targets targets : batch.targets()) {
                head.logDensities(targets, logs);
                for (int b = 0; b < logs.length; b++) {
                    sum += targets.weights()[b] * logs[b];
                    count += targets.weights()[b];
                }
            }
        }
        return sum / count;
    }
}
