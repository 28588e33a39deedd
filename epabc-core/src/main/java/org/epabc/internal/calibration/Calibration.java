package org.epabc.internal.calibration;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.CancellationException;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epabc.api.InputException;
import org.epabc.api.SimulatorException;
import org.epabc.api.Table;
import org.epabc.internal.family.StandardNormal;
import org.epabc.internal.fit.Fit;
import org.epabc.internal.learning.TrainedLikelihood;
import org.epabc.internal.prior.JointPrior;
import org.epabc.internal.random.Streams;
import org.epabc.internal.run.Components;
import org.epabc.internal.run.Monitor;
import org.epabc.internal.run.Settings;
import org.epabc.internal.sites.DataSets;
import org.epabc.internal.structure.Parts;
import org.epabc.internal.structure.Structure;
import org.epabc.internal.structure.Unknowns;
import org.epabc.result.Progress;
import org.epabc.result.Result;

/**
 * Simulation-based calibration (Cook, Gelman and Rubin; Talts and others). It draws parameters from the prior, simulates
 * a whole data set from each, fits it, and ranks the true values within the answer. Data set {@code k} follows from the
 * seed and {@code k} alone, so a longer calibration repeats a shorter one and a checkpoint can resume it.
 */
public final class Calibration {
    /** The shared training stops at about the cost of a dozen fits, since no likelihood may serve all of a vague prior. */
    private static final double TRAINING_PER_ROW = 200;

    private static final int FEWEST_ROWS = 50;

    private final Components components;
    private final Structure structure;
    private final Settings settings;
    private final List<JointPrior.Free> priors;
    private final Unknowns unknowns;

    /** The places among the groups' own values of the first group's. The groups are alike before the data are drawn, so it stands for all. */
    private final int[] firstGroup;

    private final Ledger ledger;
    private long simulations;

    private Calibration(Components components, Table like, Settings settings) {
        this.components = components;
        structure = Structure.of(components.prior(), like);
        this.settings = settings.toBuilder().forecast(0).build();
        priors = components.prior().free();
        unknowns = structure.map().unknowns();
        int[] own = unknowns.ownUnknowns();
        firstGroup = IntStream.range(0, own.length)
                .filter(k -> unknowns.groups().stream()
                        .anyMatch(each -> own[k] >= each.first() && own[k] < each.unknown(1, 0)))
                .toArray();
        ledger = new Ledger(Stream.concat(
                        priors.stream().map(JointPrior.Free::name),
                        Arrays.stream(firstGroup).mapToObj(unknowns.ownNames()::get))
                .toList());
    }

    /**
     * The input checks alone.
     *
     * @throws InputException if {@code like} could not be fitted, or the model cannot simulate whole data sets
     */
    public static void check(Components components, Table like, Settings settings) {
        Fit.check(components, like, settings);
        DataSets.require(
                components,
                like,
                "model: calibrate needs whole data sets, and this model cannot simulate one. Its author can add that by"
                        + " implementing Model.simulate.");
        Parts.check(Structure.of(components.prior(), like), components.model());
    }

    /**
     * Calibrates on data sets that have the size, covariates and gaps of {@code like}, once {@link #check} has passed.
     * The budgets in {@code settings} hold for each fit.
     *
     * @throws CancellationException if the monitor cancels
     */
    public static Findings run(Components components, Table like, Settings settings, int datasets, Monitor monitor) {
        Optional<TrainedLikelihood> trained = trainOnce(components, like, settings, monitor);
        Calibration calibration = new Calibration(trained.map(components::with).orElse(components), like, settings);
        calibration.simulations =
                trained.map(own -> own.quality().simulations()).orElse(0L);
        for (int dataset = 1; dataset <= datasets; dataset++) {
            if (monitor.isCancelled()) {
                throw new CancellationException("the calibration was cancelled");
            }
            calibration.trial(dataset, calibration.new Watch(monitor, dataset, datasets));
        }
        return calibration.ledger.findings(calibration.simulations);
    }

