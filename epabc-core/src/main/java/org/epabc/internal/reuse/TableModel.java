package org.epabc.internal.reuse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epabc.api.InputException;
import org.epabc.api.Levels;
import org.epabc.api.Model;
import org.epabc.api.Option;
import org.epabc.api.Options;
import org.epabc.api.Parameter;
import org.epabc.api.Provider;
import org.epabc.api.Range;
import org.epabc.api.Table;
import org.epabc.internal.learning.Schema;
import org.epabc.internal.learning.coding.Condition;
import org.epabc.internal.learning.coding.Draws;
import org.epabc.internal.text.Numbers;
import org.epabc.internal.text.Suggestions;

/** Simulations that were made elsewhere: a row for each, with its parameters, its covariates and what it gave. */
public final class TableModel extends ColumnsModel {
    private static final int FEWEST_ROWS = 200;
    private static final Pattern INTERVAL = Pattern.compile("[(\\[]([^,]+),([^,]+)[)\\]]");

    private final Table simulations;
    private final Schema.Columns columns;

    private TableModel(Table simulations, List<Parameter> parameters, Schema.Columns columns) {
        super(parameters, columns, false);
        this.simulations = simulations;
        this.columns = columns;
    }

    public static Provider<Model> provider() {
        return Provider.of(
                "table",
                "Simulations that were made elsewhere, one in each row of a table.",
                TableModel::of,
                Option.of(
                        "simulations",
                        Option.Type.TABLE,
                        "A column for each parameter, covariate and column of the data"),
                Option.of(
                        "parameters",
                        Option.Type.MAP,
                        "Each parameter's range: real, positive, probability or an interval such as \"(0, 2)\""),
                Option.of("covariates", Option.Type.TEXTS, "The columns that a row is drawn under")
                        .optional(),
                Option.of(
                                "columns",
                                Option.Type.TEXTS,
                                "The columns to fit; left out, all other columns of the simulations")
                        .optional());
    }

    private static TableModel of(Options options) {
        Table table = options.table("simulations");
        List<Parameter> parameters = options.map("parameters").entrySet().stream()
                .map(entry -> Parameter.of(entry.getKey(), range(entry.getKey(), entry.getValue()), ""))
                .toList();
        List<String> covariates = options.has("covariates") ? options.texts("covariates") : List.of();
        Set<Integer> taken = Stream.concat(parameters.stream().map(Parameter::name), covariates.stream())
                .map(table::column)
                .collect(Collectors.toSet());
        List<String> observed = options.has("columns")
                ? options.texts("columns")
                : table.columns().stream()
                        .filter(name -> !name.isBlank() && !taken.contains(table.column(name)))
                        .toList();
        if (observed.isEmpty() || table.rows() < FEWEST_ROWS) {
            throw new InputException("model.simulations: " + table.source()
                    + (observed.isEmpty()
                            ? " has no column beside the parameters and the covariates. Add what each simulation gave."
                            : " has " + table.rows()
                                    + " rows, and a likelihood takes thousands. Make more simulations."));
        }
        return new TableModel(
                table,
                parameters,
                new Schema.Columns(
                        observed,
                        covariates.stream()
                                .flatMap(name -> features(table, name))
                                .toList()));
    }

    /** The simulations, each under a condition of its own kind. */
    public record Simulated(int width, List<Condition> conditions, List<Draws> draws) {}

    /** Refuses a table in which a parameter or a covariate is missing or out of range. */
    public Simulated simulated() {
        double[][] features = values(simulations, columns.features());
        int[] observed =
                columns.observed().stream().mapToInt(simulations::column).toArray();
        int[] slots = IntStream.range(0, observed.length).toArray();
        int[] ofParameters = parameters().stream()
                .map(Parameter::name)
                .mapToInt(simulations::column)
                .toArray();
        Map<Object, Integer> labels = new HashMap<>();
        List<Condition> conditions = new ArrayList<>();
        List<Draws> draws = new ArrayList<>();
        for (int row = 0; row < simulations.rows(); row++) {
            int at = row;
            double[] given = condition(features, columns.features(), row);
            IntStream.range(0, given.length)
                    .filter(j -> Double.isNaN(given[j]))
                    .findFirst()
                    .ifPresent(j -> {
                        throw simulations.refuse(
                                at,
                                simulations.column(columns.features().get(j).column()),
                                "is a missing covariate. Give it, or delete the row");
                    });
            Condition condition = new Condition(given, slots, given);
            int label = labels.computeIfAbsent(
                    condition.key(), unused -> conditions.add(condition) ? conditions.size() - 1 : -1);
            double[] summary = Arrays.stream(observed)
                    .mapToDouble(column -> simulations.number(at, column))
                    .toArray();
            if (Arrays.stream(summary).anyMatch(Double::isNaN)) {
                Arrays.fill(summary, Double.NaN);
            }
            draws.add(new Draws(
                    label,
                    IntStream.range(0, ofParameters.length)
                            .mapToDouble(j -> value(
                                    at, ofParameters[j], parameters().get(j).range()))
                            .toArray(),
                    summary));
        }
        return new Simulated(observed.length, conditions, draws);
    }

    private double value(int row, int column, Range range) {
        double value = simulations.number(row, column);
        if (!range.contains(value)) {
            throw simulations.refuse(
                    row,
                    column,
                    "is not in the parameter's range, " + range + ". Mend the row, or the range under 'parameters'");
        }
        return value;
    }

    private static Stream<Schema.Feature> features(Table table, String column) {
        List<String> labels =
                Levels.areText(table, column) ? Levels.of(table, column).names() : List.of();
        return labels.isEmpty()
                ? Stream.of(new Schema.Feature(column, 0, labels))
                : labels.stream()
                        .skip(labels.size() > 1 ? 1 : 0)
                        .map(label -> Schema.Feature.ofLabel(column, label, labels));
    }

    private static Range range(String name, String text) {
        Matcher interval = INTERVAL.matcher(text.strip());
        if (interval.matches()) {
            double low = Numbers.parse(interval.group(1))
                    .orElse(interval.group(1).strip().equals("-inf") ? Double.NEGATIVE_INFINITY : Double.NaN);
            double high = Numbers.parse(interval.group(2))
                    .orElse(interval.group(2).strip().equals("inf") ? Double.POSITIVE_INFINITY : Double.NaN);
            if (low < high) {
                return Range.closed(low, high);
            }
        }
        return switch (text.strip()) {
            case "real" -> Range.REAL;
            case "positive" -> Range.POSITIVE;
            case "probability" -> Range.closed(0, 1);
            default ->
                throw new InputException(
                        "model.parameters: " + Suggestions.quote(text) + " is no range for " + Suggestions.quote(name)
                                + ". Write real, positive, probability, or an interval such as \"(0, 2)\".");
        };
    }
}
