package org.epabc.examples;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epabc.api.Factor;
import org.epabc.api.Factors;
import org.epabc.api.InputException;
import org.epabc.api.Levels;
import org.epabc.api.Model;
import org.epabc.api.Option;
import org.epabc.api.Options;
import org.epabc.api.Parameter;
import org.epabc.api.Range;
import org.epabc.api.Table;
import org.jspecify.annotations.Nullable;

/** {@code y_i ~ N(intercept + x_i'b, sd^2)}. A covariate of labels has a coefficient for each level but its first. */
final class Regression implements Model {
    static final Option RESPONSE =
            Option.of("response", Option.Type.TEXT, "The column to explain").withDefault("y");
    static final Option COVARIATES = Option.of(
                    "covariates", Option.Type.TEXTS, "The explanatory columns; each gives its name to a coefficient")
            .withDefault(List.of("x"));

    /** A fit has no room for more free parameters. */
    private static final int MOST_LEVELS = 30;

    private final String response;
    private final List<String> covariates;
    private final Map<String, Levels> labels;

    Regression(Options options) {
        response = options.text(RESPONSE.name());
        covariates = options.texts(COVARIATES.name());
        labels = Map.of();
        Set<String> seen = new HashSet<>(Set.of(response.strip()));
        for (String name : covariates) {
            if (name.equals("intercept") || name.equals("sd")) {
                throw new InputException("regression: the covariate '" + name
                        + "' has the name of another parameter. Rename that column.");
            }
            if (!seen.add(name.strip())) {
                throw repeated(name);
            }
        }
    }

    private Regression(Regression declared, Map<String, Levels> labels) {
        response = declared.response;
        covariates = declared.covariates;
        this.labels = labels;
    }

    @Override
    public Model forData(Table data) {
        Map<String, Levels> found = new HashMap<>();
        covariates.stream()
                .filter(name -> Levels.areText(data, name))
                .forEach(name -> found.put(name, levels(data, name)));
        return new Regression(this, found);
    }

    @Override
    public List<Parameter> parameters() {
        List<Parameter> parameters = new ArrayList<>();
        parameters.add(Parameter.of("intercept", Range.REAL, "The mean response where every covariate is 0"));
        covariates.forEach(name -> parameters.addAll(coefficients(name)));
        parameters.add(Parameter.of("sd", Range.POSITIVE, "The standard deviation of the errors"));
        return List.copyOf(parameters);
    }

    @Override
    public List<Factor> factors(Table data, Context context) {
        double[][] design = design(data);
        return Factors.of(data, context, response)
                .withDensity(row ->
                        (theta, y) -> Normal.logDensity(y[0], mean(theta, design[row]), theta[design[row].length + 1]))
                .conditional(row -> design[row], x -> theta -> Normal.sampler(mean(theta, x), theta[x.length + 1]));
    }

    /** With no table to imitate, the covariates are standard normal. */
    @Override
    public Optional<Table> simulate(double[] theta, int size, @Nullable Table like, RandomGenerator random) {
        Table table = like == null ? noise(size, random) : like;
        // A row with a missing covariate has no factor, so any value will do for its response.
        double[] values = Arrays.stream(design(table))
                .mapToDouble(x -> Arrays.stream(x).anyMatch(Double::isNaN)
                        ? 0
                        : mean(theta, x) + theta[x.length + 1] * random.nextGaussian())
                .toArray();
        return Optional.of(Template.of(table, response).filled(values));
    }

    private List<Parameter> coefficients(String covariate) {
        Levels levels = labels.get(covariate);
        if (levels == null) {
            return List.of(Parameter.of(covariate, Range.REAL, "The coefficient of " + covariate));
        }
        String first = levels.names().get(0);
        return levels.names().stream()
                .skip(1)
                .map(level -> Parameter.of(
                        covariate + "[" + level + "]", Range.REAL, "The mean at " + level + ", less that at " + first))
                .toList();
    }

    private static Levels levels(Table data, String covariate) {
        Levels levels = Levels.of(data, covariate);
        int count = levels.names().size();
        if (count < 2 || count > MOST_LEVELS) {
            throw new InputException(data.source() + ", column '" + covariate + "': it holds "
                    + (count < 2
                            ? "the one label '" + levels.names().get(0) + "', so there is nothing to contrast. Leave it"
                                    + " out of the covariates."
                            : count + " different labels, such as '"
                                    + levels.names().get(0) + "', which is too many"
                                    + " levels for a coefficient each. If they are measurements, write them as bare"
                                    + " numbers. If they name subjects or sites, use 'group: " + covariate + "'."));
        }
        return levels;
    }

    private Table noise(int size, RandomGenerator random) {
        double[][] rows = new double[size][covariates.size() + 1];
        for (double[] row : rows) {
            Arrays.setAll(row, j -> random.nextGaussian());
        }
        return Table.ofRows(
                Stream.concat(Stream.of(response), covariates.stream()).toList(), rows);
    }

    private double[][] design(Table data) {
        // Names match columns in any letter case, so two names may still mean one column.
        Set<Integer> seen = new HashSet<>(Set.of(data.column(response)));
        List<double[]> columns = new ArrayList<>();
        for (String name : covariates) {
            if (!seen.add(data.column(name))) {
                throw repeated(name);
            }
            Levels levels = labels.get(name);
            columns.addAll(levels == null ? List.of(data.numbers(data.column(name))) : indicators(data, levels));
        }
        return IntStream.range(0, data.rows())
                .mapToObj(row ->
                        columns.stream().mapToDouble(column -> column[row]).toArray())
                .toArray(double[][]::new);
    }

    private static List<double[]> indicators(Table data, Levels levels) {
        int[] found = levels.in(data);
        return IntStream.range(1, levels.names().size())
                .mapToObj(level -> Arrays.stream(found)
                        .mapToDouble(k -> k < 0 ? Double.NaN : k == level ? 1 : 0)
                        .toArray())
                .toList();
    }

    private static double mean(double[] theta, double[] x) {
        double mean = theta[0];
        for (int j = 0; j < x.length; j++) {
            mean += theta[j + 1] * x[j];
        }
        return mean;
    }

    private static InputException repeated(String name) {
        return new InputException("regression: the column '" + name
                + "' is named twice among 'response' and 'covariates'. Name each column once.");
    }
}
