package org.epabc.internal.correction;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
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
import org.jspecify.annotations.Nullable;

/**
 * The correction beyond a few dimensions, where importance weights would rest on one point: Markov chains that take their
 * proposals from EP's answer. Where that is right they give independent draws, and where it is not they are still exact.
 * If they then creep, as along a curved ridge, Hamiltonian moves are added.
 */
public final class Chains {
    private static final int CHAINS = 16;
    private static final int MOST_SWEEPS = 4096;

    /** A few cells may have so many evaluations in each chain, if that is more. */
    private static final int MOST_EVALUATIONS = 1 << 19;

    private static final int FEWEST_SWEEPS = 32;
    private static final double LEAST_SIZE = 1.5 * Refiner.LEAST_SIZE;
    private static final double TRUSTED_SIZE = 400;
    private static final double ACCEPTED = 0.35;
    private static final double FIDELITY = 0.85;

    /** Chains creep if so many of their states count as one. A sweep with a Hamiltonian move is about so much dearer. */
    private static final double CREEPING = 25;

    private static final int DEARER = 4;

    /** The time of a path, in the sds of the widest direction. */
    private static final double CROSSING = 2;

    private static final int MOST_LEAPFROGS = 48;
    private static final double LEAST_STEP = 0.01;
    private static final int EVIDENCE_BATCHES = 12;

    private final ParameterMap map;
    private final Target target;
    private final Mapper mapper;
    private final long key;
    private final List<Chain> chains;
    private final MultiNormal start;
    private final int[] hyperparameters;
    private final Supplier<Slopes> slopes;

    private final double[] sharedStep = {1};
    private final List<double[]> blockSteps;
    private double leapfrogStep = 0.25;
    private MultiNormal reference;
    private Trace trace = new Trace();

    /** Set once each sweep has a Hamiltonian move. */
    private @Nullable Slopes steering;

    /**
     * What the chains sample, beside the prior.
     *
     * @param likelihood with one factor for each cell
     * @param rough gives one that is much like it, and may be cheaper
     * @param support the values of the unknowns at which it can be trusted
     */
    public record Target(CellFactors likelihood, Supplier<CellFactors> rough, Predicate<double[]> support) {}

    public Chains(ParameterMap map, SparseApproximation q, Target target, Mapper mapper, long key) {
        hyperparameters = q.model().layout().hyperparameters();
        slopes = () -> new Slopes(map, q.marginals(), target.rough().get(), mapper);
        this.map = map;
        this.target = target;
        this.mapper = mapper;
        this.key = key;
        chains = mapper.map(
                CHAINS, c -> new Chain(q.model(), map.unknowns(), q.moments().mean(), Streams.key(key, c)));
        MultiNormal theirs = q.hyperparameters();
        int size = theirs.dimension() + q.model().layout().shared();
        double[][] root = new double[size][size];
        for (int i = 0; i < size; i++) {
            root[i][i] = 1;
            if (i < theirs.dimension()) {
                System.arraycopy(theirs.root()[i], 0, root[i], 0, i + 1);
            }
        }
        start = new MultiNormal(Arrays.copyOf(theirs.mean(), size), root);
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
        double wanted = Math.max(LEAST_SIZE, 1 / (accuracy * accuracy));
        try {
            double size = mix(wanted, fewestSweeps(), progress);
            // Chains that take so long have seen too little for their effective size to be trusted.
            return Optional.of(conclude(size >= Math.min(wanted, TRUSTED_SIZE)));
        } catch (BudgetSpent e) {
            return trace.sweeps() == 0
                    ? Optional.empty()
                    : Optional.of(trace.sample(Double.NaN, Double.NaN, isPossible(), Streams.open(key)));
        }
    }

    /** Up to so many states of all unknowns, from the shortest run that shows whether the chains leave EP's answer. */
    public double[][] glance(int count) {
        mix(0, FEWEST_SWEEPS, error -> {});
        return states(count);
    }

    /** The same from a run that shows roughly where the posterior lies. */
    public double[][] explore(int count) {
        mix(LEAST_SIZE, FEWEST_SWEEPS, error -> {});
        return states(count);
    }

    private double[][] states(int count) {
        RandomGenerator random = Streams.open(key);
        return trace.sample(Double.NaN, Double.NaN, true, random).states(count, random);
    }

