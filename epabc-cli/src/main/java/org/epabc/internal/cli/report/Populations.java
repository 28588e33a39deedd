package org.epabc.internal.cli.report;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.epabc.internal.cli.output.Json;
import org.epabc.internal.family.StandardNormal;
import org.epabc.internal.numerics.Spread;
import org.epabc.internal.prior.Population;
import org.epabc.result.Result;

/** What the report shows of each parameter that varies by group, beside the groups' own values. */
public final class Populations {
    private static final List<String> PERCENTS = List.of("2.5", "25", "50", "75", "97.5");

    /** Each draw of the population is met by this many evenly spaced normal scores. */
    private static final int SCORES = 64;

    private static final int MOST_DRAWS = 1000;

    /** The quantiles are those of a new group's value, in natural units. */
    private record Shown(String name, Map<String, Double> quantiles) {}

    private Populations() {}

    public static String json(List<Population> populations, Result result) {
        return Json.text(populations.stream()
                .map(population -> shown(population, result.draws()))
                .toList());
    }

    private static Shown shown(Population population, double[][] draws) {
        double[] values = new double[Math.min(draws.length, MOST_DRAWS) * SCORES];
        Arrays.setAll(
                values, m -> population.at(draws[m / SCORES], StandardNormal.quantile((m % SCORES + 0.5) / SCORES)));
        Map<String, Double> quantiles = new LinkedHashMap<>();
        PERCENTS.forEach(percent -> quantiles.put(percent, Spread.quantile(values, Double.parseDouble(percent) / 100)));
        return new Shown(population.name(), quantiles);
    }
}
