package org.epabc.internal.cli.input;

import java.util.ArrayList;
import java.util.List;
import org.epabc.internal.cli.runfile.RunFile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** The flags that override keys of a run file. */
public final class OverrideFlags {
    @CommandLine.Option(names = "--seed", paramLabel = "N", description = "The seed of all randomness (default: 1).")
    @Nullable
    String seed;

    @CommandLine.Option(
            names = "--set",
            paramLabel = "KEY=VALUE",
            description = "Set a key of the run file, with dots for nesting. May be repeated.")
    List<String> assignments = new ArrayList<>();

    public RunFile applyTo(RunFile original) {
        RunFile file = original;
        for (String assignment : assignments) {
            file = file.with(assignment, "--set " + assignment);
        }
        return seed == null ? file : file.with("seed=" + seed, "--seed " + seed);
    }
}
