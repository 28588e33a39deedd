package org.epabc.internal.cli.fitting;

import java.nio.file.Path;
import org.epabc.api.InputException;
import org.epabc.internal.cli.input.OverrideFlags;
import org.epabc.internal.cli.input.PluginFlags;
import org.epabc.internal.cli.installation.SparkAddOn;
import org.epabc.internal.cli.runfile.RunFile;
import org.epabc.internal.cli.store.OutputFolder;
import org.epabc.internal.plugins.Registry;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** The arguments of every command that fits a run file. */
final class RunFlags {
    private static final int MAX_THREADS = 4096;

    @Parameters(index = "0", paramLabel = "RUN.yaml", description = "The run file.")
    Path runFile;

    @CommandLine.Option(
            names = "--out",
            paramLabel = "DIR",
            description = "Where to write (default: a folder named after the run file, beside it).")
    @Nullable
    Path out;

    @CommandLine.Option(
            names = "--threads",
            paramLabel = "N",
            description = "How many threads simulate (default: one for each core). The answer does not depend on it.")
    int threads = Runtime.getRuntime().availableProcessors();

    @Mixin
    OverrideFlags overrides;

    @Mixin
    PluginFlags plugins;

    @CommandLine.Option(names = "--refine", description = "Correct EP's answer by importance sampling.")
    boolean refine;

    @CommandLine.Option(names = "--resume", description = "Go on from the checkpoint in the output folder.")
    boolean resume;

    @CommandLine.Option(names = "--force", description = "Replace the run that the output folder holds.")
    boolean force;

    /** For the Python and R packages: the file holds a call's arguments, and the run ends with standard input. */
    @CommandLine.Option(names = "--call", hidden = true)
    boolean call;

    /** Reads and checks everything that the run names. Nothing is written. */
    PreparedRun prepare() {
        if (threads < 1 || threads > MAX_THREADS) {
            throw new InputException("--threads must be from 1 to " + MAX_THREADS + ", not " + threads + ".");
        }
        RunFile file = overrides.applyTo(call ? RunFile.readCall(runFile) : RunFile.read(runFile));
        if (refine) {
            file = file.with("refine=true", "--refine");
        }
        Registry registry = registry(file);
        try {
            return new PreparedRun(runFile, call ? file.completeCall(registry) : file, registry, threads);
        } catch (RuntimeException e) {
            registry.close();
            throw e;
        }
    }

    private Registry registry(RunFile file) {
        Registry registry = plugins.load(file.plugins());
        if (!SparkAddOn.isWanted(file, registry)) {
            return registry;
        }
        registry.close();
        SparkAddOn.require();
        return plugins.load(file.plugins());
    }

    OutputFolder.Mode mode() {
        return OutputFolder.Mode.of(resume, force);
    }

    /** The folder of {@code --out}, or else the run file's name without its extension and with this suffix. */
    Path folder(String suffix) {
        if (out != null) {
            return out;
        }
        String name = String.valueOf(runFile.getFileName());
        int dot = name.lastIndexOf('.');
        return runFile.resolveSibling((dot > 0 ? name.substring(0, dot) : name + "-out") + suffix);
    }
}
