package org.epabc.internal.checks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.epabc.api.SiteUpdater;
import org.epabc.api.Warning;
import org.epabc.internal.ep.Approximation;
import org.epabc.internal.prior.JointPrior;
import org.epabc.internal.solver.Outcome;

/**
 * Looks for skewness and heavy or light tails that the approximation misses. To first order the posterior's third and
 * fourth moments exceed the approximation's by the sum of the hybrids' excesses, which EP's last points already hold.
 */
public final class Shape {
    private static final double CLEAR_SKEWNESS = 0.4;
    private static final double CLEAR_KURTOSIS = 0.7;
    private static final double STANDARD_ERRORS = 2;

    /** The gain of the feedback that is clear, and what noise of one standard deviation can add to it. */
    private static final double CLEAR_GAIN = 1.3;

    private static final double GAIN_OF_NOISE = 2;

    private Shape() {}

    public static Optional<Warning> check(Outcome outcome, JointPrior prior) {
        Approximation q = outcome.q();
        double[] mean = q.family().mean(q.global());
        double[] sd = q.sd();
        List<String> findings = new ArrayList<>();
        for (int j = 0; j < mean.length; j++) {
            int component = j;
            ToDoubleFunction<double[]> z = x -> (x[component] - mean[component]) / sd[component];
            double skewness = excess(outcome, z, v -> v * (v * v - 3), CLEAR_SKEWNESS);
            double kurtosis = excess(outcome, z, v -> v * v * (v * v - 6) + 3, CLEAR_KURTOSIS);
            String name = prior.free().get(j).name();
            if (skewness != 0) {
                findings.add(name + " is skewed");
            } else if (kurtosis != 0) {
                findings.add(name + (kurtosis > 0 ? " has heavy tails" : " is flat-topped or has two peaks"));
            }
        }
        // Gaussian factors have no feedback, and it shows a curved ridge that the marginals hardly do.
        if (findings.isEmpty()
                && outcome.isConverged()
                && q.feedback().gain() > CLEAR_GAIN + GAIN_OF_NOISE * q.error()) {
            findings.add("it is curved or lopsided");
        }
        if (findings.isEmpty()) {
            return Optional.empty();
        }
        return Optional.of(new Warning(
                "non-gaussian",
                "The posterior is clearly not Gaussian on the working scale (" + String.join("; ", findings)
                        + "), so EP's intervals may be too narrow or misplaced.",
                "Run again with --refine."));
    }

    /** The excess of a Hermite moment, or 0 unless it is clearly beyond {@code threshold}. */
    private static double excess(
            Outcome outcome, ToDoubleFunction<double[]> z, DoubleUnaryOperator hermite, double threshold) {
        double total = 0;
        double variance = 0;
        for (SiteUpdater.Residuals part : outcome.residuals()) {
            int run = Math.max(1, part.points().length / SiteUpdater.REPLICATES);
            double[] sums = new double[(part.points().length + run - 1) / run];
            for (int m = 0; m < part.points().length; m++) {
                sums[m / run] +=
                        part.weights()[m] * part.values()[m] * hermite.applyAsDouble(z.applyAsDouble(part.points()[m]));
            }
            double average = Arrays.stream(sums).average().orElse(0);
            total += average * sums.length;
            variance += Arrays.stream(sums)
                    .map(sum -> (sum - average) * (sum - average))
                    .sum();
        }
        return Math.abs(total) > threshold + STANDARD_ERRORS * Math.sqrt(variance) ? total : 0;
    }
}
