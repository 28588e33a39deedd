package org.epabc.internal.fit;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.epabc.api.InputException;
import org.epabc.internal.ep.Approximation;
import org.epabc.internal.ep.sparse.Layout;
import org.epabc.internal.likelihood.learned.SharedLaw;
import org.epabc.internal.parallel.Cuts;
import org.epabc.internal.random.Streams;
import org.epabc.internal.reuse.Schemas;
import org.epabc.internal.reuse.TableModel;
import org.epabc.internal.run.Components;
import org.epabc.internal.run.Likelihood;
import org.epabc.internal.run.Settings;
import org.epabc.internal.simulation.InvalidDraws;
import org.epabc.internal.simulation.Summaries;
import org.epabc.internal.simulation.SummarySampler;
import org.epabc.internal.sites.Sites;
import org.epabc.internal.tasks.Keys;
import org.epabc.internal.tasks.Worker;
import org.epabc.internal.text.Text;

/**
 * Whether a run counts or learns, and why. It follows from counts and never from a clock, so it is the same on any machine.
 *
 * @param refines whether the answer is refined, whatever the settings say
 * @param mayChange whether the other method may take over, if this one falls short
 * @param simulates whether it may call the simulator
 */
record MethodChoice(Likelihood likelihood, String reason, boolean refines, boolean mayChange, boolean simulates) {
    /** A Gaussian approximation then has 495 moments, and counting cannot estimate many more. */
    private static final int MOST_COUNTED = 30;

    /**
     * What a learned fit of discrete data is worth, in simulations over the squared accuracy. That is several times its
     * draws, since it also trains, and since exact matches have no bias in a far tail.
     */
    private static final double LEARNING_COST = 100_000;

    /** Counting takes about this many times the simulations of its last pass, with the refinement. */
    private static final double COUNTING_OVERHEAD = 10;

    private static final int FEWEST_CONSTANT = 10;
    private static final int PILOT_SITES = 4;
    private static final int PILOT_POINTS = 16;
    private static final int MATCHING_POINTS = 256;

    MethodChoice(Likelihood likelihood, String reason, boolean refines, boolean mayChange) {
        this(likelihood, reason, refines, mayChange, true);
    }

    /**
     * Refuses a method that cannot work, before any simulation.
     *
     * @throws InputException if the settings ask for one
     */
    static void check(Worker worker, Settings settings) {
        Components components = worker.components();
        Sites sites = worker.sites();
        Optional<String> need = needOfDensities(components, sites, settings);
        if (settings.forecast() > 0 && (!sites.hasSeries() || settings.likelihood() == Likelihood.KNOWN)) {
            throw new InputException(
                    "forecast: it needs a learned law of whole series, as with 'factor: series'. Leave this key out, or write the simulator so.");
        }
        if (need.isPresent() || settings.likelihood() == Likelihood.KNOWN) {
            Layout.check(sites.structure().map());
        }
        if (sites.simulated() == 0) {
            if (components.reuse().trained().isPresent() || settings.outliers() > 0) {
                throw new InputException((settings.outliers() > 0 ? "outliers" : "trained")
                        + ": this model's factors have densities of their own, and no simulator. Leave this key out.");
            }
            return;
        }
        if (settings.likelihood() == Likelihood.COUNTED && need.isPresent()) {
            throw new InputException("likelihood: " + need.get()
                    + ", and that cannot be fitted by counting. Leave this key out, or set it to learned.");
        }
        if (settings.likelihood() == Likelihood.KNOWN) {
            checkKnown(components, sites, settings);
        } else if (settings.likelihood() == Likelihood.LEARNED || need.isPresent()) {
            checkLearning(worker, settings);
            components
                    .reuse()
                    .trained()
                    .ifPresent(trained -> Schemas.requireSame(trained, worker, settings, SharedLaw.of(sites)));
            requireVariation(sites);
        }
    }

    /** @throws InputException if there is nothing to learn, or no means to */
    static void checkTraining(Worker worker, Settings settings) {
        if (worker.components().reuse().trained().isPresent()) {
            throw new InputException(
                    "trained: a training starts from nothing. Leave this key out, and name the model.");
        }
        if (worker.sites().simulated() == 0) {
            throw new InputException(
                    "model: its factors have known densities, so there is nothing to train. Use 'epabc run'.");
        }
        checkLearning(worker, settings);
    }

