package org.epabc.library;

import java.util.List;
import java.util.function.BiFunction;
import org.epabc.api.Factor;
import org.epabc.api.Model;
import org.epabc.api.Parameter;
import org.epabc.api.Range;
import org.epabc.api.Table;

/** A model without declarations, whose parameters are those that have priors. */
record LambdaModel(List<String> names, BiFunction<Table, Model.Context, List<Factor>> build) implements Model {
    @Override
    public List<Parameter> parameters() {
        return names.stream().map(name -> Parameter.of(name, Range.REAL, "")).toList();
    }

    @Override
    public List<Factor> factors(Table data, Context context) {
        return build.apply(data, context);
    }
}
