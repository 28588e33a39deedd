package org.epabc.examples;

import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.random.RandomGenerator;
import org.epabc.api.Factor;
import org.epabc.api.Factors;
import org.epabc.api.Options;
import org.epabc.api.Parameter;
import org.epabc.api.Table;

/** A series of counts with a hidden state, which can only be drawn whole. */
abstract class HiddenCounts extends ColumnModel implements Factors.Series {
    HiddenCounts(Options options, Parameter... parameters) {
        super(options, parameters);
    }

    /** A new series, which gives one count at each call. */
    abstract DoubleSupplier start(double[] theta, RandomGenerator random);

    @Override
    final List<Factor> factors(Factors builder, Table data, int column) {
        Counts.require(data, column);
        return builder.series(this);
    }

    @Override
    public final void draw(double[] theta, double[][] covariates, RandomGenerator random, double[] rows) {
        DoubleSupplier next = start(theta, random);
        for (int step = 0; step < covariates.length; step++) {
            rows[step] = next.getAsDouble();
        }
    }

    @Override
    final double[] values(double[] theta, Template template, RandomGenerator random) {
        return template.series(start(theta, random));
    }
}
