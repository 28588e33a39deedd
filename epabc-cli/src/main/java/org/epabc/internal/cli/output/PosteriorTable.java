package org.epabc.internal.cli.output;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epabc.result.Checks;
import org.epabc.result.Forecast;
import org.epabc.result.Result;
import org.jspecify.annotations.Nullable;

/** The answer as standard output shows it. Equal runs give equal text. */
public final class PosteriorTable {
    private static final List<String> QUANTILES = List.of("2.5", "25", "50", "75", "97.5");

    /** The reason of a run that has a simulator, and was told to take the model's density instead. */
    private static final String ASKED_FOR = "It was asked for.";

    private static final int MOST_FORECASTS = 24;

    private PosteriorTable() {}

    public static String of(Result result) {
        List<List<String>> rows = new ArrayList<>();
        rows.add(header("parameter"));
        Result.Adjusted adjusted = result.adjusted();
        (adjusted == null ? result.parameters() : adjusted.parameters()).forEach(marginal -> rows.add(row(marginal)));
        (adjusted == null ? result.derived() : adjusted.derived()).forEach(marginal -> rows.add(row(marginal)));
        return title(result) + "\n\n" + Columns.align(rows, "", 1) + "\n" + forecast(result.forecast())
                + Columns.align(facts(result), "", 2);
    }

    private static List<String> header(String first) {
        return Stream.concat(Stream.of(first, "mean", "sd"), QUANTILES.stream().map(level -> level + "%"))
                .toList();
    }

    private static String forecast(@Nullable Forecast forecast) {
        if (forecast == null) {
            return "";
        }
        List<List<String>> rows = new ArrayList<>(List.of(header("forecast")));
        forecast.values().stream()
                .limit(MOST_FORECASTS)
                .forEach(value -> rows.add(row(new Result.Marginal(
                        ForecastFiles.name(value), "", value.mean(), value.sd(), value.quantiles()))));
        return Columns.align(rows, "", 1)
                + (forecast.values().size() > MOST_FORECASTS ? "The rest is in result.json.\n" : "") + "\n";
    }

    private static String title(Result result) {
        if (result.adjusted() != null) {
            return "Adjusted posterior (sandwich adjustment "
                    + (result.evidence().composite() ? "of the composite likelihood)" : "of the likelihood)");
        }
        String composite = result.evidence().composite() ? ", composite likelihood, unadjusted" : "";
        if (result.refined() == null) {
            return "Posterior (EP's approximation" + composite + ")";
        }
        // Importance sampling that is reliable has a Pareto k, and Markov chains have none.
        Result.Refinement refinement = result.refinement();
        boolean chains = refinement != null && Double.isNaN(refinement.paretoK());
        return "Refined posterior (EP corrected by " + (chains ? "Markov chains" : "importance sampling") + composite
                + ")";
    }

    private static List<String> row(Result.Marginal marginal) {
        // A heavy tail inflates the sd, and would round the quartiles together.
        double quartiles = quantile(marginal, "75") - quantile(marginal, "25");
        double spread = marginal.sd() < quartiles || !(quartiles > 0) ? marginal.sd() : quartiles;
        List<String> row = new ArrayList<>();
        row.add(marginal.name());
        row.add(Digits.against(marginal.mean(), marginal.sd()));
        row.add(Digits.significant(marginal.sd(), 3));
        QUANTILES.forEach(level -> row.add(Digits.against(quantile(marginal, level), spread)));
        return row;
    }

    private static double quantile(Result.Marginal marginal, String level) {
        return marginal.quantiles().getOrDefault(level, Double.NaN);
    }

    private static List<List<String>> facts(Result result) {
        List<List<String>> facts = new ArrayList<>();
        facts.add(List.of("status", result.status().toString()));
        double error = largestError(result.refined() == null ? result.posterior() : result.refined());
        facts.add(List.of(
                "Monte Carlo error",
                Double.isFinite(error) ? Digits.significant(error, 2) + " posterior sd" : "unknown"));
        facts.add(List.of("log evidence", evidence(result.evidence())));
        Optional.ofNullable(result.checks())
                .map(Checks::loo)
                .ifPresent(loo -> facts.add(List.of("elpd (" + loo.kind() + ")", elpd(loo))));
        Result.Method method = result.method();
        boolean learned = method.likelihood().equals("learned");
        if (learned || (method.likelihood().equals("known") && method.reason().equals(ASKED_FOR))) {
            facts.add(List.of("likelihood", method.likelihood()));
        }
        if (learned ? result.epsilon() > 0 : !Double.isNaN(result.epsilon())) {
            boolean biased = result.warnings().stream()
                    .anyMatch(warning -> warning.code().startsWith("epsilon-"));
            String note = biased ? " (its bias is not in the Monte Carlo error)" : "";
            facts.add(List.of("epsilon", Digits.brief(result.epsilon(), 4) + note));
        }
        if (!result.groups().isEmpty()) {
            facts.add(List.of(
                    "groups' own values", Digits.count(result.groups().size()) + ", in result.json and groups.csv"));
        }
        facts.add(List.of("passes", Digits.count(result.passes())));
        facts.add(List.of("simulations", Digits.count(result.simulations())));
        return facts;
    }

    private static double largestError(Result.Posterior posterior) {
        return IntStream.range(0, posterior.mean().length)
                .mapToDouble(j ->
                        posterior.monteCarloError()[j] / Math.sqrt(posterior.covariance()[j][j]))
                .max()
                .orElse(Double.NaN);
    }

    private static String elpd(Checks.Loo loo) {
        if (!Double.isFinite(loo.elpd())) {
            return "unknown";
        }
        return String.format(Locale.ROOT, "%.1f", loo.elpd())
                + (Double.isFinite(loo.se()) ? ", se " + Digits.significant(loo.se(), 2) : "")
                + (loo.unreliable() == 0
                        ? ""
                        : " (" + Digits.count(loo.unreliable()) + " of " + Digits.count(loo.pointwise().length)
                                + " terms unreliable)");
    }

    private static String evidence(Result.Evidence evidence) {
        if (!Double.isFinite(evidence.log())) {
            return "unknown";
        }
        String error = Double.isFinite(evidence.error()) ? " +/- " + Digits.significant(evidence.error(), 2) : "";
        return Digits.against(evidence.log(), 1) + error;
    }
}
