package org.epabc.internal.run;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The components that a run names.
 *
 * @param prior each parameter's prior as written, such as {@code normal(0, 1)}
 * @param summary null for the model's own
 */
public record RunSpec(
        Choice model,
        Map<String, String> prior,
        @Nullable Choice summary,
        Choice family,
        Choice scheduler,
        Choice updater,
        Choice executor,
        int threads) {}
