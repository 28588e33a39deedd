package org.epabc.external.internal;

import java.util.Map;
import java.util.TreeMap;
import org.epabc.api.Model;
import org.epabc.api.Table;
import org.epabc.testkit.ModelContract;
import org.epabc.testkit.Provided;

/** A model in Python is held to the same contract as one in Java. */
class PythonContractTest extends ModelContract {
    @Override
    protected Model model() {
        return Provided.model(
                "external",
                Map.of(
                        "script",
                        "../examples/python-normal/model.py",
                        "parameters",
                        new TreeMap<>(Map.of("mean", "real", "sd", "positive")),
                        "interpreter",
                        Language.PYTHON.interpreter()));
    }

    @Override
    protected double[] theta() {
        return new double[] {1, 2};
    }

    @Override
    protected Table data() {
        return Table.ofColumn("y", 0.5, 1.5, 3);
    }
}
