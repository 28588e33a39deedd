package org.epabc.library;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.epabc.api.Factor;
import org.epabc.api.Model;
import org.epabc.api.Parameter;
import org.epabc.api.Table;
import org.jspecify.annotations.Nullable;

/** The caller's own model, which a fit uses and leaves open. */
record BorrowedModel(Model model) implements Model {
    @Override
    public List<Parameter> parameters() {
        return model.parameters();
    }

    @Override
    public Model forData(Table data) {
        return new BorrowedModel(model.forData(data));
    }

    @Override
    public List<Factor> factors(Table data, Context context) {
        return model.factors(data, context);
    }

    @Override
    public Optional<Table> simulate(double[] theta, int size, @Nullable Table like, RandomGenerator random) {
        return model.simulate(theta, size, like, random);
    }

    @Override
    public Optional<Table> predict(double[] theta, int size, @Nullable Table like, RandomGenerator random) {
        return model.predict(theta, size, like, random);
    }

    @Override
    public Optional<List<Table>> predictAll(double[][][] thetas, Table like, RandomGenerator random) {
        return model.predictAll(thetas, like, random);
    }

    @Override
    public boolean plugsInEstimates() {
        return model.plugsInEstimates();
    }

    @Override
    public List<Curve> checks(Table data, double[][] draws) {
        return model.checks(data, draws);
    }

    @Override
    public Map<String, Object> derivedQuantities(Table data, double[][] draws, RandomGenerator random) {
        return model.derivedQuantities(data, draws, random);
    }
}
