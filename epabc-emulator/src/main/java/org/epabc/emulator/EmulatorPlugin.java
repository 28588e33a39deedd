package org.epabc.emulator;

import java.util.List;
import java.util.OptionalInt;
import org.epabc.api.Emulator;
import org.epabc.api.Option;
import org.epabc.api.Options;
import org.epabc.api.Plugin;
import org.epabc.api.Provider;
import org.epabc.api.Range;

/** Supplies the emulator {@code network}. Internal: it is public only for {@code ServiceLoader}. */
public final class EmulatorPlugin implements Plugin {
    @Override
    public int apiVersion() {
        return 2;
    }

    @Override
    public List<Provider<Emulator>> emulators() {
        return List.of(Provider.of(
                "network",
                "A regression, and a mixture density network for what that leaves unexplained.",
                options ->
                        new NetworkEmulator(given(options, "units"), given(options, "parts"), given(options, "cells")),
                Option.of("units", Option.Type.INTEGER, "The width of the hidden layers; left out, it grows as needed.")
                        .within(Range.closed(1, 512))
                        .optional(),
                Option.of("parts", Option.Type.INTEGER, "The parts of the mixture; left out, they grow as needed.")
                        .within(Range.closed(1, 64))
                        .optional(),
                Option.of(
                                "cells",
                                Option.Type.INTEGER,
                                "The size of the memory of a whole series; left out, it grows as needed.")
                        .within(Range.closed(0, 256))
                        .optional()));
    }

    private static OptionalInt given(Options options, String name) {
        return options.has(name) ? OptionalInt.of(options.integer(name)) : OptionalInt.empty();
    }
}
