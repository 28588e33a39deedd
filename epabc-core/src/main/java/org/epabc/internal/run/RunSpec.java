package org.epabc.internal.run;

import java.util.Map;
import org.epabc.internal.prior.PriorSpec;
import org.jspecify.annotations.Nullable;

/**
 * The components that a run names.
 *
 * @param summary null for the model's own
 * @param emulator null where the run cannot learn
 * @param trained the path of the likelihood to start from, or null
 */
public record RunSpec(
        Choice model,
        PriorSpec prior,
        @Nullable Choice summary,
        Choice family,
        Choice scheduler,
        Choice updater,
        Choice executor,
        int threads,
        @Nullable Choice emulator,
        @Nullable String trained) {
    /** In place of the model, for a run that takes it from its trained likelihood. */
    public static final Choice NO_MODEL = Choice.of("");

    /** A run with one prior for each parameter, such as {@code normal(0, 1)}, and no groups, constraints or emulator. */
    public RunSpec(
            Choice model,
            Map<String, String> prior,
            @Nullable Choice summary,
            Choice family,
            Choice scheduler,
            Choice updater,
            Choice executor,
            int threads) {
        this(model, PriorSpec.of(prior), summary, family, scheduler, updater, executor, threads, null, null);
    }
}
