package org.epabc.internal.correction;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.epabc.internal.ep.CellFactors;
import org.epabc.internal.ep.sparse.SparseApproximation;
import org.epabc.internal.mixture.WeightedSample;
import org.epabc.internal.numerics.MultiNormal;
import org.epabc.internal.numerics.SmallMatrices;
import org.epabc.internal.numerics.Vectors;
import org.epabc.internal.parallel.Mapper;
import org.epabc.internal.random.Streams;
import org.epabc.internal.structure.ParameterMap;
import org.epabc.internal.structure.Partition;
import org.epabc.internal.tasks.BudgetSpent;

/**
 * The correction beyond a few dimensions, where importance weights would rest on one point: Markov chains that take their
 * proposals from EP's answer. Where that is right they give independent draws, and where it is not they are still exact.
 */
public final class Chains {
    private static final int CHAINS = 16;
    private static final int MOST_SWEEPS = 4096;

    /** A few cells may have so many evaluations in each chain, if that is more. */
    private static final int MOST_EVALUATIONS = 1 << 19;

    private static final int FEWEST_SWEEPS = 32;
    private static final double TRUSTED_SIZE = 400;
    private static final double ACCEPTED = 0.35;
    private static final double LEAST_STEP = 0.01;
    private static final int EVIDENCE_BATCHES = 12;

    private final ParameterMap map;
    private final CellFactors likelihood;
    private final Mapper mapper;
    private final long key;
    private final List<Chain> chains;
    private final MultiNormal start;
    private final Trace trace = new Trace();
    private final double[] sharedStep = {1};
    private final List<double[]> blockSteps;
    private MultiNormal reference;

    /** {@code likelihood} has one factor for each cell. */
    public Chains(ParameterMap map, SparseApproximation q, CellFactors likelihood, Mapper mapper, long key) {
        this.map = map;
        this.likelihood = likelihood;
        this.mapper = mapper;
        this.key = key;
        chains = mapper.map(
                CHAINS, c -> new Chain(q.model(), map.unknowns(), q.moments().mean(), Streams.key(key, c)));
        MultiNormal hyperparameters = q.hyperparameters();
        int size = hyperparameters.dimension() + q.model().layout().shared();
        double[][] root = new double[size][size];
        for (int i = 0; i < size; i++) {
            root[i][i] = 1;
            if (i < hyperparameters.dimension()) {
                System.arraycopy(hyperparameters.root()[i], 0, root[i], 0, i + 1);
            }
        }
        start = new MultiNormal(Arrays.copyOf(hyperparameters.mean(), size), root);
        reference = start;
        blockSteps = map.partitions().stream()
                .map(each -> DoubleStream.generate(() -> 1)
                        .limit(each.blocks().size())
                        .toArray())
                .toList();
    }

    /**
     * Runs until each mean has an error of about {@code accuracy} standard deviations, or the time is up.
     *
     * @param progress is told the error so far
     * @return nothing if the time was up before a sweep
     */
    public Optional<Corrected> run(double accuracy, DoubleConsumer progress) {
        double wanted = Math.max(1.5 * Refiner.LEAST_SIZE, 1 / (accuracy * accuracy));
        try {
            step(chain -> chain.restart(reference));
            double size = 0;
            int most = Math.max(
                    MOST_SWEEPS,
                    Math.min(4 * MOST_SWEEPS, MOST_EVALUATIONS / map.cells().size()));
            for (int next = fewestSweeps(); trace.sweeps() < next; ) {
                sweep();
                if (trace.sweeps() == next) {
                    size = Arrays.stream(trace.effectiveSizes()).min().orElseThrow();
                    size = Math.min(size, 2 * CHAINS / trace.disagreementOfEffects());
                    progress.accept(1 / Math.sqrt(size));

                    next = size >= wanted
                            ? next
                            : (int) Math.min(most, next * Math.max(1.15, Math.min(2, wanted / size)));
                }
            }
            // Chains that take so long have seen too little for their effective size to be trusted.
            return Optional.of(conclude(size >= Math.min(wanted, TRUSTED_SIZE)));
        } catch (BudgetSpent e) {
            return trace.sweeps() == 0
                    ? Optional.empty()
                    : Optional.of(trace.sample(Double.NaN, Double.NaN, isPossible(), Streams.open(key)));
        }
    }

