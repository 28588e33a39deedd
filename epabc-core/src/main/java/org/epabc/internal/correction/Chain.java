package org.epabc.internal.correction;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import org.epabc.internal.ep.sparse.Conditional;
import org.epabc.internal.ep.sparse.MixedModel;
import org.epabc.internal.family.StandardNormal;
import org.epabc.internal.numerics.MultiNormal;
import org.epabc.internal.numerics.Vectors;
import org.epabc.internal.random.Streams;
import org.epabc.internal.structure.Partition;
import org.epabc.internal.structure.Unknowns;

/** One Markov chain over all unknowns. Each move is proposed, has its cells evaluated with those of other chains, and is then decided. */
final class Chain {
    private static final int HYPERPARAMETER_STEPS = 3;

    /** Stands for the log of a zero density, so that a chain which starts at one can still tell better from worse. */
    static final double IMPOSSIBLE = -1e10;

    private final MixedModel model;
    private final Unknowns unknowns;
    private final int[] hyperparameters;
    private final RandomGenerator random;
    private double[] x;
    private Conditional conditional;
    private double[] logs = new double[0];

    /** A proposed state, with what becomes of it given each cell's log likelihood there. That returns what was accepted. */
    record Proposal(double[] x, Function<double[], BitSet> decide) {}

    Chain(MixedModel model, Unknowns unknowns, double[] start, long key) {
        this.model = model;
        this.unknowns = unknowns;
        hyperparameters = model.layout().hyperparameters();
        random = Streams.open(key);
        x = start;
        conditional = model.given(start);
    }

    /** It must not be changed. */
    double[] state() {
        return x;
    }

    /** Moves to an independent draw: the shared coordinates from their reference, and the rest from EP's Gaussian given those. */
    Proposal restart(MultiNormal reference) {
        double[] z = random.doubles(conditional.dimension())
                .map(unused -> random.nextGaussian())
                .toArray();
        double[] shared = StudentMove.draw(reference, random);
        Conditional there = given(shared);
        double[] next = at(there, z, shared);
        return new Proposal(next, found -> {
            x = next;
            conditional = there;
            logs = found;
            return new BitSet();
        });
    }

    /**
     * Moves the hyperparameters and the shared parameters. Every block keeps its place within EP's Gaussian given those, so
     * it follows them, down a funnel too.
     */
    Proposal moveShared(MultiNormal reference, double step) {
        double[] z = conditional.standardise(x);
        StudentMove move = StudentMove.from(shared(z), reference, step, random);
        Conditional there = given(move.point());
        double[] next = at(there, z, move.point());
        return whole(next, there, move.logRatio());
    }

    Trajectory launch(double step) {
        return new Trajectory(unknowns, conditional, x, step, random);
    }

    /** Moves to the end of a trajectory that it has launched. */
    Proposal follow(Trajectory trajectory) {
        return whole(trajectory.position(), conditional, trajectory.logRatio());
    }

    private Proposal whole(double[] next, Conditional there, double logRatio) {
        return new Proposal(next, found -> {
            BitSet accepted = new BitSet();
            if (accepts(logTarget(next, there, found) - logTarget(x, conditional, logs) + logRatio)) {
                accepted.set(0);
                x = next;
                conditional = there;
                logs = found;
            }
            return accepted;
        });
    }

    /** Moves each block of a partition by itself, which gives each group its exact law given the rest. */
    Proposal moveBlocks(Partition partition, double[] steps) {
        Function<int[], Optional<MultiNormal>> laws = conditional.blocks(x);
        Populations populations = new Populations(unknowns, x);
        double[] next = x.clone();
        double[] ratios = new double[steps.length];
        for (int b = 0; b < ratios.length; b++) {
            int[] block = partition.blocks().get(b);
            double[] own = new double[block.length];
            for (int i = 0; i < own.length; i++) {
                own[i] = x[block[i]];
            }
            StudentMove move = StudentMove.from(
                    own, laws.apply(block).orElseGet(() -> conditional.rough(block)), steps[b], random);
            for (int i = 0; i < own.length; i++) {
                next[block[i]] = move.point()[i];
            }
            ratios[b] = move.logRatio() + logPrior(block, next, populations) - logPrior(block, x, populations);
        }
        return new Proposal(next, found -> decide(partition, ratios, next, found));
    }

