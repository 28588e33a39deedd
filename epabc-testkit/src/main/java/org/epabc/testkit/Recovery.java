package org.epabc.testkit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.function.UnaryOperator;
import org.epabc.api.Model;
import org.epabc.api.Parameter;
import org.epabc.api.Table;
import org.epabc.internal.random.Streams;
import org.epabc.library.EpAbc;
import org.epabc.result.Result;
import org.epabc.result.Status;

/** Drives a model through the real engine, on data that the model simulates at a known parameter value. */
public final class Recovery {
    private static final double STANDARD_DEVIATIONS = 4;
    private static final double NARROWING = 0.9;

    private Recovery() {}

    /**
     * Asserts that the fit converges, that the data narrow the prior of each free parameter, and that each true value
     * lies within four posterior standard deviations of the posterior mean.
     *
     * @param theta the true value, in natural units
     * @param size how much data to simulate: rows, as a rule
     * @param setUp gives the fit its priors and any other settings
     * @return the result, for further checks
     */
    public static Result assertRecovers(Model model, double[] theta, int size, UnaryOperator<EpAbc> setUp) {
        Table data = model.simulate(theta, size, null, Streams.open(1))
                .orElseThrow(() -> new AssertionError("the model cannot simulate a data set; fit your own with EpAbc"));
        Result result = setUp.apply(EpAbc.model(model)).fit(data);
        assertEquals(Status.CONVERGED, result.status(), () -> "the fit fell short: " + result.warnings());
        List<String> names = model.parameters().stream().map(Parameter::name).toList();
        double[] priorSd = result.diagnostics().trace().get(0).sd();
        for (int j = 0; j < priorSd.length; j++) {
            Result.Marginal marginal = result.parameters().get(j);
            assertTrue(
                    Math.sqrt(result.posterior().covariance()[j][j]) < NARROWING * priorSd[j],
                    "the data say next to nothing about " + marginal.name() + "; does the simulator use it?");
            assertEquals(
                    theta[names.indexOf(marginal.name())],
                    marginal.mean(),
                    STANDARD_DEVIATIONS * marginal.sd(),
                    "the posterior mean of " + marginal.name() + "; do factors and simulate have the same law?");
        }
        return result;
    }
}
