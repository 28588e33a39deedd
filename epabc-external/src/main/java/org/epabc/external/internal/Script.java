package org.epabc.external.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.epabc.api.InputException;
import org.epabc.api.Options;

/**
 * The user's script and how to start it.
 *
 * @param interpreter empty for the language's usual one
 * @param timeout in seconds
 */
record Script(Path file, Runner runner, List<String> interpreter, double timeout) {
    private static final boolean WINDOWS = System.getProperty("os.name").startsWith("Windows");

    /** What speaks the protocol on the script's behalf. */
    enum Runner {
        PYTHON,
        R,
        NONE;

        /** The resources that it is made of. The first is the one to start. */
        List<String> files() {
            return switch (this) {
                case PYTHON -> List.of("runner.py", "epabc_arguments.py", "epabc_results.py");
                case R -> List.of("runner.R", "arguments.R", "results.R");
                case NONE -> List.of();
            };
        }
    }

    static Script of(Options options) {
        Path file = options.file("script").toAbsolutePath();
        if (!Files.isRegularFile(file)) {
            throw new InputException("model.script: " + file + " is not a file. Name the script itself.");
        }
        String runner = options.text("runner");
        return new Script(
                file,
                runner.equals("auto") ? byExtension(file) : Runner.valueOf(runner.toUpperCase(Locale.ROOT)),
                options.has("interpreter") ? options.texts("interpreter") : List.of(),
                options.number("timeout"));
    }

    private static Runner byExtension(Path file) {
        String name = file.toString().toLowerCase(Locale.ROOT);
        if (name.endsWith(".py")) {
            return Runner.PYTHON;
        }
        return name.endsWith(".r") ? Runner.R : Runner.NONE;
    }

    String name() {
        return file.getFileName().toString();
    }

    /** Starts the script in its own folder, with nothing to read and with both outputs on one stream. */
    Process start(Guard guard, Map<String, String> variables) throws IOException {
        List<Path> runnerFiles = new ArrayList<>();
        for (String resource : runner.files()) {
            runnerFiles.add(guard.unpack(resource));
        }
        ProcessBuilder builder = new ProcessBuilder(command(runnerFiles))
                .directory(folder().toFile())
                .redirectErrorStream(true);
        Map<String, String> environment = builder.environment();
        environment.putAll(variables);
        // epabc fills the cores itself, and a threaded BLAS may round differently from one machine to the next.
        List.of("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")
                .forEach(name -> environment.putIfAbsent(name, "1"));
        environment.putAll(Map.of("PYTHONUNBUFFERED", "1", "PYTHONIOENCODING", "utf-8", "PYTHONHASHSEED", "0"));
        if (runner == Runner.R) {
            // An R that is killed leaves its session folder behind.
            environment.put("TMPDIR", guard.folder().toString());
            // R has no sure way to tell where the file that it runs is.
            environment.put("EPABC_RUNNER", String.valueOf(runnerFiles.get(0).getParent()));
        }
        Process process = launch(builder);
        guard.watch(process);
        process.getOutputStream().close();
        return process;
    }

    private Process launch(ProcessBuilder builder) {
        try {
            return builder.start();
        } catch (IOException e) {
            String reason = Objects.requireNonNullElse(e.getCause(), e).getMessage();
            String advice = runner == Runner.NONE && interpreter.isEmpty()
                    ? "Make it executable, or set the model's option 'interpreter' to the command that runs it."
                    : "Install it, or set the model's option 'interpreter' to its path; a command with arguments is a"
                            + " list, such as [conda, run, python].";
            throw new InputException(
                    "model.interpreter: cannot start '" + builder.command().get(0) + "' (" + reason + "). " + advice,
                    e);
        }
    }

    private List<String> command(List<Path> runnerFiles) {
        List<String> command = new ArrayList<>(interpreter.isEmpty() ? usualInterpreter() : interpreter);
        if (!command.isEmpty()
                && (command.get(0).contains("/") || command.get(0).contains("\\"))) {
            command.set(0, folder().resolve(command.get(0)).toString());
        }
        if (!runnerFiles.isEmpty()) {
            command.add(runnerFiles.get(0).toString());
        }
        command.add(file.toString());
        return command;
    }

    private List<String> usualInterpreter() {
        return switch (runner) {
            case PYTHON -> List.of(WINDOWS ? "python" : "python3");
            case R -> List.of("Rscript");
            case NONE -> List.of();
        };
    }

    private Path folder() {
        return Objects.requireNonNull(file.getParent());
    }
}
