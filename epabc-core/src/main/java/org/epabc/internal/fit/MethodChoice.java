package org.epabc.internal.fit;

import java.util.Arrays;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.epabc.api.InputException;
import org.epabc.internal.ep.Approximation;
import org.epabc.internal.likelihood.Workspace;
import org.epabc.internal.random.Streams;
import org.epabc.internal.run.Components;
import org.epabc.internal.run.Likelihood;
import org.epabc.internal.run.Settings;
import org.epabc.internal.simulation.InvalidDraws;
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
 */
record MethodChoice(Likelihood likelihood, String reason, boolean refines, boolean mayChange) {
    /**
     * What a learned fit of discrete data is worth, in simulations over the squared accuracy. That is several times its
     * draws, since it also trains, and since exact matches have no bias in a far tail.
     */
    private static final double LEARNING_COST = 100_000;

    /** Counting takes about this many times the simulations of its last pass, with the refinement. */
    private static final double COUNTING_OVERHEAD = 10;

    private static final int PILOT_SITES = 4;
    private static final int PILOT_POINTS = 16;

    /**
     * Refuses a method that cannot work, before any simulation.
     *
     * @throws InputException if the settings ask for one
     */
    static void check(Components components, Sites sites, Settings settings) {
        boolean grouped = !components.prior().populations().isEmpty();
        boolean learns = settings.likelihood() == Likelihood.LEARNED || grouped;
        if (sites.simulated() == 0 || !learns) {
            return;
        }
        if (settings.likelihood() == Likelihood.COUNTED) {
            throw new InputException(
                    "likelihood: a parameter that varies by group cannot be fitted by counting, since a"
                            + " whole group would have to be matched at once. Leave this key out, or set it to learned.");
        }
        if (settings.hasAcceptanceRule()) {
            throw new InputException("epsilon: the acceptance rule needs counting, and this run learns its likelihood."
                    + " Leave epsilon out, or give a number.");
        }
        if (components.emulator() == null) {
            throw new InputException("likelihood: learning needs an emulator, and this run has none.");
        }
    }

    static MethodChoice of(Workspace workspace, Approximation prior, Settings settings) {
        if (workspace.sites().simulated() == 0) {
            return new MethodChoice(Likelihood.COUNTED, "No factor is simulated.", false, false);
        }
        if (!workspace.components().prior().populations().isEmpty()) {
            return new MethodChoice(Likelihood.LEARNED, "A parameter varies by group.", true, false);
        }
        if (workspace.components().emulator() == null) {
            return new MethodChoice(Likelihood.COUNTED, "There is no emulator.", false, false);
        }
        // The forecast's few draws are made under any choice, so that a run that names the method repeats this one.
        double forecast = settings.aimsAtTrueLikelihood() ? countingCost(workspace, prior) : Double.NaN;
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
                : "The summaries are continuous, so counting would need an epsilon and far more simulations.";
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
     * A site is taken to be matched as often as its value occurs in the data.
     */
    private static double countingCost(Workspace workspace, Approximation prior) {
        Sites sites = workspace.sites();
        if (!IntStream.range(0, sites.simulated()).mapToObj(sites::observed).allMatch(MethodChoice::isWhole)
                || !simulatesWholeNumbers(workspace, prior)) {
            return Double.POSITIVE_INFINITY;
        }
        Map<String, Long> occurrences = IntStream.range(0, sites.simulated())
                .mapToObj(site -> Arrays.toString(sites.observed(site)))
                .collect(Collectors.groupingBy(value -> value, Collectors.counting()));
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

    private static boolean simulatesWholeNumbers(Workspace workspace, Approximation prior) {
        Worker worker = workspace.runner().worker();
        Keys keys = new Keys(Streams.key(worker.seed(), "method"), worker.sobol());
        return new SummarySampler(workspace.runner(), keys, new InvalidDraws())
                        .at(
                                Sites.spread(workspace.sites().simulated(), PILOT_SITES),
                                prior.draw(keys.unitPoints(PILOT_POINTS)),
                                prior.origin(),
                                2)
                        .stream()
                        .allMatch(sample -> Arrays.stream(sample.sites())
                                .mapToObj(sample::of)
                                .allMatch(MethodChoice::isWhole));
    }

    private static boolean isWhole(double[] values) {
        return Arrays.stream(values).allMatch(y -> Double.isNaN(y) || y == Math.rint(y));
    }
}
