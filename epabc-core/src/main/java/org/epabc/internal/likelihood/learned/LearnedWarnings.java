package org.epabc.internal.likelihood.learned;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.epabc.api.Warning;
import org.epabc.internal.likelihood.Score;
import org.epabc.internal.likelihood.Workspace;
import org.epabc.internal.likelihood.learned.density.Part;
import org.epabc.internal.prior.JointPrior;
import org.epabc.internal.refine.Mixture;
import org.epabc.internal.run.Settings;
import org.epabc.internal.text.Suggestions;
import org.epabc.internal.text.Text;

/** What users are told about a learned likelihood. */
record LearnedWarnings(Workspace workspace, Settings settings) {
    private static final int SITES_NAMED = 5;

    /** Chunks beyond the simulations matter if they move a mean by this many times the accuracy. */
    private static final double HANGS = 3;

    /** This far below the simulations in log density, even what a chunk does to the answer is unknown. */
    private static final double UNKNOWN = 3;

    private static final String COUNT =
            "set likelihood: counted with an epsilon, which assumes nothing of the density's shape.";

    Warning shortOf(Attempt attempt, boolean spent) {
        String error = "The error of the learning is " + Text.number(attempt.error()) + " sd, against an accuracy of "
                + Text.number(settings.accuracy()) + ".";
        String misfit = attempt.fits(settings.accuracy())
                ? ""
                : " Fresh simulations do not follow the learned density of "
                        + component(attempt.misfit().slot())
                        + ", which may put the answer off by "
                        + Text.number(Math.sqrt(attempt.misfit().divergence()))
                        + " sd or more beyond its stated error.";
        String uncovered = attempt.isCovered()
                ? ""
                : " The posterior reaches the edge of where simulations were made, and may be cut off there.";
        if (spent) {
            return spent(" " + error + misfit + uncovered);
        }
        if (!misfit.isEmpty()) {
            return new Warning(
                    "learned-misfit",
                    "The learned likelihood does not fit the simulator." + misfit + uncovered,
                    "Give the emulator more room if you have limited it, choose a summary with a smoother law, or "
                            + COUNT);
        }
        return new Warning(
                "learned-imprecise",
                "More simulations and training no longer pay. " + error + uncovered,
                "Loosen accuracy, choose a summary with fewer components, or " + COUNT);
    }

    Warning spent(String state) {
        boolean time = workspace.budget().isOutOfTime();
        return new Warning(
                "budget-spent",
                (time ? "The time" : "The budget of " + Text.count(settings.maxSimulations()) + " simulations")
                        + " ran out." + state,
                "Raise " + (time ? "max-time" : "max-simulations") + " and go on with --resume, or loosen accuracy.");
    }

    Warning outOfPasses() {
        return new Warning(
                "budget-spent",
                "The limit of " + settings.maxPasses() + " passes was reached before EP had settled.",
                "Raise max-passes and go on with --resume.");
    }

    Optional<Warning> impossible(int[] sites) {
        return sites.length == 0
                ? Optional.empty()
                : Optional.of(
                        new Warning(
                                "site-never-matched",
                                "The simulator gives discrete values, and never those observed at "
                                        + names(Arrays.stream(sites).boxed().toList())
                                        + ". The answer does not account for them.",
                                "Check those observations for mistakes, round them as the simulator does, or give an epsilon."));
    }

    /** {@code moves} has what each site beyond the simulations does to the means, in standard deviations, and {@code depth} how far the log density of the rarest lies below theirs. */
    Optional<Warning> extrapolated(Map<Integer, double[]> moves, double depth) {
        double[] total = Score.sum(List.copyOf(moves.values()));
        int most = IntStream.range(0, total.length)
                .boxed()
                .max(Comparator.comparingDouble(j -> Math.abs(total[j])))
                .orElseThrow();
        if (Math.abs(total[most]) <= HANGS * settings.accuracy() && depth < UNKNOWN) {
            return Optional.empty();
        }
        List<Integer> sites = moves.entrySet().stream()
                .sorted(Comparator.comparingDouble(site -> -Math.abs(site.getValue()[most])))
                .map(Map.Entry::getKey)
                .toList();
        return Optional.of(new Warning(
                "extrapolated",
                "The answer hangs on data that lie beyond the simulations, where the learned density is a guess: "
                        + names(sites)
                        + ". Without them the mean of " + free(most).name() + " would move by about "
                        + Text.number(Math.abs(total[most]))
                        + " sd. Their true pull may be far larger, and is not in the stated error.",
                "Check those observations for mistakes, or use a model that can produce them, such as one with heavier"
                        + " tails or a small share of outliers."));
    }

    /** A few groups count for little in the tests of the learned density, so a fault out there would not show. */
    static Optional<Warning> outlying(List<String> groups) {
        String named = firstOf(groups.stream().map(Suggestions::quote).toList());
        return groups.isEmpty()
                ? Optional.empty()
                : Optional.of(new Warning(
                        "groups-outlying",
                        "Hardly any simulation was made as far from the rest as the own values of " + named
                                + " lie, so those may be off by more than the stated error.",
                        "Check those groups' data, and fit each of them alone to compare."));
    }

    Optional<Warning> modes(Mixture posterior) {
        List<Mixture.Mode> modes = posterior.modes();
        String places = modes.stream()
                .map(mode -> Math.round(100 * mode.mass()) + "% near "
                        + IntStream.range(0, mode.centre().length)
                                .mapToObj(
                                        j -> free(j).name() + " = " + Text.number(free(j).toNatural(mode.centre()[j])))
                                .collect(Collectors.joining(", ")))
                .collect(Collectors.joining("; "));
        return modes.size() < 2
                ? Optional.empty()
                : Optional.of(new Warning(
                        "multimodal",
                        "The posterior has " + modes.size() + " modes: " + places
                                + ". The draws cover them all, but a mean and an sd describe them poorly.",
                        "Look at the draws, or choose a prior or constraints that admit only the mode that you mean."));
    }

    private JointPrior.Free free(int j) {
        return workspace.components().prior().free().get(j);
    }

    private static String component(int slot) {
        return slot == Part.VALIDITY ? "whether a draw is valid" : "the summary's component " + (slot + 1);
    }

    private String names(List<Integer> sites) {
        return firstOf(sites.stream().map(workspace.sites()::label).toList());
    }

    private static String firstOf(List<String> names) {
        return names.stream().limit(SITES_NAMED).collect(Collectors.joining(", "))
                + (names.size() > SITES_NAMED ? " and " + (names.size() - SITES_NAMED) + " more" : "");
    }
}
