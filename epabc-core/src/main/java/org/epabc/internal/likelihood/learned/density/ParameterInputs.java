package org.epabc.internal.likelihood.learned.density;

import java.util.Arrays;
import java.util.List;
import org.epabc.api.Model;
import org.epabc.api.Parameter;
import org.epabc.api.Range;

/**
 * What an emulator is told about theta: each parameter on the unbounded scale of its range, and a bounded one in natural
 * units too. A likelihood is often smooth on one of those scales and flat or steep on the other.
 */
public record ParameterInputs(List<Range> ranges) {
    private static final double FARTHEST = 700;

    public static ParameterInputs of(Model model) {
        return new ParameterInputs(
                model.parameters().stream().map(Parameter::range).toList());
    }

    /** Theta by the identity, the logarithm or the logit. */
    public double[] unbounded(double[] theta) {
        double[] free = new double[theta.length];
        for (int j = 0; j < theta.length; j++) {
            Range range = ranges.get(j);
            double above = Double.isFinite(range.low()) ? theta[j] - range.low() : 1;
            double below = Double.isFinite(range.high()) ? range.high() - theta[j] : 1;
            free[j] = isBounded(range) ? Math.max(-FARTHEST, Math.min(FARTHEST, Math.log(above / below))) : theta[j];
        }
        return free;
    }

    /** The inputs for an {@link #unbounded} theta. */
    public double[] inputs(double[] free) {
        double[] inputs = Arrays.copyOf(free, 2 * free.length);
        int count = free.length;
        for (int j = 0; j < free.length; j++) {
            Range range = ranges.get(j);
            if (Double.isFinite(range.low()) && Double.isFinite(range.high())) {
                inputs[count++] = 1 / (1 + Math.exp(-free[j]));
            } else if (isBounded(range)) {
                inputs[count++] = Math.exp(Math.min(FARTHEST / 4, Double.isFinite(range.low()) ? free[j] : -free[j]));
            }
        }
        return Arrays.copyOf(inputs, count);
    }

    private static boolean isBounded(Range range) {
        return Double.isFinite(range.low()) || Double.isFinite(range.high());
    }
}