    /** Each fit tests this likelihood at its own posterior, and simulates more if it falls short there. */
    private static Optional<TrainedLikelihood> trainOnce(
            Components components, Table like, Settings settings, Monitor monitor) {
        if (components.reuse().trained().isPresent() || !Fit.learns(components, like, settings)) {
            return Optional.empty();
        }
        double most = TRAINING_PER_ROW * Math.max(FEWEST_ROWS, like.rows()) / Math.pow(settings.accuracy(), 2);
        Settings limited = settings.toBuilder()
                .maxSimulations((long) Math.min(most, (double) settings.maxSimulations()))
                .build();
        try {
            return Fit.train(components, like, limited, OptionalInt.empty(), monitor)
                    .likelihood();
        } catch (InputException | SimulatorException e) {
            // The fits that fail in this way are reported one by one.
            return Optional.empty();
        }
    }

    private void trial(int dataset, Watch watch) {
        long key = Streams.key(Streams.key(settings.seed(), "calibration"), dataset);
        // 53 bits, so that a reader of the JSON keeps every digit.
        long seed = Streams.key(key, "fit") >>> 11;
        RandomGenerator random = Streams.open(key);
        double[] truth = unknowns.toWorking(unknowns.draw(random));
        double[] shared = components.prior().freeToNatural(truth);
        double[] own = unknowns.drawOwn(shared, random);
        double[] theta = components.prior().toNatural(truth);
        try {
            Table data = DataSets.simulate(components.model(), structure, shared, own, random);
            Result result =
                    Fit.fit(components, data, settings.toBuilder().seed(seed).build(), watch);
            simulations += result.simulations();
            record(result, truth, own, random);
        } catch (InputException | SimulatorException e) {
            simulations += watch.spent;
            ledger.failed(new Findings.Failure(dataset, seed, theta, String.valueOf(e.getMessage())));
        }
    }

    private void record(Result result, double[] truth, double[] own, RandomGenerator random) {
        ledger.fitted(result.status(), result.warnings());
        double[] ranks = new double[truth.length + firstGroup.length];
        for (int j = 0; j < ranks.length; j++) {
            int column = j < truth.length ? 0 : firstGroup[j - truth.length];
            ranks[j] = j < truth.length
                    ? rank(priors.get(j).toNatural(truth[j]), result.draws(), j, random)
                    : rank(own[column], result.groupDraws(), column, random);
        }
        ledger.ranked(settings.refine() || components.prior().needsRefinement() ? "refined" : "posterior", ranks);
        Result.Adjusted adjusted = result.adjusted();
        if (adjusted != null) {
            ledger.ranked(
                    "adjusted",
                    IntStream.range(0, truth.length)
                            .mapToDouble(j -> rank(truth[j], adjusted, j))
                            .toArray());
        }
    }

    /** Ties are broken at random, which makes the rank of a value that is like the draws exactly uniform. */
    private static double rank(double value, double[][] draws, int j, RandomGenerator random) {
        double below =
                (double) Arrays.stream(draws).filter(draw -> draw[j] < value).count();
        double tied =
                (double) Arrays.stream(draws).filter(draw -> draw[j] == value).count();
        return (below + random.nextDouble() * (tied + 1)) / (draws.length + 1);
    }

    private double rank(double working, Result.Adjusted adjusted, int j) {
        double z = (working - adjusted.mean()[j]) / Math.sqrt(adjusted.covariance()[j][j]);
        boolean falling = priors.get(j).toNatural(1) < priors.get(j).toNatural(0);
        return StandardNormal.cdf(falling ? -z : z);
    }

    /** Shows one fit's progress as part of the whole. */
    private final class Watch implements Monitor {
        private final Monitor outer;
        private final int dataset;
        private final int datasets;
        private long spent;

        Watch(Monitor outer, int dataset, int datasets) {
            this.outer = outer;
            this.dataset = dataset;
            this.datasets = datasets;
        }

        @Override
        public void progress(Progress progress) {
            spent = progress.simulations();
            long expected = dataset == 1 ? 0 : simulations / (dataset - 1) * datasets;
            outer.progress(new Progress(
                    "data set " + dataset + " of " + datasets, 0, simulations + spent, expected, Double.NaN));
        }

        @Override
        public boolean isCancelled() {
            return outer.isCancelled();
        }
    }
}
