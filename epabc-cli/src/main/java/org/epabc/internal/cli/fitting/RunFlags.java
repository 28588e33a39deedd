package org.epabc.internal.cli.fitting;

import java.nio.file.Path;
import org.epabc.internal.cli.store.OutputFolder;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;

/** The arguments of every command that fits a run file. */
final class RunFlags {
    @CommandLine.Option(
            names = "--out",
            paramLabel = "DIR",
            description = "Where to write (default: a folder named after the run file, beside it).")
    @Nullable
    Path out;

    @Mixin
    RunInputs inputs;

    @CommandLine.Option(
            names = "--refine",
            description = "Correct EP's answer, where the run would not do so by itself.")
    boolean refine;

    @CommandLine.Option(names = "--resume", description = "Go on from the checkpoint in the output folder.")
    boolean resume;

    @CommandLine.Option(names = "--force", description = "Replace the run that the output folder holds.")
    boolean force;

    /** Reads and checks everything that the run names. Nothing is written. */
    PreparedRun prepare() {
        return inputs.prepare(file -> refine ? file.with("refine=true", "--refine") : file);
    }

    OutputFolder.Mode mode() {
        return OutputFolder.Mode.of(resume, force);
    }

    /** The folder of {@code --out}, or else the run file's name without its extension and with this suffix. */
    Path folder(String suffix) {
        if (out != null) {
            return out;
        }
        String name = String.valueOf(inputs.runFile.getFileName());
        int dot = name.lastIndexOf('.');
        return inputs.runFile.resolveSibling((dot > 0 ? name.substring(0, dot) : name + "-out") + suffix);
    }
}
