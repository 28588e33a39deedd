package org.epabc.schedulers;

import java.util.List;
import org.epabc.api.Option;
import org.epabc.api.Plugin;
import org.epabc.api.Provider;
import org.epabc.api.Range;
import org.epabc.api.Scheduler;

/**
 * Supplies the schedulers {@code sequential}, {@code parallel} and {@code block-parallel}. Internal: it is public only
 * for {@code ServiceLoader}.
 */
public final class SchedulersPlugin implements Plugin {
    @Override
    public List<Provider<Scheduler>> schedulers() {
        return List.of(
                Provider.of("sequential", "One site at a time, in a random order.", options -> new BlockParallel(1)),
                Provider.of(
                        "parallel",
                        "All sites against the same approximation.",
                        options -> new BlockParallel(Integer.MAX_VALUE)),
                Provider.of(
                        "block-parallel",
                        "Random blocks of sites, each against the same approximation.",
                        options -> new BlockParallel(options.integer("block")),
                        Option.of("block", Option.Type.INTEGER, "The number of sites in a block.")
                                .within(Range.atLeast(1))
                                .withDefault(10)));
    }
}
