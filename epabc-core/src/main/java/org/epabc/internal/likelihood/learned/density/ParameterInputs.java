package org.epabc.internal.likelihood.learned.density;

import java.util.Arrays;
import org.epabc.api.Model;
import org.epabc.api.Range;
import org.epabc.internal.prior.JointPrior;
import org.epabc.internal.prior.Source;

/**
 * What an emulator is told about theta: each parameter on the unbounded scale of its range, and a bounded one in natural
 * units too. A likelihood is often smooth on one of those scales and flat or steep on the other.
 */
public record ParameterInputs(Range[] ranges) {
    private static final double FARTHEST = 700;

    /** A parameter that is declared real is taken as positive where its prior says so, since it is then often a scale. */
    public static ParameterInputs of(Model model, JointPrior prior) {
        Range[] ranges = new Range[model.parameters().size()];
        Arrays.setAll(ranges, j -> {
            Range declared = model.parameters().get(j).range();
            return !isBounded(declared) && isPositive(prior.sources().get(j), prior) ? Range.POSITIVE : declared;
        });
        return new ParameterInputs(ranges);
    }

    private static boolean isPositive(Source source, JointPrior prior) {
        return source instanceof Source.ByLevel by
                ? by.each().stream().allMatch(each -> isPositive(each, prior))
                : source instanceof Source.Shared shared
                        && prior.free().get(shared.index()).support().low() == 0;
    }

    /** Theta by the identity, the logarithm or the logit. */
    public double[] unbounded(double[] theta) {
        double[] free = new double[theta.length];
        for (int j = 0; j < theta.length; j++) {
            Range range = ranges[j];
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
            Range range = ranges[j];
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
