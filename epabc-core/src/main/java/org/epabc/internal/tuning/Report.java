package org.epabc.internal.tuning;

import java.util.Optional;
import org.epabc.internal.ep.Pass;

/**
 * What the tuning is told of a pass.
 *
 * @param error the Monte Carlo error of the approximation after it, in posterior standard deviations
 * @param gain the largest factor by which feedback between the sites amplifies an error
 * @param amplified whether that factor is large enough to matter
 * @param recycled whether a repeated pass would get the same estimates
 * @param renewed whether the pass brought in new draws
 * @param unmatched whether a site was put off for want of acceptances
 * @param spent what has run out, if anything has
 */
public record Report(
        Pass pass,
        double error,
        double gain,
        boolean amplified,
        boolean recycled,
        boolean renewed,
        boolean unmatched,
        Optional<Ending> spent) {
    Policy policy() {
        return recycled ? Policy.RECYCLED : Policy.INDEPENDENT;
    }
}
