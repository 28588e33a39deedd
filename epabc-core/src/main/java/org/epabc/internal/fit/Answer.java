package org.epabc.internal.fit;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import org.epabc.api.Model;
import org.epabc.internal.adjustment.Adjustable;
import org.epabc.internal.correction.Corrected;
import org.epabc.internal.ep.Approximation;
import org.epabc.internal.family.StandardNormal;
import org.epabc.internal.numerics.Vectors;
import org.epabc.internal.prior.JointPrior;
import org.epabc.internal.solver.Solution;
import org.epabc.result.Diagnostics;
import org.epabc.result.Result;

/**
 * What the steps of a fit found, on the working scale.
 *
 * @param correction reliable or not, if one was tried
 * @param effects draws of the groups' own values, which go with the first {@code draws}
 * @param learningErrors what the learning adds to the error of each mean, in posterior standard deviations
 * @param basis nothing where no posterior was found
 */
record Answer(
        Approximate ep,
        Optional<Corrected> correction,
        double[][] draws,
        double[][] effects,
        double[] learningErrors,
        Evidence evidence,
        Solution.Tolerance tolerance,
        List<Diagnostics.Site> sites,
        double failures,
        List<Model.Curve> curves,
        Optional<Adjustable> adjustable,
        Map<String, Object> notes,
        Optional<Checking.Basis> basis) {
    static final int DRAWS = 4000;

    /** EP's answer, with the quantile function of each parameter. */
    record Approximate(Result.Posterior moments, IntFunction<DoubleUnaryOperator> quantiles) {
        static Approximate of(Approximation q) {
            return new Approximate(
                    new Result.Posterior(q.mean(), q.covariance(), q.errors()),
                    j -> q.family().quantiles(q.global(), j).andThen(x -> q.origin()[j] + x));
        }

        static Approximate gaussian(Result.Posterior moments) {
            return new Approximate(
                    moments,
                    j -> p -> moments.mean()[j] + Math.sqrt(moments.covariance()[j][j]) * StandardNormal.quantile(p));
        }
    }

    record Evidence(double log, double error) {}

    Optional<Corrected> refined() {
        return correction.filter(Corrected::isReliable);
    }

    /** The best moments that the fit has. */
    Result.Posterior best() {
        return refined().map(Corrected::moments).orElse(ep.moments());
    }

    /** The marginals that users read: the refined ones where there are any. */
    List<Result.Marginal> marginals(JointPrior prior) {
        return refined()
                .map(refined -> Marginals.of(prior, refined.sample()))
                .orElseGet(() -> Marginals.of(prior, ep.quantiles()));
    }

    /** Adds the error of the learning. */
    Result.Posterior withLearning(Result.Posterior posterior) {
        double[] errors = posterior.monteCarloError().clone();
        double[] sd = Vectors.sds(best().covariance());
        for (int j = 0; j < learningErrors.length; j++) {
            errors[j] = Math.hypot(Double.isNaN(errors[j]) ? 0 : errors[j], learningErrors[j] * sd[j]);
        }
        return new Result.Posterior(posterior.mean(), posterior.covariance(), errors);
    }
}
