package org.epabc.extremes;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epabc.api.Model;
import org.epabc.api.Option;
import org.epabc.api.Options;
import org.epabc.api.Plugin;
import org.epabc.api.Provider;
import org.epabc.api.SummaryStatistic;
import org.epabc.api.Table;
import org.epabc.extremes.internal.kernel.KernelChoice;
import org.epabc.extremes.internal.model.MaxStableModel;
import org.epabc.extremes.internal.network.CorrelationFamily;
import org.epabc.extremes.internal.process.BrownResnick;
import org.epabc.extremes.internal.process.ExtremalT;
import org.epabc.extremes.internal.process.MaxStableProcess;
import org.epabc.extremes.internal.process.Schlather;
import org.epabc.extremes.internal.summary.BinnedMadogram;
import org.epabc.extremes.internal.summary.Madogram;

/**
 * Spatial extremes: three max-stable processes, the pairwise twin of each, and their summaries. Internal: it is public
 * only for {@code ServiceLoader}.
 */
public final class ExtremesPlugin implements Plugin {
    private static final List<Option> SHARED = List.of(
            Option.of("stations", Option.Type.TABLE, "A table with the columns station and either x, y or lon, lat")
                    .withExample(exampleStations()),
            Option.of("column", Option.Type.TEXT, "The column of maxima in a long table, if several could be meant")
                    .optional(),
            Option.of("margins", Option.Type.TEXT, "How each station's values reach the unit Frechet scale")
                    .oneOf("gev", "gumbel", "frechet", "ranks")
                    .withDefault("gev"),
            Option.of("location", Option.Type.TEXT, "A formula for the GEV location, such as 1 + x + y + height + year")
                    .optional(),
            Option.of("scale", Option.Type.TEXT, "A formula for the GEV scale; 1 if only another is given")
                    .optional(),
            Option.of("shape", Option.Type.TEXT, "A formula for the GEV shape; 1 if only another is given")
                    .optional(),
            Option.of(
                            "return-periods",
                            Option.Type.TEXTS,
                            "The years for which return levels and joint risks are given")
                    .withDefault(List.of("10", "50", "100")));
    private static final Option CORRELATION = Option.of(
                    "correlation", Option.Type.TEXT, "The correlation function of the Gaussian field")
            .oneOf("matern", "powered-exponential", "cauchy")
            .withDefault("matern");
    private static final Option SIMULATOR = Option.of(
                    "simulator", Option.Type.TEXT, "How fields are drawn; exact is slow, and serves as a reference")
            .oneOf("fast", "exact")
            .withDefault("fast");

    /** For {@link java.util.ServiceLoader}. */
    public ExtremesPlugin() {}

    @Override
    public List<Provider<Model>> models() {
        return Stream.of(
                        twins(
                                "schlather",
                                "Schlather's max-stable process",
                                options -> new Schlather(
                                        correlation(options),
                                        options.text("simulator").equals("exact")),
                                CORRELATION,
                                SIMULATOR),
                        twins("brown-resnick", "The Brown-Resnick max-stable process", options -> new BrownResnick()),
                        twins(
                                "extremal-t",
                                "The extremal-t max-stable process",
                                options -> new ExtremalT(correlation(options)),
                                CORRELATION))
                .flatMap(List::stream)
                .toList();
    }

    @Override
    public List<Provider<SummaryStatistic.Factory>> summaries() {
        return List.of(
                Provider.of(
                        "madogram",
                        "Intercept and slope of log |F(y_j) - F(y_k)| against log distance, for unit Frechet fields",
                        options -> new Madogram.Factory(KernelChoice.current().kernel())),
                Provider.of(
                        "binned-madogram",
                        "A unit Frechet field's strength, and its madogram in bins of distance",
                        options -> new BinnedMadogram.Factory(
                                KernelChoice.current().kernel())));
    }

    /** A process's model by simulation, and its model by the pairwise likelihood. */
    private static List<Provider<Model>> twins(
            String name, String title, Function<Options, MaxStableProcess> process, Option... own) {
        Option[] all = Stream.concat(SHARED.stream(), Stream.of(own)).toArray(Option[]::new);
        return List.of(
                Provider.of(
                        name,
                        title + ", for yearly maxima at a set of stations",
                        options -> new MaxStableModel(process.apply(options), options, false),
                        all),
                Provider.of(
                        name + "-pairwise",
                        title + ", fitted by its pairwise composite likelihood",
                        options -> new MaxStableModel(process.apply(options), options, true),
                        all));
    }

    private static CorrelationFamily correlation(Options options) {
        return options.has("correlation")
                ? CorrelationFamily.named(options.text("correlation"))
                : CorrelationFamily.MATERN;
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
