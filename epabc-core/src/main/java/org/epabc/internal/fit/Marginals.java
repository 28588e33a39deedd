package org.epabc.internal.fit;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.epabc.internal.family.StandardNormal;
import org.epabc.internal.mixture.WeightedSample;
import org.epabc.internal.numerics.Vectors;
import org.epabc.internal.numerics.Weights;
import org.epabc.internal.prior.JointPrior;
import org.epabc.result.Diagnostics;
import org.epabc.result.Result;

/** Marginal posteriors in natural units. */
public final class Marginals {
    private static final List<String> PERCENTS = List.of("2.5", "25", "50", "75", "97.5");

    /** Integrals and densities are taken over this many normal scores each way, in steps of {@link #STEP}. */
    private static final double REACH = 7.5;

    private static final double STEP = 0.05;
    private static final int GRID = 121;
    private static final double GRID_SDS = 4.5;

    private Marginals() {}

    /** The marginals of EP's approximation. */
    static List<Result.Marginal> of(JointPrior prior, IntFunction<DoubleUnaryOperator> quantiles) {
        return each(prior, j -> marginal(prior.free().get(j), quantiles.apply(j)));
    }

    /** The marginals of a Gaussian on the working scale. */
    public static List<Result.Marginal> ofGaussian(JointPrior prior, double[] mean, double[][] covariance) {
        return each(
                prior,
                j -> marginal(
                        prior.free().get(j), p -> mean[j] + Math.sqrt(covariance[j][j]) * StandardNormal.quantile(p)));
    }

    /** The marginals of weighted points of the working scale. */
    static List<Result.Marginal> of(JointPrior prior, WeightedSample sample) {
        return each(prior, j -> {
            JointPrior.Free free = prior.free().get(j);
            double[] values = Arrays.stream(sample.points())
                    .mapToDouble(point -> free.toNatural(point[j]))
                    .toArray();
            return summarise(free, values, sample.weights(), sample.quantiles(j));
        });
    }

    /** The marginal of equally weighted draws in natural units. */
    static Result.Marginal ofDraws(String name, String scale, double[] values) {
        double[] equal = new double[values.length];
        Arrays.fill(equal, 1.0 / values.length);
        double[] sorted = Arrays.stream(values).sorted().toArray();
        return summarise(name, scale, values, equal, p -> sorted[(int) (p * sorted.length)]);
    }

    /** The same for a derived quantity. It is all NaN unless every draw is a number, since the others are no sample of it. */
    static Result.Marginal ofDerived(String name, double[] values) {
        boolean defined = values.length > 0 && Arrays.stream(values).allMatch(Double::isFinite);
        return ofDraws(name, "identity", defined ? values : new double[] {Double.NaN});
    }

    /** The prior and EP's posterior on a grid that covers EP's answer and the given others. */
    static List<Diagnostics.Density> densities(
            JointPrior prior, IntFunction<DoubleUnaryOperator> quantiles, List<Result.Posterior> others) {
        return each(prior, j -> {
            JointPrior.Free free = prior.free().get(j);
            DoubleUnaryOperator quantile = quantiles.apply(j);
            double low = quantile.applyAsDouble(StandardNormal.cdf(-GRID_SDS));
            double high = quantile.applyAsDouble(StandardNormal.cdf(GRID_SDS));
            for (Result.Posterior other : others) {
                double reach = GRID_SDS * Math.sqrt(other.covariance()[j][j]);
                low = Math.max(
                        Math.min(low, other.mean()[j] - reach),
                        prior.isUnbounded() ? Double.NEGATIVE_INFINITY : low / 2);
                high = Math.max(high, other.mean()[j] + reach);
            }
            double first = low;
            double step = (high - low) / (GRID - 1);
            double[] working =
                    IntStream.range(0, GRID).mapToDouble(k -> first + k * step).toArray();
            DoubleUnaryOperator density = density(quantile);
            return new Diagnostics.Density(
                    free.name(),
                    working,
                    Arrays.stream(working).map(free::toNatural).toArray(),
                    Arrays.stream(working)
                            .map(w -> Math.exp(free.logDensity(w) - free.logJacobian(w)))
                            .toArray(),
                    Arrays.stream(working)
                            .map(w -> density.applyAsDouble(w) * Math.exp(-free.logJacobian(w)))
                            .toArray());
        });
    }

    private static <T> List<T> each(JointPrior prior, IntFunction<T> function) {
        return IntStream.range(0, prior.free().size()).mapToObj(function).toList();
    }

    /** The trapezoid rule over normal scores, which is exact to rounding for a smooth quantile function. */
    private static Result.Marginal marginal(JointPrior.Free prior, DoubleUnaryOperator quantile) {
        double[] scores = scores();
        double[] values = Arrays.stream(scores)
                .map(StandardNormal::cdf)
                .map(quantile)
                .map(prior::toNatural)
                .toArray();
        return summarise(
                prior,
                values,
                Weights.of(Arrays.stream(scores).map(z -> -z * z / 2).toArray()).normalised(),
                quantile);
    }

    private static Result.Marginal summarise(
            JointPrior.Free prior, double[] values, double[] weights, DoubleUnaryOperator quantile) {
        return summarise(prior.name(), prior.scale(), values, weights, quantile.andThen(prior::toNatural));
    }

    private static Result.Marginal summarise(
            String name, String scale, double[] values, double[] weights, DoubleUnaryOperator quantile) {
        double mean = Vectors.dot(values, weights);
        double variance = Vectors.dot(
                Arrays.stream(values).map(x -> (x - mean) * (x - mean)).toArray(), weights);
        // The map to natural units may be decreasing, so the symmetric levels are sorted afterwards.
        double[] levels = PERCENTS.stream()
                .mapToDouble(percent -> Double.parseDouble(percent) / 100)
                .map(quantile)
                .sorted()
                .toArray();
        Map<String, Double> quantiles = new LinkedHashMap<>();
        IntStream.range(0, levels.length).forEach(k -> quantiles.put(PERCENTS.get(k), levels[k]));
        return new Result.Marginal(name, scale, mean, Math.sqrt(variance), Collections.unmodifiableMap(quantiles));
    }

    /** The density that belongs to a quantile function, through the slope of the normal score. */
    private static DoubleUnaryOperator density(DoubleUnaryOperator quantile) {
        double[] scores = scores();
        double[] x =
                Arrays.stream(scores).map(StandardNormal::cdf).map(quantile).toArray();
        return w -> {
            int found = Arrays.binarySearch(x, w);
            int k = found >= 0 ? found : -found - 2;
            if (k < 0 || k >= x.length - 1) {
                return 0;
            }
            double slope = STEP / (x[k + 1] - x[k]);
            double z = scores[k] + slope * (w - x[k]);
            return slope * Math.exp(-z * z / 2) / Math.sqrt(2 * Math.PI);
        };
    }

    private static double[] scores() {
        return IntStream.rangeClosed(0, (int) Math.round(2 * REACH / STEP))
                .mapToDouble(k -> k * STEP - REACH)
                .toArray();
    }
}
