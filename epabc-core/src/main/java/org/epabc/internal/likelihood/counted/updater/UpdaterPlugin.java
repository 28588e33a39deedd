package org.epabc.internal.likelihood.counted.updater;

import java.util.List;
import org.epabc.api.Option;
import org.epabc.api.Plugin;
import org.epabc.api.Provider;
import org.epabc.api.Range;
import org.epabc.api.SiteUpdater;

/** The bundled site updaters. */
public final class UpdaterPlugin implements Plugin {
    @Override
    public List<Provider<SiteUpdater>> updaters() {
        return List.of(
                Provider.of(
                        "recycling",
                        "Reweights a pool of simulations for every site that can use it (Algorithm 8).",
                        options -> new Recycling()),
                Provider.of(
                        "rejection",
                        "Simulates afresh from the cavity for every site update (Algorithm 7).",
                        options -> new Rejection(options.has("accepted") ? options.integer("accepted") : 0),
                        Option.of(
                                        "accepted",
                                        Option.Type.INTEGER,
                                        "Acceptances for each site update; left out, as many as the accuracy needs.")
                                .within(Range.atLeast(20))
                                .optional()));
    }
}
