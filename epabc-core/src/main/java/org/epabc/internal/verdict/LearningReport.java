package org.epabc.internal.verdict;

import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.epabc.api.Warning;
import org.epabc.internal.learning.Policy;
import org.epabc.internal.learning.coding.Part;
import org.epabc.internal.learning.fresh.Misfit;
import org.epabc.internal.text.Text;

/**
 * What is known of a learned likelihood at the posterior. Errors are in posterior standard deviations.
 *
 * @param ending how the learning ended; nothing where the run could not simulate
 * @param misfit set where fresh draws refute the learned law
 * @param uncovered set, as a clause, where the run asks about something that was not simulated
 * @param impossible the chunks whose value the simulator never gave
 */
public record LearningReport(
        Optional<Policy.Stage> ending,
        double error,
        Optional<Misfit> misfit,
        Optional<String> uncovered,
        List<String> impossible,
        Optional<Extrapolation> extrapolation) {
    private static final int NAMED = 5;
    private static final String SERIES =
            "If the simulator follows a season or a schedule, give that as a covariate. If its rows have next to no noise, add the error of their measurement.";

    /** The answer hangs on these chunks, the weightiest first: without them, that parameter's mean would move so far. */
    public record Extrapolation(List<String> chunks, String parameter, double move) {}

    /** {@code hasDensity} says that the model offers its own. */
    public void tell(Verdict verdict, double accuracy, boolean hasDensity, boolean isSeries) {
        String state = "The error of the learning is " + Text.number(error) + " sd, against an accuracy of "
                + Text.number(accuracy) + "."
                + misfit.map(LearningReport::describe).orElse("");
        String known = hasDensity
                ? "set likelihood: known, which takes the model's own density."
                : "set likelihood: counted with an epsilon, which assumes nothing of the density's shape.";
        if (ending.isEmpty()) {
            tellOfStored(verdict, error > accuracy ? state : "");
        } else if (ending.get() == Policy.Stage.OUT_OF_SIMULATIONS) {
            verdict.spent(state + edge());
        } else if (ending.get() == Policy.Stage.STALLED && (extrapolation.isEmpty() || uncovered.isPresent())) {
            verdict.fault(
                    misfit.isPresent()
                            ? new Warning(
                                    "learned-misfit",
                                    "The learned likelihood does not fit the simulator. " + state + edge(),
                                    isSeries
                                            ? "Give the emulator more cells or units if you have limited them. "
                                                    + SERIES
                                            : "Give the emulator more room if you have limited it, choose a summary with a smoother law, or "
                                                    + known)
                            : new Warning(
                                    "learned-imprecise",
                                    "More simulations and training no longer pay. " + state
                                            + " What is left may be a bias that no test sees whole, so the answer can be several times as far off."
                                            + edge(),
                                    isSeries
                                            ? "Loosen accuracy. " + SERIES
                                            : "Loosen accuracy, choose a summary with fewer components, or " + known));
        }
        if (!impossible.isEmpty()) {
            verdict.fault(
                    new Warning(
                            ending.isEmpty() ? "outside-training" : "site-never-matched",
                            "The " + (ending.isEmpty() ? "training's simulations" : "simulator")
                                    + " never gave a value like those observed at " + firstOf(impossible)
                                    + ". The answer does not account for them.",
                            "Check those observations for mistakes, round them as the simulator does, check the prior, or give an epsilon."));
        }
        extrapolation.ifPresent(found -> verdict.fault(new Warning(
                ending.isEmpty() ? "outside-training" : "extrapolated",
                "The answer hangs on data that lie beyond the " + (ending.isEmpty() ? "training's " : "")
                        + "simulations, where the learned density is a guess: " + firstOf(found.chunks())
                        + ". Without them the mean of " + found.parameter() + " would move by about "
                        + Text.number(found.move())
                        + " sd. Their true pull may be far larger, so the answer can be several sds off.",
                "Check those observations for mistakes. If the model cannot be expected to produce every row, set outliers: 0.02"
                        + (hasDensity ? ". If it can, " + known : "."))));
    }

    private void tellOfStored(Verdict verdict, String imprecision) {
        String advice = "Name the model too, so that more can be simulated, or train again ";
        if (uncovered.isPresent()) {
            verdict.fault(new Warning(
                    "outside-training",
                    "The trained likelihood does not reach as far as this run needs: " + uncovered.get()
                            + ". The answer is not to be trusted.",
                    advice + "on a prior and data like these."));
        } else if (!imprecision.isEmpty()) {
            verdict.fault(new Warning(
                    "learned-imprecise",
                    "The likelihood was trained on too few simulations for these data. " + imprecision,
                    "Loosen accuracy. " + advice + "for more rows."));
        }
    }

    private String edge() {
        return uncovered
                .map(clause -> " Also, " + clause + ", and may be cut off there.")
                .orElse("");
    }

    private static String describe(Misfit misfit) {
        if (misfit.isOfMemory()) {
            return " Its memory is too short: along fresh series, its errors can be foretold from the earlier rows or from their places. That may put the answer off by "
                    + Text.number(Math.sqrt(misfit.divergence())) + " sd or more.";
        }
        String component = misfit.slot() == Part.VALIDITY
                ? "whether a draw is valid"
                : "the summary's component " + (misfit.slot() + 1);
        return " Fresh simulations do not follow the learned density of " + component
                + ", which may put the answer off by " + Text.number(Math.sqrt(misfit.divergence())) + " sd or more.";
    }

    static String firstOf(List<String> names) {
        return names.stream().limit(NAMED).collect(Collectors.joining(", "))
                + (names.size() > NAMED ? " and " + (names.size() - NAMED) + " more" : "");
    }
}
