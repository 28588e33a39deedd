package org.epabc.examples;

import java.util.List;
import java.util.random.RandomGenerator;
import org.epabc.api.Factor;
import org.epabc.api.Factors;
import org.epabc.api.Options;
import org.epabc.api.Parameter;
import org.epabc.api.Simulator;
import org.epabc.api.Table;

/** A column of independent draws from one law. */
abstract class IidModel extends ColumnModel {
    private final Simulator law;

    IidModel(Options options, Simulator law, Parameter... parameters) {
        super(options, parameters);
        this.law = law;
    }

    @Override
    List<Factor> factors(Factors builder, Table data, int column) {
        return builder.iid(law);
    }

    @Override
    final double[] values(double[] theta, Template template, RandomGenerator random) {
        return template.iid(law.at(theta), random);
    }
}
