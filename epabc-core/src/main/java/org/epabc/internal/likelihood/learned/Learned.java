package org.epabc.internal.likelihood.learned;

import java.util.List;
import java.util.Optional;
import org.epabc.api.Model;
import org.epabc.internal.checks.Predictive;
import org.epabc.internal.refine.Mixture;
import org.epabc.internal.solver.Solution;
import org.epabc.result.Status;

/**
 * What learning the likelihood arrived at. EP's ending does not decide its status, since the answer is the refined one.
 *
 * @param proposal a mixture near the posterior, for the refinement; none if no likelihood was learned
 * @param accuracy what the refinement's own error may be
 * @param errors what the learning adds to the error of each mean, on the working scale
 * @param fits whether the density fits fresh draws, and its simulations cover the posterior
 */
public record Learned(
        Solution solution,
        Status status,
        Optional<Mixture> proposal,
        double accuracy,
        double[] errors,
        double evidenceError,
        boolean fits,
        Predictive predictive,
        List<Model.Curve> curves) {}
