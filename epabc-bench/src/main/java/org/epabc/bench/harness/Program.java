package org.epabc.bench.harness;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.epabc.api.InputException;

/** The installed program, built from this checkout, with a scratch folder for its inputs and results. */
public final class Program implements AutoCloseable {
    private static final int FELL_SHORT = 3;
    private static final String GNU_TIME = "/usr/bin/time";

    private final Path launcher;
    private final Path scratch;

    /** One whole process of {@code epabc run}, and its {@code result.json}. */
    public record Run(double seconds, JsonNode result) {
        public long simulations() {
            return result.required("simulations").asLong();
        }

        /** The refined posterior where there is one, and otherwise EP's. */
        public JsonNode answer() {
            return result.required(result.has("refined") ? "refined" : "posterior");
        }

        public String status() {
            return result.required("status").asText();
        }
    }

    /** Builds the program if need be, and runs it once, since the first run records the class-data archive. */
    public Program() throws IOException {
        Path root = Path.of(System.getProperty("bench.root", "."));
        Timed.run(new ProcessBuilder(root.resolve("epabc").toString(), "--version"));
        launcher = root.resolve("target/launcher/epabc/bin/epabc");
        scratch = Files.createTempDirectory("epabc-bench");
        Timed.run(command("run", "--help"));
    }

    public Path file(String name) {
        return scratch.resolve(name);
    }

    public ProcessBuilder command(String... arguments) {
        ProcessBuilder command = new ProcessBuilder(launcher.toString());
        command.command().addAll(List.of(arguments));
        return command;
    }

    /** Times {@code epabc run} with the user's arguments and further flags. */
    public Run run(List<String> arguments, String... flags) throws IOException {
        ProcessBuilder command = command("run");
        command.command().addAll(arguments);
        command.command().addAll(List.of(flags));
        return run(command);
    }

    /** Times a command that ends in the arguments of {@code epabc run}. */
    public Run run(ProcessBuilder command) throws IOException {
        Path out = Files.createTempDirectory(scratch, "run");
        command.command().addAll(List.of("--out", out.toString()));
        double seconds = Timed.run(command, FELL_SHORT).seconds();
        return new Run(
                seconds, new ObjectMapper().readTree(out.resolve("result.json").toFile()));
    }

    /** The same, with the CPU time of all its processes in place of the wall time. */
    public Run metered(ProcessBuilder command) throws IOException {
        if (!Files.isExecutable(Path.of(GNU_TIME))) {
            throw new InputException("this benchmark needs GNU time.");
        }
        Path times = file("times");
        command.command().addAll(0, List.of(GNU_TIME, "-q", "-f", "%U %S", "-o", times.toString()));
        JsonNode result = run(command).result();
        return new Run(
                Arrays.stream(Files.readString(times).strip().split(" ", -1))
                        .mapToDouble(Double::parseDouble)
                        .sum(),
                result);
    }

    @Override
    public void close() throws IOException {
        try (Stream<Path> files = Files.walk(scratch)) {
            for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(file);
            }
        }
    }
}
