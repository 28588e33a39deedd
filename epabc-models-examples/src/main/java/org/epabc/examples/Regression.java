package org.epabc.examples;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.epabc.api.Factor;
import org.epabc.api.Factors;
import org.epabc.api.InputException;
import org.epabc.api.Model;
import org.epabc.api.Option;
import org.epabc.api.Options;
import org.epabc.api.Parameter;
import org.epabc.api.Range;
import org.epabc.api.Table;
import org.jspecify.annotations.Nullable;

/** {@code y_i ~ N(intercept + x_i'b, sd^2)}. */
final class Regression implements Model {
    static final Option RESPONSE =
            Option.of("response", Option.Type.TEXT, "The column to explain").withDefault("y");
    static final Option COVARIATES = Option.of(
                    "covariates", Option.Type.TEXTS, "The explanatory columns; each gives its name to a coefficient")
            .withDefault(List.of("x"));

    private final String response;
    private final List<String> covariates;

    Regression(Options options) {
        response = options.text(RESPONSE.name());
        covariates = options.texts(COVARIATES.name());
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

    @Override
    public List<Parameter> parameters() {
        List<Parameter> parameters = new ArrayList<>();
        parameters.add(Parameter.of("intercept", Range.REAL, "The mean response where every covariate is 0"));
        covariates.forEach(name -> parameters.add(Parameter.of(name, Range.REAL, "The coefficient of " + name)));
        parameters.add(Parameter.of("sd", Range.POSITIVE, "The standard deviation of the errors"));
        return List.copyOf(parameters);
    }

    @Override
    public List<Factor> factors(Table data, Context context) {
        double[][] design = design(data);
        return Factors.of(data, context, response)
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
        double[][] design = new double[data.rows()][covariates.size()];
        for (int j = 0; j < covariates.size(); j++) {
            int column = data.column(covariates.get(j));
            if (!seen.add(column)) {
                throw repeated(covariates.get(j));
            }
            for (int row = 0; row < design.length; row++) {
                design[row][j] = data.number(row, column);
            }
        }
        return design;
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