    private static void checkLearning(Worker worker, Settings settings) {
        Components components = worker.components();
        if (settings.hasAcceptanceRule()) {
            throw new InputException(
                    "epsilon: the acceptance rule needs counting, and this run learns its likelihood. Leave epsilon out, or give a number.");
        }
        if (components.emulator() == null) {
            throw new InputException("likelihood: learning needs an emulator, and this run has none.");
        }
        if (worker.sites().hasSeries()) {
            checkSeries(worker, settings);
        }
        if (components.model() instanceof TableModel
                && (!settings.aimsAtTrueLikelihood() || components.summary() != null)) {
            throw new InputException(
                    "model: a table of simulations is learned as it is. Leave out epsilon and summary.");
        }
    }

    private static void checkSeries(Worker worker, Settings settings) {
        Components components = worker.components();
        if (Objects.requireNonNull(components.emulator()).recurrent().isEmpty()) {
            throw new InputException("emulator: this one cannot learn whole series. Leave this key out.");
        }
        if (!settings.aimsAtTrueLikelihood() || components.summary() != null) {
            throw new InputException(
                    "model: a whole series is learned from its rows as they are. Leave out epsilon and summary.");
        }
        if (settings.gaps() == Settings.Gaps.CENSORED) {
            throw new InputException(
                    "gaps: a whole series fails as a whole, so an empty row cannot stand for a failed draw. Let the simulator return a code for such a row, write the same in the data, and leave this key out.");
        }
        SharedLaw.of(worker.sites(), settings.forecast());
    }

    private static void checkKnown(Components components, Sites sites, Settings settings) {
        if (components.reuse().trained().isPresent()) {
            throw new InputException(
                    "likelihood: known takes the model's own density, and has no use for a trained one. Leave out one of the two keys.");
        }
        if (!sites.hasDensities()) {
            throw new InputException("likelihood: this model offers no density beside its simulator"
                    + (sites.emptyRows() > 0 && settings.gaps() == Settings.Gaps.CENSORED
                            ? " for a draw that failed"
                            : "")
                    + ". Leave this key out.");
        }
        if (!settings.aimsAtTrueLikelihood() || components.summary() != null) {
            throw new InputException(
                    "likelihood: a known density is that of the data themselves. Leave out epsilon and summary.");
        }
    }

    /** Measurements that are all equal have the highest density where the noise vanishes, so they have no posterior to find. */
    private static void requireVariation(Sites sites) {
        double[] first = sites.observed(0);
        if (sites.simulated() >= FEWEST_CONSTANT
                && !isWhole(first)
                && IntStream.range(1, sites.simulated()).allMatch(site -> Arrays.equals(sites.observed(site), first))) {
            throw new InputException(
                    "data: all " + sites.simulated() + " observations are the same, " + Text.number(first[0])
                            + ". Constant data say nothing of a spread. Check that this is the column to fit.");
        }
    }

    /** Why the factors must be known or learned, as a clause. */
    private static Optional<String> needOfDensities(Components components, Sites sites, Settings settings) {
        if (sites.hasSeries()) {
            return Optional.of("the model draws whole series");
        }
        if (!components.prior().effects().isEmpty()) {
            return Optional.of("a parameter varies by group");
        }
        if (components.prior().free().size() > MOST_COUNTED) {
            return Optional.of("more than " + MOST_COUNTED + " parameters are free");
        }
        if (components.reuse().trained().isPresent() || !Likelihoods.canSimulate(components)) {
            return Optional.of("the simulations were made before the run");
        }
        if (settings.outliers() > 0 || settings.gaps() == Settings.Gaps.CENSORED) {
            return Optional.of(settings.outliers() > 0 ? "outliers are allowed for" : "gaps are draws that failed");
        }
        return Optional.empty();
    }

