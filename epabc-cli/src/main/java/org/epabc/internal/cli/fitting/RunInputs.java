package org.epabc.internal.cli.fitting;

import java.nio.file.Path;
import java.util.function.UnaryOperator;
import org.epabc.api.InputException;
import org.epabc.internal.cli.input.OverrideFlags;
import org.epabc.internal.cli.input.PluginFlags;
import org.epabc.internal.cli.installation.SparkAddOn;
import org.epabc.internal.cli.runfile.RunFile;
import org.epabc.internal.plugins.Registry;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** The arguments of every command that simulates for a run file. */
final class RunInputs {
    private static final int MAX_THREADS = 4096;

    @Parameters(index = "0", paramLabel = "RUN.yaml", description = "The run file.")
    Path runFile;

    @CommandLine.Option(
            names = "--threads",
            paramLabel = "N",
            description = "How many threads simulate (default: one for each core). The answer does not depend on it.")
    int threads = Runtime.getRuntime().availableProcessors();

    @Mixin
    OverrideFlags overrides;

    @Mixin
    PluginFlags plugins;

    /** For the Python and R packages: the file holds a call's arguments, and the run ends with standard input. */
    @CommandLine.Option(names = "--call", hidden = true)
    boolean call;

    /** Reads and checks everything that the run names. Nothing is written. */
    PreparedRun prepare(UnaryOperator<RunFile> change) {
        if (threads < 1 || threads > MAX_THREADS) {
            throw new InputException("--threads must be from 1 to " + MAX_THREADS + ", not " + threads + ".");
        }
        RunFile file = change.apply(overrides.applyTo(call ? RunFile.readCall(runFile) : RunFile.read(runFile)));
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
}
