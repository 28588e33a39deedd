package org.epabc.internal.run;

import java.util.Optional;
import org.epabc.internal.learning.TrainedLikelihood;

/**
 * The likelihood that a run starts from, if any.
 *
 * @param namesModel false where the model comes from that likelihood, and may then not be simulated
 */
public record Reuse(Optional<TrainedLikelihood> trained, boolean namesModel) {
    public static final Reuse NONE = new Reuse(Optional.empty(), true);
}