    /** Goes on until the least effective size is as wanted, or the sweeps are too many, and returns it. */
    private double mix(double wanted, int fewest, DoubleConsumer progress) {
        if (trace.sweeps() == 0) {
            step(chain -> chain.restart(reference));
        }
        for (int next = fewest; ; ) {
            while (trace.sweeps() < next) {
                sweep();
            }
            double[] sizes = trace.effectiveSizes();
            double size =
                    Math.min(Arrays.stream(sizes).min().orElseThrow(), 2 * CHAINS / trace.disagreementOfEffects());
            progress.accept(1 / Math.sqrt(size));
            if (size >= wanted || next >= mostSweeps()) {
                return size;
            }
            if (steering == null && isCreeping(sizes)) {
                steering = slopes.get();
                trace = new Trace();
                next = fewest;
            } else {
                next = (int) Math.min(mostSweeps(), next * Math.max(1.15, Math.min(2, wanted / size)));
            }
        }
    }

    private int mostSweeps() {
        int most = Math.max(
                MOST_SWEEPS,
                Math.min(4 * MOST_SWEEPS, MOST_EVALUATIONS / map.cells().size()));
        return steering == null ? most : most / DEARER;
    }

    /** Whether the chains take so many sweeps to cross the posterior that following its gradient would be quicker. */
    private boolean isCreeping(double[] sizes) {
        double[] others = sizes.clone();
        Arrays.stream(hyperparameters).forEach(j -> others[j] = Double.POSITIVE_INFINITY);
        return CREEPING * Arrays.stream(others).min().orElseThrow()
                < trace.kept().size();
    }

    /** One Hamiltonian move of each chain, for about as long as it takes to cross the widest direction. */
    private void glide(Slopes force) {
        double[] sds = Vectors.sds(reference.covariance());
        double widest =
                Arrays.stream(sds, hyperparameters.length, sds.length).max().orElse(1);
        double time = CROSSING * Math.max(1, widest);
        int count = (int) Math.min(MOST_LEAPFROGS, Math.ceil(time / leapfrogStep));
        List<Trajectory> paths = mapper.map(CHAINS, c -> chains.get(c).launch(leapfrogStep));
        for (int k = 0; k <= count; k++) {
            List<double[]> gradients =
                    force.at(paths.stream().map(Trajectory::position).toArray(double[][]::new));
            for (int c = 0; c < CHAINS; c++) {
                paths.get(c).advance(gradients.get(c), k == 0, k == count);
            }
        }
        step(chain -> chain.follow(paths.get(chains.indexOf(chain))));
        double fidelity =
                paths.stream().mapToDouble(Trajectory::fidelity).average().orElseThrow();
        leapfrogStep = adapted(leapfrogStep, fidelity - FIDELITY);
    }

    /** Enough for a result's draws of the groups, after the warm-up. */
    private int fewestSweeps() {
        int states = map.unknowns().groups().isEmpty()
                ? 0
                : Corrected.stateCount(map.unknowns().size());
        return Math.max(FEWEST_SWEEPS, Trace.sweepsToKeep(states / CHAINS + 1));
    }

    private void sweep() {
        if (steering != null) {
            glide(steering);
        }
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
        double[][][] logs = target.likelihood().logs(cells, map.etas(cells, points, mapper));
        return mapper.map(CHAINS, c -> {
            double[] own = new double[cells.length];
            boolean inside = target.support().test(points[c]);
            for (int cell = 0; cell < own.length; cell++) {
                own[cell] = inside && logs[cell][0][c] > Chain.IMPOSSIBLE ? logs[cell][0][c] : Chain.IMPOSSIBLE;
            }
            return proposals.get(c).decide().apply(own);
        });
    }

    /** The tuning fades as the chains go on, which leaves their law the posterior. */
    private double adapted(double step, double excess) {
        return Math.max(LEAST_STEP, Math.min(1, step * Math.exp(2 / Math.sqrt(trace.sweeps() + 1) * excess)));
    }

    private void adapt(double[] steps, List<BitSet> accepted) {
        for (int b = 0; b < steps.length; b++) {
            int count = 0;
            for (BitSet own : accepted) {
                count += own.get(b) ? 1 : 0;
            }
            steps[b] = adapted(steps[b], (double) count / CHAINS - ACCEPTED);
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
