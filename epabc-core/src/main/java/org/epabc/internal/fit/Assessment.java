package org.epabc.internal.fit;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.epabc.internal.ep.CellFactors;
import org.epabc.internal.ep.Influence;
import org.epabc.internal.learning.Anchor;
import org.epabc.internal.learning.Ensemble;
import org.epabc.internal.learning.Quality;
import org.epabc.internal.learning.TrainedLikelihood;
import org.epabc.internal.learning.fresh.FreshDraws;
import org.epabc.internal.learning.fresh.FreshTest;
import org.epabc.internal.learning.fresh.Misfit;
import org.epabc.internal.likelihood.LogFactors;
import org.epabc.internal.likelihood.learned.ObservedRanks;
import org.epabc.internal.likelihood.learned.Rarity;
import org.epabc.internal.likelihood.learned.Tails;
import org.epabc.internal.mixture.WeightedSample;
import org.epabc.internal.numerics.SmallMatrices;
import org.epabc.internal.numerics.Vectors;
import org.epabc.internal.random.Streams;
import org.epabc.internal.reuse.Coverage;
import org.epabc.internal.structure.Coordinate;
import org.epabc.internal.verdict.LearningReport;

/** Finds the posterior under an ensemble, and what can be said of its error. */
record Assessment(Observations data, PosteriorSearch search, double accuracy) {
    static final String EDGE = "the posterior reaches the edge of where simulations were made";

    /** Chunks beyond the simulations matter if they move a mean by this many times the accuracy. */
    private static final double HANGS = 3;

    /** This far below the simulations in log density, even what a chunk does to the answer is unknown. */
    private static final double UNKNOWN = 3;

    private static final int MOST_BEYOND = 32;

    /** An error that is this many times what was thought, and what was asked for, is no chance. */
    private static final double UPSET = 2;

    /** Against exact filters, a mean is off by about this many times the root of a series' divergence. */
    private static final double ERROR_PER_ROOT = 0.4;

    /** So much of that divergence, over the squared accuracy, shows in the members or lies where theta has no say. */
    private static final double IN_THE_SPREAD = 20;

    /** With fresh draws, which have set the ensemble's anchors. */
    Attempt tested(
            Anchoring.Shifted shifted,
            LogFactors factors,
            Window window,
            PosteriorSearch.Found posterior,
            FreshDraws fresh,
            long key) {
        Observations.Learned learned = shifted.learned();
        FreshTest test = FreshTest.of(learned.ensemble(), fresh, data.mapper());
        ObservedRanks ranks = ranks(learned, posterior, key);
        return new Attempt(
                learned,
                factors,
                window,
                posterior,
                disagreement(factors, posterior),
                shared(shifted, ranks, test, factors, posterior, key),
                noise(learned),
                test.misfit(key, data.mapper()),
                test.overlap(),
                ranks.errorOfLogs(data.laws(), test),
                window.covers(posterior.law()) ? Optional.empty() : Optional.of(EDGE),
                ranks,
                extrapolation(Rarity.beyond(data.laws(), ranks, test), factors, posterior),
                fresh);
    }

    /** Without a simulator, from what the likelihood knows of itself. */
    Attempt stored(TrainedLikelihood trained, double power, long key) {
        Ensemble ensemble = trained.ensemble();
        Window window = Window.of(trained, data.map());
        ParameterLaw near = search.near(
                Optional.of(Observations.Learned.first(ensemble)), power, window, Streams.key(key, "tempered"));
        Observations.Learned learned = anchored(trained, near);
        LogFactors factors = data.factors(Optional.of(learned));
        PosteriorSearch.Found posterior = search.find(factors, 1, window, near, key);
        ObservedRanks ranks = ranks(learned, posterior, key);
        Quality quality = trained.quality();
        return new Attempt(
                learned,
                factors,
                window,
                posterior,
                disagreement(factors, posterior).times(quality.inflation()),
                new double[data.map().unknowns().coordinates().size()],
                noise(learned),
                Misfit.withError(quality.misfit()),
                quality.overlap(),
                0,
                beyond(trained, posterior.law())
                        .or(() -> window.covers(posterior.law()) ? Optional.empty() : Optional.of(EDGE)),
                ranks,
                extrapolation(Rarity.inTails(ranks), factors, posterior),
                new FreshDraws(List.of()));
    }

