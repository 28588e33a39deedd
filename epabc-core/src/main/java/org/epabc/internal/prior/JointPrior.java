package org.epabc.internal.prior;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.epabc.api.Range;

/**
 * The prior of the parameters that all rows share: independent laws, which constraints may cut. The working vector holds
 * the free ones in the model's order, with the levels of a parameter ({@code drift[high]}), or its population's {@code
 * boundary.mean} and {@code boundary.sd}, in that parameter's place. Immutable, and used from many threads at once.
 */
public interface JointPrior {
    /** The priors of the parameters that are not fixed, each as it is before any cut. */
    List<Free> free();

    /** Where each of the model's parameters takes its value from. */
    List<Source> sources();

    /** The formulas and the populations among the {@link #sources}. */
    List<Source.Predictor> predictors();

    /** Those of all predictors, in order. */
    default List<Effects> effects() {
        return predictors().stream()
                .flatMap(predictor -> predictor.effects().stream())
                .toList();
    }

    /** Whether the working scale is unbounded, as it is unless the family is one of positive values. */
    boolean isUnbounded();

    /** The free parameters that constraints name, rising. */
    int[] constrained();

    /** The log of the probability that the laws give to the constraints. */
    double logMass();

    /** Whether the free parameters in natural units meet the constraints. NaN stands for any value. */
    boolean admitsNatural(double[] shared);

    /** The column that names each row's group. */
    Optional<String> group();

    /**
     * The model's whole parameter vector in natural units, fixed values included, each inside its range. Where rows
     * differ in theirs, this is a typical one: that of the first levels, in the median group.
     */
    double[] toNatural(double[] working);

    /** The free parameters in natural units.  */
    default double[] freeToNatural(double[] working) {
        return IntStream.range(0, free().size())
                .mapToDouble(j -> free().get(j).toNatural(working[j]))
                .toArray();
    }

    /** Whether there are constraints. */
    boolean isCut();

    /** Whether a fit is always refined: no member of a family keeps to constraints, or follows the funnel of a population's sd. */
    default boolean needsRefinement() {
        return isCut() || !effects().isEmpty();
    }

    /** Whether a point meets the constraints. */
    boolean admits(double[] working);

    /** The normalised log density on the working scale, Jacobian included. Minus infinity outside the constraints. */
    double logDensity(double[] working);

    /** A draw on the working scale, which meets the constraints. */
    default double[] draw(RandomGenerator random) {
        double[] working = new double[free().size()];
        do {
            Arrays.setAll(working, j -> free().get(j).quantile(Math.max(random.nextDouble(), 0x1p-54)));
        } while (!admits(working));
        return working;
    }

    /** The prior of one free parameter. */
    interface Free {
        String name();

        /** The name of the working scale: {@code identity}, {@code log}, {@code probit} or {@code log-probit}. */
        String scale();

        /** The support, in natural units. */
        Range support();

        /** A monotone map, whose value stays strictly inside the support. */
        double toNatural(double working);

        double toWorking(double natural);

        /** The log of the absolute derivative of {@link #toNatural}. */
        double logJacobian(double working);

        /** The log density on the working scale, Jacobian included. */
        double logDensity(double working);

        /** The quantile on the working scale. */
        double quantile(double probability);

        /** The mean on the working scale: exact where the prior is in the family, else a finite measure of location. */
        double mean();

        /** The variance on the working scale: exact where the prior is in the family, else a finite measure of spread. */
        double variance();
    }
}