    /** Moves the hyperparameters given the effects, which needs no likelihood, and works best where the data pin the effects down. */
    void moveHyperparameters(MultiNormal reference) {
        if (hyperparameters.length == 0) {
            return;
        }
        double[][][] scatter = Populations.scatter(unknowns, x);
        ToDoubleFunction<double[]> logTarget =
                free -> unknowns.logPrior(free) + new Populations(unknowns, free).logDensity(scatter);
        double[] free = Arrays.copyOf(x, unknowns.coordinates().size());
        double log = logTarget.applyAsDouble(free);
        for (int step = 0; step < HYPERPARAMETER_STEPS * hyperparameters.length; step++) {
            int k = step % hyperparameters.length;
            double[] next = free.clone();
            next[hyperparameters[k]] += 1.5 * reference.root()[k][k] * random.nextGaussian();
            double other = logTarget.applyAsDouble(next);
            if (accepts(other - log)) {
                free = next;
                log = other;
            }
        }
        x = x.clone();
        System.arraycopy(free, 0, x, 0, free.length);
        conditional = model.given(x);
    }

    /** The state, as the evidence and the tuning need it. */
    Trace.State snapshot() {
        double[] z = conditional.standardise(x);
        double log = logTarget(x, conditional, logs);
        for (int at = 0; at < z.length - model.layout().shared(); at++) {
            log -= StandardNormal.logDensity(z[at]);
        }
        return new Trace.State(Arrays.copyOf(x, unknowns.coordinates().size()), shared(z), log);
    }

    private BitSet decide(Partition partition, double[] ratios, double[] next, double[] found) {
        int[] blockOf = partition.blockOfCell();
        for (int c = 0; c < found.length; c++) {
            if (blockOf[c] >= 0) {
                ratios[blockOf[c]] += found[c] - logs[c];
            }
        }
        BitSet accepted = new BitSet();
        for (int b = 0; b < ratios.length; b++) {
            if (accepts(ratios[b])) {
                accepted.set(b);
            } else {
                for (int j : partition.blocks().get(b)) {
                    next[j] = x[j];
                }
            }
        }
        for (int c = 0; c < found.length; c++) {
            logs[c] = blockOf[c] >= 0 && accepted.get(blockOf[c]) ? found[c] : logs[c];
        }
        x = next;
        return accepted;
    }

    private boolean accepts(double logRatio) {
        return -random.nextExponential() < logRatio;
    }

    private double logPrior(int[] block, double[] at, Populations populations) {
        double sum = 0;
        for (int j : block) {
            sum += j < unknowns.coordinates().size()
                    ? unknowns.coordinates().get(j).logDensity(at[j])
                    : populations.logDensity(j, at);
        }
        return sum;
    }

    /** The log posterior density of the hyperparameters and the standardised unknowns. */
    private double logTarget(double[] at, Conditional given, double[] ofCells) {
        return Math.max(IMPOSSIBLE, unknowns.logPrior(at))
                + new Populations(unknowns, at).logDensity(Populations.scatter(unknowns, at))
                + Vectors.sum(ofCells)
                - given.logDeterminant();
    }

    /** The hyperparameters, and then the standardised shared parameters. */
    private double[] shared(double[] z) {
        int count = model.layout().shared();
        double[] shared = new double[hyperparameters.length + count];
        for (int k = 0; k < hyperparameters.length; k++) {
            shared[k] = x[hyperparameters[k]];
        }
        System.arraycopy(z, z.length - count, shared, hyperparameters.length, count);
        return shared;
    }

    private Conditional given(double[] shared) {
        double[] free = Arrays.copyOf(x, unknowns.coordinates().size());
        for (int k = 0; k < hyperparameters.length; k++) {
            free[hyperparameters[k]] = shared[k];
        }
        return hyperparameters.length == 0 ? conditional : model.given(free);
    }

    private double[] at(Conditional given, double[] z, double[] shared) {
        int count = model.layout().shared();
        System.arraycopy(shared, hyperparameters.length, z, z.length - count, count);
        return given.at(z);
    }
}
