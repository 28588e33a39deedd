package org.epabc.extremes;

import java.util.List;
import org.epabc.api.Model;
import org.epabc.api.Option;
import org.epabc.api.Plugin;
import org.epabc.api.Provider;
import org.epabc.api.SummaryStatistic;

/** Spatial extremes: the models {@code schlather} and {@code schlather-pairwise}, and the summary {@code madogram}. */
public final class ExtremesPlugin implements Plugin {
    private static final Option[] OPTIONS = {
        Option.of("stations", Option.Type.TABLE, "a table with the columns station and either x, y or lon, lat"),
        Option.of("margins", Option.Type.TEXT, "how each station's values reach the unit Frechet scale")
                .oneOf("gev", "gumbel", "frechet", "ranks")
                .withDefault("gev"),
        Option.of("simulator", Option.Type.TEXT, "how fields are drawn; exact is slow, and serves as a reference")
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
                        "the same process and data, fitted by its pairwise composite likelihood",
                        options -> new SchlatherModel(options, true),
                        OPTIONS));
    }

    @Override
    public List<Provider<SummaryStatistic.Factory>> summaries() {
        return List.of(Provider.of(
                "madogram",
                "intercept and slope of log |F(y_j) - F(y_k)| against log distance, for unit Frechet fields",
                options -> new Madogram.Factory(KernelChoice.current().kernel())));
    }
}