    /**
     * The attempt at its corrected posterior, if the members disagree far more there. The correction looks further afield than the search
     * did, and can find a bump where hardly a draw was made.
     */
    Optional<Attempt> upset(Attempt attempt, WeightedSample corrected) {
        ParameterLaw law = attempt.posterior().law();
        return Optional.of(corrected)
                .filter(sample -> law.isJoint())
                .map(sample -> disagreement(attempt.factors(), new PosteriorSearch.Found(law, Optional.of(sample))))
                .filter(there -> there.largest()
                        > UPSET * Math.max(accuracy, attempt.report(0).error()))
                .map(there ->
                        attempt.at(search.fitted(corrected, law)).with(there).uncovered(EDGE));
    }

    /** With the bias that shows beside an earlier training. {@code factor} is what the further draws should have multiplied an error by. */
    Attempt after(Attempt earlier, Attempt now, double factor) {
        CellFactors change = (cells, etas) -> {
            double[][][] own = now.factors().total().logs(cells, etas);
            double[][][] other = earlier.factors().total().logs(cells, etas);
            return IntStream.range(0, cells.length)
                    .mapToObj(c -> SmallMatrices.add(other[c], -1, own[c]))
                    .toArray(double[][][]::new);
        };
        Influence drift = search.influences(
                        now.posterior(),
                        now.factors(),
                        IntStream.range(0, data.map().cells().size()).toArray(),
                        change)
                .get(0);
        double noise = earlier.fresh().equals(now.fresh()) ? 0 : Math.hypot(earlier.noise(), now.noise());
        Disagreement drifted = Double.isFinite(drift.onEvidence())
                ? now.disagreement().withDrift(drift, earlier.disagreement(), noise, factor)
                : now.disagreement();
        return now.with(data.sites().hasSeries() ? drifted.plus(unlearned(earlier, now, factor * factor)) : drifted);
    }

    /**
     * The error from what all members have yet to learn of a series. A memory that has half learned its filter passes for calibrated, but
     * more draws still raise its likelihood. The divergence from the true law is taken to fall as their number rises.
     *
     * @param before the share of the draws that the earlier training had
     */
    private double unlearned(Attempt earlier, Attempt now, double before) {
        double gain =
                now.fresh().gain(now.learned().ensemble(), earlier.learned().ensemble(), data.mapper());
        double divergence = gain * Math.min(1, before / (1 - before));
        return ERROR_PER_ROOT * Math.sqrt(Math.max(0, divergence - IN_THE_SPREAD * accuracy * accuracy));
    }

    Optional<String> beyond(TrainedLikelihood trained, ParameterLaw posterior) {
        RandomGenerator random = Streams.open(0);
        return Coverage.beyond(
                trained,
                data.worker(),
                data.laws(),
                IntStream.range(0, data.map().cells().size())
                        .mapToObj(cell -> posterior.draw(cell, random))
                        .toList());
    }

    private Observations.Learned anchored(TrainedLikelihood trained, ParameterLaw near) {
        Ensemble ensemble = trained.ensemble();
        List<double[]> centres = ensemble.anchors().stream().map(Anchor::centre).toList();
        double[] scales = trained.region().scales();
        int[] anchors = near.centres().stream()
                .mapToInt(theta -> centres.isEmpty()
                        ? Ensemble.NO_ANCHOR
                        : Anchor.nearest(centres, ensemble.parameters().unbounded(theta), scales))
                .toArray();
        return new Observations.Learned(ensemble, ensemble.members(), cell -> anchors[cell]);
    }

    /** The root of the mean, over the chunks, of their anchor's chunks over its draws. An anchor without draws shifts nothing. */
    private double noise(Observations.Learned learned) {
        List<Anchor> anchors = learned.ensemble().anchors();
        double[] chunks = new double[anchors.size()];
        for (int chunk = 0; chunk < data.sites().simulated() && !anchors.isEmpty(); chunk++) {
            chunks[learned.anchorOfCell().applyAsInt(data.sites().cell(chunk))]++;
        }
        return Math.sqrt(IntStream.range(0, chunks.length)
                        .filter(a -> anchors.get(a).draws() > 0)
                        .mapToDouble(a -> chunks[a] * chunks[a] / anchors.get(a).draws())
                        .sum()
                / data.sites().simulated());
    }

