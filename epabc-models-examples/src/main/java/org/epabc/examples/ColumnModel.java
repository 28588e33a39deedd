package org.epabc.examples;

import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.epabc.api.Factor;
import org.epabc.api.Factors;
import org.epabc.api.Model;
import org.epabc.api.Options;
import org.epabc.api.Parameter;
import org.epabc.api.Table;
import org.jspecify.annotations.Nullable;

/** A model of one column of numbers, which the option {@code column} names. */
abstract class ColumnModel implements Model {
    private final Options options;
    private final List<Parameter> parameters;

    ColumnModel(Options options, Parameter... parameters) {
        this.options = options;
        this.parameters = List.of(parameters);
    }

    /** The factors of {@code data}, from a builder that is set to the column. */
    abstract List<Factor> factors(Factors builder, Table data, int column);

    /** One value from the joint law for each row of the template. */
    abstract double[] values(double[] theta, Template template, RandomGenerator random);

    @Override
    public final List<Parameter> parameters() {
        return parameters;
    }

    @Override
    public final List<Factor> factors(Table data, Context context) {
        String name = Factors.column(data, options);
        return factors(Factors.of(data, context, name), data, data.column(name));
    }

    @Override
    public final Optional<Table> simulate(double[] theta, int size, @Nullable Table like, RandomGenerator random) {
        String option = Factors.COLUMN.name();
        Template template = like == null
                ? Template.blank(size, options.has(option) ? options.text(option) : "y")
                : Template.of(like, Factors.column(like, options));
        return Optional.of(template.filled(values(theta, template, random)));
    }
}
