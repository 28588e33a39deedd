package org.epabc.internal.calibration;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.epabc.api.Warning;
import org.epabc.result.Status;

/** Keeps what the fits of a calibration gave, and judges it. */
final class Ledger {
    /** How often calibrated answers are called miscalibrated, over all parameters together. */
    private static final double FALSE_ALARMS = 0.01;

    private static final int FEWEST_TO_PASS = 50;
    private static final double MOST_LOST = 0.05;

    private final List<String> parameters;
    private final Map<String, List<double[]>> ranks = new LinkedHashMap<>();
    private final List<Findings.Failure> failures = new ArrayList<>();
    private final Map<String, Warning> firstWarnings = new LinkedHashMap<>();
    private final Map<String, Integer> warningCounts = new HashMap<>();
    private int fitted;
    private int shortOfTarget;

    Ledger(List<String> parameters) {
        this.parameters = parameters;
    }

    void fitted(Status status, List<Warning> warnings) {
        fitted++;
        shortOfTarget += status == Status.CONVERGED ? 0 : 1;
        warnings.forEach(warning -> firstWarnings.putIfAbsent(warning.code(), warning));
        warnings.stream().map(Warning::code).distinct().forEach(code -> warningCounts.merge(code, 1, Integer::sum));
    }

    /** Records one fit's rank for each parameter. */
    void ranked(String answer, double[] values) {
        ranks.computeIfAbsent(answer, name -> new ArrayList<>()).add(values);
    }

    void failed(Findings.Failure failure) {
        failures.add(failure);
    }

    Findings findings(long simulations) {
        List<Findings.Answer> answers = new ArrayList<>();
        ranks.forEach((name, rows) -> answers.add(judge(name, rows)));
        Optional<Findings.Answer> shown = answers.stream().reduce((first, second) -> second);
        return new Findings(
                shown.map(Findings.Answer::verdict).orElse(Verdict.INCONCLUSIVE),
                shown.map(this::message).orElse("No data set could be fitted, so nothing was measured."),
                datasets(),
                fitted,
                shortOfTarget,
                failures.size(),
                List.copyOf(failures),
                simulations,
                answers,
                warnings());
    }

    private int datasets() {
        return fitted + failures.size();
    }

    private boolean lostTooMany(int count) {
        return datasets() - count > MOST_LOST * datasets();
    }

    private Findings.Answer judge(String name, List<double[]> rows) {
        Verdict otherwise =
                rows.size() < FEWEST_TO_PASS || lostTooMany(rows.size()) ? Verdict.INCONCLUSIVE : Verdict.CALIBRATED;
        List<Findings.Marginal> marginals = IntStream.range(0, parameters.size())
                .mapToObj(
                        j -> new Ranks(rows.stream().mapToDouble(row -> row[j]).toArray())
                                .judge(parameters.get(j), FALSE_ALARMS / parameters.size(), otherwise))
                .toList();
        boolean rejected = marginals.stream().anyMatch(marginal -> marginal.verdict() == Verdict.MISCALIBRATED);
        return new Findings.Answer(name, rejected ? Verdict.MISCALIBRATED : otherwise, rows.size(), marginals);
    }

    private String message(Findings.Answer answer) {
        int count = answer.count();
        String loss = (datasets() - count) + " of " + datasets()
                + " data sets gave no such answer, and the ranks of the rest need not be uniform.";
        return switch (answer.verdict()) {
            case CALIBRATED ->
                "Over " + count + " data sets, the true values fall where the answers say they should. A bias below "
                        + String.format(Locale.ROOT, "%.2f", 4 / Math.sqrt(count))
                        + " posterior sds could have gone unseen.";
            case MISCALIBRATED ->
                "Over " + count + " data sets, the answers are "
                        + answer.parameters().stream()
                                .filter(marginal -> marginal.verdict() == Verdict.MISCALIBRATED)
                                .map(marginal -> marginal.finding() + " for " + marginal.name())
                                .collect(Collectors.joining(", "))
                        + ". "
                        + (lostTooMany(count)
                                ? loss
                                : "The usual causes are a wide epsilon, a posterior that is not Gaussian (try"
                                        + " --refine) and a composite likelihood that is not adjusted.");
            case INCONCLUSIVE ->
                lostTooMany(count)
                        ? loss + " See the warnings."
                        : "Only " + count + " data sets were fitted. A pass needs at least " + FEWEST_TO_PASS + ".";
        };
    }

    private List<Warning> warnings() {
        List<Warning> warnings = new ArrayList<>();
        if (!failures.isEmpty()) {
            warnings.add(new Warning(
                    "failed-fits",
                    failures.size() + " of " + datasets() + " data sets could not be simulated or fitted, and have no"
                            + " rank. The first was number " + failures.get(0).dataset() + ": "
                            + failures.get(0).message(),
                    "calibration.json lists each one. Narrow the prior to values at which the model works."));
        }
        if (shortOfTarget > 0) {
            warnings.add(new Warning(
                    "short-fits",
                    shortOfTarget + " of " + fitted + " fits did not converge. Their answers are ranked with the rest.",
                    "Raise the budget, which holds for each fit, or narrow the prior."));
        }
        firstWarnings.forEach((code, first) -> warnings.add(new Warning(
                code,
                warningCounts.get(code) + " of " + fitted + " fits gave this warning. The first: " + first.message(),
                first.advice())));
        return warnings;
    }
}