    private Disagreement disagreement(LogFactors factors, PosteriorSearch.Found posterior) {
        int[] cells = IntStream.range(0, data.map().cells().size()).toArray();
        return Disagreement.of(
                search.influences(posterior, factors, cells, factors.departures()),
                data.map().unknowns().coordinates().size());
    }

    /** For each mean, the error that fresh draws show in all members alike: in the score's trend, at jumps, and in the tails. */
    private double[] shared(
            Anchoring.Shifted shifted,
            ObservedRanks ranks,
            FreshTest test,
            LogFactors factors,
            PosteriorSearch.Found posterior,
            long key) {
        double[] errors = new double[data.map().unknowns().coordinates().size()];
        int[] chunks = data.laws().stream().mapToInt(law -> law.chunks().length).toArray();
        Arrays.fill(
                errors,
                Math.hypot(
                        Math.sqrt(2) * shifted.errorOfWidths(), test.errorOfJumps(chunks, Streams.key(key, "jumps"))));
        // Where outliers are allowed, a chunk's density has a floor that hides the model's tails.
        if (data.outliers().areAllowed()) {
            return errors;
        }
        Tails tails = new Tails(
                data.sites(), data.laws(), ranks, test, shifted.learned().anchorOfCell());
        if (tails.cells().length > 0) {
            Influence influence =
                    search.influences(posterior, factors, tails.cells(), tails).get(0);
            Arrays.setAll(
                    errors,
                    j -> Math.hypot(
                            errors[j],
                            Math.hypot(influence.onMeans()[j], influence.onSpreads()[j])));
        }
        return errors;
    }

    private ObservedRanks ranks(Observations.Learned learned, PosteriorSearch.Found posterior, long key) {
        // A mixture that fits poorly has draws off the ridge, where every chunk would look rare.
        ParameterLaw law = posterior
                .sample()
                .filter(sample -> posterior.law().isJoint())
                .map(sample -> posterior.law().confinedTo(sample, Streams.open(key)))
                .orElse(posterior.law());
        return ObservedRanks.of(
                data.sites(),
                data.laws(),
                learned.ensemble(),
                learned.anchorOfCell(),
                (cell, count) -> law.draw(cell, count, Streams.open(Streams.key(Streams.key(key, "ranks"), cell))),
                data.mapper());
    }

    /** Set if the answer would be another without the chunks beyond the simulations. Where outliers are allowed, those are the outliers. */
    private Optional<LearningReport.Extrapolation> extrapolation(
            SortedMap<Integer, Double> beyond, LogFactors factors, PosteriorSearch.Found posterior) {
        if (beyond.isEmpty() || data.outliers().areAllowed()) {
            return Optional.empty();
        }
        int[] chunks = beyond.entrySet().stream()
                .sorted(Map.Entry.<Integer, Double>comparingByValue().reversed())
                .limit(MOST_BEYOND)
                .mapToInt(Map.Entry::getKey)
                .sorted()
                .toArray();
        int[] cells = Arrays.stream(chunks).map(data.sites()::cell).distinct().toArray();
        double[][] moves = search.influences(posterior, factors, cells, factors.of(chunks)).stream()
                .map(Influence::onMeans)
                .toArray(double[][]::new);
        double[] total = Vectors.scale(Vectors.mean(moves), moves.length);
        List<Coordinate> free = data.map().unknowns().coordinates();
        int most = IntStream.range(0, free.size())
                .boxed()
                .max(Comparator.comparingDouble(j -> Math.abs(total[j])))
                .orElseThrow();
        if (Math.abs(total[most]) <= HANGS * accuracy && Collections.max(beyond.values()) < UNKNOWN) {
            return Optional.empty();
        }
        return Optional.of(new LearningReport.Extrapolation(
                IntStream.range(0, chunks.length)
                        .boxed()
                        .sorted(Comparator.comparingDouble(k -> -Math.abs(moves[k][most])))
                        .map(k -> data.sites().label(chunks[k]))
                        .toList(),
                free.get(most).prior().name(),
                Math.abs(total[most])));
    }
}
