package org.epabc.extremes;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.epabc.api.Model;
import org.epabc.api.Option;
import org.epabc.api.Plugin;
import org.epabc.api.Provider;
import org.epabc.api.SummaryStatistic;
import org.epabc.api.Table;
import org.epabc.extremes.internal.kernel.KernelChoice;
import org.epabc.extremes.internal.model.SchlatherModel;
import org.epabc.extremes.internal.summary.Madogram;

/**
 * Spatial extremes: the models {@code schlather} and {@code schlather-pairwise}, and the summary {@code madogram}.
 * Internal: it is public only for {@code ServiceLoader}.
 */
public final class ExtremesPlugin implements Plugin {
    private static final Option[] OPTIONS = {
        Option.of("stations", Option.Type.TABLE, "A table with the columns station and either x, y or lon, lat")
                .withExample(exampleStations()),
        Option.of("column", Option.Type.TEXT, "The column of maxima in a long table, if several could be meant")
                .optional(),
        Option.of("margins", Option.Type.TEXT, "How each station's values reach the unit Frechet scale")
                .oneOf("gev", "gumbel", "frechet", "ranks")
                .withDefault("gev"),
        Option.of("simulator", Option.Type.TEXT, "How fields are drawn; exact is slow, and serves as a reference")
                .oneOf("fast", "exact")
                .withDefault("fast")
    };

    /** For {@link java.util.ServiceLoader}. */
    public ExtremesPlugin() {}

    @Override
    public List<Provider<Model>> models() {
        return List.of(
                Provider.of(
                        "schlather",
                        "Schlather's max-stable process; one row for each year, one column for each station",
                        options -> new SchlatherModel(options, false),
                        OPTIONS),
                Provider.of(
                        "schlather-pairwise",
                        "The same process and data, fitted by its pairwise composite likelihood",
                        options -> new SchlatherModel(options, true),
                        OPTIONS));
    }

    @Override
    public List<Provider<SummaryStatistic.Factory>> summaries() {
        return List.of(Provider.of(
                "madogram",
                "Intercept and slope of log |F(y_j) - F(y_k)| against log distance, for unit Frechet fields",
                options -> new Madogram.Factory(KernelChoice.current().kernel())));
    }

    /** Twenty stations that spiral outwards, so that their distances vary widely. */
    private static Table exampleStations() {
        List<List<String>> rows = new ArrayList<>();
        for (int j = 1; j <= 20; j++) {
            long x = Math.round(1.6 * j * StrictMath.cos(2.4 * j));
            long y = Math.round(1.6 * j * StrictMath.sin(2.4 * j));
            rows.add(List.of("S" + j, Long.toString(x), Long.toString(y)));
        }
        return Table.ofText(
                "stations",
                List.of("station", "x", "y"),
                rows,
                IntStream.rangeClosed(2, 21).toArray());
    }
}
