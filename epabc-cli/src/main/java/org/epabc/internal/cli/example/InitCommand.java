package org.epabc.internal.cli.example;

import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.epabc.api.InputException;
import org.epabc.internal.cli.console.Console;
import org.epabc.internal.cli.console.ExitCode;
import org.epabc.internal.cli.input.InputFiles;
import org.epabc.internal.cli.input.PluginFlags;
import org.epabc.internal.cli.runfile.RunFile;
import org.epabc.internal.plugins.Kind;
import org.epabc.internal.plugins.Registry;
import org.epabc.internal.run.Choice;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        name = "init",
        description = "Write a run that works at once, or a starter for a model of your own.",
        sortOptions = false,
        footer = {"", "Examples: epabc init ar1 demo", "          epabc init python my-model"})
public final class InitCommand implements Callable<Integer> {
    private static final int MAX_GROUPS = 1000;

    private final Console console;

    @Parameters(
            index = "0",
            paramLabel = "MODEL",
            description = "A model's name, or a starter's: java, python, r, python-series or r-series.")
    String name;

    @Parameters(
            index = "1",
            arity = "0..1",
            paramLabel = "DIR",
            description = "Where to write (default: a folder named after MODEL). No file is replaced.")
    @Nullable
    Path directory;

    @CommandLine.Option(
            names = "--set",
            paramLabel = "model.OPTION=VALUE",
            description = "Set an option of the model. May be repeated.")
    List<String> assignments = new ArrayList<>();

    @CommandLine.Option(
            names = "--groups",
            paramLabel = "N",
            description = "Draw N groups, and let the model's first parameter vary among them.")
    @Nullable
    Integer groups;

    @Mixin
    PluginFlags plugins;

    public InitCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() {
        Optional<Starter> starter = Starter.of(name);
        if (starter.isPresent() && !(assignments.isEmpty() && plugins.paths.isEmpty())) {
            throw new InputException("a starter takes neither --set nor --plugin. Edit its run.yaml afterwards.");
        }
        if (groups != null && starter.isPresent()) {
            throw new InputException(
                    "a starter has no groups. Add 'group: COLUMN' to its run.yaml afterwards, as 'epabc describe prior' shows.");
        }
        if (groups != null && (groups < 2 || groups > MAX_GROUPS)) {
            throw new InputException("--groups must be from 2 to " + MAX_GROUPS + ", not " + groups + ".");
        }
        Map<String, String> files = starter.map(Starter::files).orElseGet(this::example);
        Path folder = directory == null ? Path.of(name) : directory;
        for (String file : files.keySet()) {
            if (Files.exists(folder.resolve(file), LinkOption.NOFOLLOW_LINKS)) {
                throw new InputException(
                        folder.resolve(file) + " exists already. Name another folder after " + name + ".");
            }
        }
        files.forEach((file, text) -> {
            NewFiles.write(folder.resolve(file), text);
            console.out().println("Wrote " + folder.resolve(file));
        });
        if (starter.isEmpty() && !files.containsKey(Example.DATA_FILE)) {
            console.out()
                    .println("This model cannot simulate, so put your data in " + folder.resolve(Example.DATA_FILE));
        }
        if (files.containsKey("pom.xml")) {
            console.out().println("Build it: mvn -f " + quoted(folder) + " package");
        }
        console.out().println("Run it: " + program() + " run " + quoted(folder.resolve(Example.RUN_FILE)));
        return ExitCode.OK;
    }

    private Map<String, String> example() {
        RunFile file = RunFile.naming(Kind.MODEL, name);
        for (String assignment : assignments) {
            if (!assignment.startsWith("model.")) {
                throw new InputException("--set " + assignment + ": init sets only the model's options, as in"
                        + " --set model.OPTION=VALUE. Edit the other keys in run.yaml afterwards.");
            }
            file = file.with(assignment, "--set " + assignment);
        }
        try (Registry registry = plugins.load(List.of())) {
            Choice choice = file.choice(Kind.MODEL, registry);
            return Example.of(
                            choice,
                            registry,
                            new InputFiles(file.tableFormat()),
                            file.settings().seed(),
                            groups == null ? 0 : groups)
                    .files(plugins.paths);
        }
    }

    /** A checkout's launcher is seldom on the PATH. */
    private static String program() {
        String launcher = System.getenv("EPABC_LAUNCHER");
        if (launcher == null) {
            return "epabc";
        }
        return Path.of(launcher).equals(Path.of("epabc").toAbsolutePath()) ? "./epabc" : quoted(Path.of(launcher));
    }

    private static String quoted(Path path) {
        String text = path.toString();
        return text.matches("(?U)[\\w./\\\\:+-]+") ? text : "'" + text.replace("'", "'\\''") + "'";
    }
}
