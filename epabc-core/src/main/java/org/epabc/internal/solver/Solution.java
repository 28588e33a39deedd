package org.epabc.internal.solver;

import java.util.List;
import java.util.function.Function;
import org.epabc.api.Warning;

/**
 * What a method of estimating the factors arrived at.
 *
 * @param shortfall why that is less than was asked, where the method knows more than EP's ending tells
 * @param caveats the method's other warnings, given the predictive spread of each site's summary
 */
public record Solution(
        Outcome outcome, Tolerance tolerance, List<Warning> shortfall, Function<double[][], List<Warning>> caveats) {
    /**
     * For the result: how near a simulation had to come to the data.
     *
     * @param scales what each component of a summary was divided by; empty without scaling
     */
    public record Tolerance(double value, String reason, double[] scales) {}
}
