package org.epabc.internal.cli.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.epabc.internal.cli.output.Json;
import org.epabc.internal.family.StandardNormal;
import org.epabc.internal.numerics.Spread;
import org.epabc.internal.prior.Correlations;
import org.epabc.internal.prior.Effects;
import org.epabc.internal.prior.JointPrior;
import org.epabc.internal.prior.Source;
import org.epabc.result.Result;
import org.jspecify.annotations.Nullable;

/**
 * Tells the report what each marginal of a formula or a population is. Names cannot, since they hold users' text. A
 * parameter is given by its index in the result's {@code parameters}.
 */
public final class Populations {
    private static final List<String> PERCENTS = List.of("2.5", "25", "50", "75", "97.5");

    /** Each draw of the population is met by this many evenly spaced normal scores. */
    private static final int SCORES = 64;

    private static final int MOST_DRAWS = 1000;

    /** One of the model's parameters, with those of its coefficients that are free. */
    private record Predictor(boolean formula, List<Integer> coefficients, List<Varying> effects) {}

    /** Coefficients that vary together, with those of their sds that are free. */
    private record Varying(String grouping, List<Integer> sds, List<Pair> correlations, List<Own> own) {}

    private record Pair(int parameter, String first, String second) {}

    /**
     * One coefficient in every group.
     *
     * @param first the index of the first group's value in the result's {@code groups}
     * @param labels of that group and of those that follow it
     * @param quantiles of a new group's value; null if the run has no draws
     */
    private record Own(
            String name,
            int first,
            List<String> labels,
            @Nullable Map<String, Double> quantiles) {}

    private final Result result;

    /** The result's groups come in the order of the prior's effects, and so many of them have been described. */
    private int described;

    private Populations(Result result) {
        this.result = result;
    }

    public static String json(JointPrior prior, Result result) {
        Populations populations = new Populations(result);
        List<Predictor> predictors = new ArrayList<>();
        for (Source.Predictor predictor : prior.predictors()) {
            List<Varying> varying = new ArrayList<>();
            for (Effects effects : predictor.effects()) {
                varying.add(populations.varying(effects));
            }
            boolean formula = predictor.effects().stream().allMatch(effects -> effects.population() == null);
            predictors.add(new Predictor(formula, free(predictor.coefficients()), varying));
        }
        return Json.text(predictors);
    }

    private Varying varying(Effects effects) {
        Correlations correlations = effects.correlations();
        List<Pair> pairs = new ArrayList<>();
        for (int i = 0; i < correlations.size(); i++) {
            for (int j = 0; j < i; j++) {
                pairs.add(new Pair(
                        correlations.index(i, j),
                        effects.names().get(j),
                        effects.names().get(i)));
            }
        }
        List<Own> own = new ArrayList<>();
        for (int coefficient = 0; coefficient < effects.size(); coefficient++) {
            own.add(own(effects, coefficient));
        }
        return new Varying(effects.grouping(), free(effects.sds()), pairs, own);
    }

    private Own own(Effects effects, int coefficient) {
        // A name is this opening, the group's label and a closing bracket.
        String unlabelled = effects.nameIn(coefficient, "");
        String opening = unlabelled.substring(0, unlabelled.length() - 1);
        int first = described;
        List<String> labels = result.groups().subList(first, result.groups().size()).stream()
                .map(Result.Marginal::name)
                .takeWhile(name -> name.startsWith(opening))
                .map(name -> name.substring(opening.length(), name.length() - 1))
                .toList();
        described += labels.size();
        return new Own(effects.names().get(coefficient), first, labels, ofNewGroup(effects, coefficient));
    }

    private @Nullable Map<String, Double> ofNewGroup(Effects effects, int coefficient) {
        double[][] draws = result.draws();
        if (draws.length == 0) {
            return null;
        }
        double[] scores = new double[SCORES];
        Arrays.setAll(scores, k -> StandardNormal.quantile((k + 0.5) / SCORES));
        Source sd = effects.sds().get(coefficient);
        int used = Math.min(draws.length, MOST_DRAWS);
        double[] values = new double[used * SCORES];
        Arrays.setAll(values, m -> {
            double[] shared = draws[(int) ((long) (m / SCORES) * draws.length / used)];
            return effects.shown(scores[m % SCORES] * sd.value(shared), shared);
        });
        // Sorted once, so that each quantile finds the values in order.
        Arrays.sort(values);
        Map<String, Double> quantiles = new LinkedHashMap<>();
        PERCENTS.forEach(percent -> quantiles.put(percent, Spread.quantile(values, Double.parseDouble(percent) / 100)));
        return quantiles;
    }

    private static List<Integer> free(List<Source> sources) {
        return sources.stream()
                .filter(Source.Shared.class::isInstance)
                .map(source -> ((Source.Shared) source).index())
                .toList();
    }
}