    static MethodChoice of(SummarySampler sampler, Settings settings) {
        Optional<String> need = needOfDensities(sampler.components(), sampler.sites(), settings);
        boolean formulas = !sampler.components().prior().predictors().isEmpty();
        if (sampler.sites().simulated() == 0) {
            // The paper's EP states its own error, and is left unrefined unless that is asked for.
            return new MethodChoice(
                    need.isPresent() || formulas ? Likelihood.KNOWN : Likelihood.COUNTED,
                    "No factor is simulated.",
                    false,
                    false,
                    false);
        }
        if (settings.likelihood() == Likelihood.KNOWN) {
            return new MethodChoice(Likelihood.KNOWN, "It was asked for.", true, false, false);
        }
        if (need.isPresent()) {
            String reason =
                    Character.toUpperCase(need.get().charAt(0)) + need.get().substring(1) + ".";
            return new MethodChoice(
                    Likelihood.LEARNED, reason, true, false, Likelihoods.canSimulate(sampler.components()));
        }
        if (sampler.components().emulator() == null) {
            return new MethodChoice(Likelihood.COUNTED, "There is no emulator.", false, false);
        }
        // The forecast's few draws are made under any choice, so that a run that names the method repeats this one.
        double forecast = settings.aimsAtTrueLikelihood() ? countingCost(sampler) : Double.NaN;
        if (settings.likelihood() != Likelihood.AUTO) {
            return new MethodChoice(settings.likelihood(), "It was asked for.", false, false);
        }
        boolean refines = !settings.givesEpsilon();
        if (!settings.aimsAtTrueLikelihood() || settings.givesUpdater()) {
            String given = settings.aimsAtTrueLikelihood() ? "an updater" : "an epsilon";
            return new MethodChoice(
                    Likelihood.COUNTED, "The run gives " + given + ", which is for counting.", refines, false);
        }
        if (forecast <= LEARNING_COST) {
            return new MethodChoice(
                    Likelihood.COUNTED, "The data take so few values that exact matches are cheap.", refines, true);
        }
        String reason = Double.isFinite(forecast)
                ? "Exact matches would take about " + Text.number(forecast / Math.pow(settings.accuracy(), 2))
                        + " simulations."
                : "The summaries are continuous or hardly ever recur, so counting would need an epsilon and far more simulations.";
        return new MethodChoice(Likelihood.LEARNED, reason, refines, true);
    }

    /** The choice that takes over when this one has fallen short. */
    MethodChoice other() {
        return likelihood == Likelihood.LEARNED
                ? new MethodChoice(Likelihood.COUNTED, "Learning was tried first, and fell short.", refines, false)
                : new MethodChoice(Likelihood.LEARNED, "Counting was tried first, and fell short.", refines, false);
    }

    /**
     * The simulations that exact matching would take at an accuracy of 1; infinite unless the summaries are whole numbers.
     * A site is taken to be matched as often as its value occurs in the data. Where most values occur once, as in a single row,
     * the data cannot tell that, and draws from the prior must match them.
     */
    private static double countingCost(SummarySampler sampler) {
        Sites sites = sampler.sites();
        if (!IntStream.range(0, sites.simulated()).mapToObj(sites::observed).allMatch(MethodChoice::isWhole)) {
            return Double.POSITIVE_INFINITY;
        }
        Map<String, Long> occurrences = IntStream.range(0, sites.simulated())
                .mapToObj(site -> Arrays.toString(sites.observed(site)))
                .collect(Collectors.groupingBy(value -> value, Collectors.counting()));
        boolean areUnique =
                2 * occurrences.values().stream().filter(count -> count == 1).count() > sites.simulated();
        List<Summaries> pilot = pilot(sampler, areUnique ? MATCHING_POINTS : PILOT_POINTS);
        if (!pilot.stream()
                        .allMatch(sample -> Arrays.stream(sample.sites())
                                .mapToObj(sample::of)
                                .allMatch(MethodChoice::isWhole))
                || (areUnique && pilot.stream().noneMatch(sample -> hasMatch(sample, sites)))) {
            return Double.POSITIVE_INFINITY;
        }
        IntToDoubleFunction wait = site -> {
            long count = occurrences.getOrDefault(Arrays.toString(sites.observed(site)), 1L);
            // A value that occurs once may be far rarer than the data can show.
            return sites.simulated() / (count > 1 ? count - 1 : 0.2);
        };
        double roots = sites.bySimulator().stream()
                .mapToDouble(sharing ->
                        Math.sqrt(Arrays.stream(sharing).mapToDouble(wait).sum()))
                .sum();
        return COUNTING_OVERHEAD * roots * roots;
    }

    private static boolean hasMatch(Summaries sample, Sites sites) {
        return Arrays.stream(sample.sites()).anyMatch(site -> {
            double[] observed = sites.observed(site);
            return IntStream.range(0, sample.size())
                    .anyMatch(m -> Arrays.equals(
                            sample.of(site),
                            m * observed.length,
                            (m + 1) * observed.length,
                            observed,
                            0,
                            observed.length));
        });
    }

    private static List<Summaries> pilot(SummarySampler sampler, int points) {
        Worker worker = sampler.runner().worker();
        Approximation prior = Approximation.ofPrior(
                worker.components().family(), worker.components().prior(), 0);
        Keys keys = new Keys(Streams.key(worker.seed(), "method"), prior.origin().length);
        return new SummarySampler(sampler.runner(), keys, new InvalidDraws())
                .at(
                        Cuts.spread(sampler.sites().simulated(), PILOT_SITES),
                        prior.draw(keys.unitPoints(points)),
                        prior.origin(),
                        2);
    }

    private static boolean isWhole(double[] values) {
        return Arrays.stream(values).allMatch(y -> Double.isNaN(y) || y == Math.rint(y));
    }
}