    /** Enough for a result's draws of the groups, after the warm-up. */
    private int fewestSweeps() {
        int states = map.unknowns().groups().isEmpty()
                ? 0
                : Corrected.stateCount(map.unknowns().size());
        return Math.max(FEWEST_SWEEPS, Trace.sweepsToKeep(states / CHAINS + 1));
    }

    private void sweep() {
        if (reference.dimension() > 0) {
            adapt(sharedStep, step(chain -> chain.moveShared(reference, sharedStep[0])));
        }
        for (int p = 0; p < blockSteps.size(); p++) {
            Partition partition = map.partitions().get(p);
            double[] steps = blockSteps.get(p);
            adapt(steps, step(chain -> chain.moveBlocks(partition, steps)));
        }
        List<Trace.State> states = mapper.map(CHAINS, c -> {
            chains.get(c).moveHyperparameters(reference);
            return chains.get(c).snapshot();
        });
        trace.add(states, chains.stream().map(Chain::state).toList());
        if (trace.sweeps() >= Trace.LEAST_WARM_UP && Integer.bitCount(trace.sweeps()) == 1) {
            refit();
        }
    }

    private List<BitSet> step(Function<Chain, Chain.Proposal> move) {
        List<Chain.Proposal> proposals = mapper.map(CHAINS, c -> move.apply(chains.get(c)));
        double[][] points = proposals.stream().map(Chain.Proposal::x).toArray(double[][]::new);
        int[] cells = IntStream.range(0, map.cells().size()).toArray();
        double[][][] logs = likelihood.logs(cells, map.etas(cells, points, mapper));
        return mapper.map(CHAINS, c -> {
            double[] own = new double[cells.length];
            for (int cell = 0; cell < own.length; cell++) {
                own[cell] = logs[cell][0][c] > Chain.IMPOSSIBLE ? logs[cell][0][c] : Chain.IMPOSSIBLE;
            }
            return proposals.get(c).decide().apply(own);
        });
    }

    /** The tuning fades as the chains go on, which leaves their law the posterior. */
    private void adapt(double[] steps, List<BitSet> accepted) {
        double gain = 2 / Math.sqrt(trace.sweeps() + 1);
        for (int b = 0; b < steps.length; b++) {
            int count = 0;
            for (BitSet own : accepted) {
                count += own.get(b) ? 1 : 0;
            }
            steps[b] =
                    Math.max(LEAST_STEP, Math.min(1, steps[b] * Math.exp(gain * ((double) count / CHAINS - ACCEPTED))));
        }
    }

    /** Moves the reference from EP's towards the later half of the states, as far as their number bears out. */
    private void refit() {
        double[][] points =
                trace.from(trace.sweeps() / 2).stream().map(Trace.State::shared).toArray(double[][]::new);
        double[] weights = WeightedSample.of(points).weights();
        double trust = points.length / (points.length + 20.0 * start.dimension());
        double[] mean =
                Vectors.add(start.mean(), trust, Vectors.add(SmallMatrices.mean(points, weights), -1, start.mean()));
        double[][] covariance = SmallMatrices.add(
                SmallMatrices.scale(start.covariance(), 1 - trust),
                trust,
                SmallMatrices.covariance(points, weights, mean));
        reference = MultiNormal.of(mean, covariance).orElse(reference);
    }

    private Corrected conclude(boolean hasMixed) {
        double[] ofPosterior = logWeights(trace.kept());
        List<Trace.State> independent = new ArrayList<>();
        for (int batch = 0; batch < EVIDENCE_BATCHES; batch++) {
            step(chain -> chain.restart(reference));
            independent.addAll(mapper.map(CHAINS, c -> chains.get(c).snapshot()));
        }
        double size = Trace.effectiveSize(ofPosterior.clone(), CHAINS);
        Bridge bridge = Bridge.of(logWeights(independent), ofPosterior, size);
        return trace.sample(bridge.logEvidence(), bridge.error(), isPossible() && hasMixed, Streams.open(key));
    }

    private double[] logWeights(List<Trace.State> states) {
        return states.stream()
                .mapToDouble(state -> state.log() - StudentMove.logDensity(state.shared(), reference))
                .toArray();
    }

    private boolean isPossible() {
        return trace.kept().stream().allMatch(state -> state.log() > Chain.IMPOSSIBLE / 2);
    }
}
