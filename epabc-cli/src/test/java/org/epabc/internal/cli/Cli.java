package org.epabc.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.epabc.internal.cli.console.Console;
import org.epabc.internal.cli.console.ExitCode;

/** What a user sees of one command. Arguments may be paths or numbers as well as texts. */
public record Cli(int code, String out, String err) {
    /** Runs a command in this JVM. */
    public static Cli run(Object... arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int code = Commands.execute(new Console(texts(arguments), new PrintWriter(out), new PrintWriter(err), false));
        return new Cli(code, out.toString(), err.toString());
    }

    /** A command for a fresh JVM, not yet started. Its run is too short to repay the optimising compiler. */
    public static ProcessBuilder process(List<String> jvmOptions, Object... arguments) {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(List.of("-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-XX:-UsePerfData"));
        command.addAll(List.of("-cp", System.getProperty("java.class.path")));
        command.addAll(jvmOptions);
        command.add(Main.class.getName());
        command.addAll(texts(arguments));
        return new ProcessBuilder(command);
    }

    /** Runs a process to its end, with its output in files of the folder. */
    public static Cli finish(ProcessBuilder command, Path folder) throws IOException, InterruptedException {
        Path out = Files.createTempFile(folder, "out", ".txt");
        Path err = Files.createTempFile(folder, "err", ".txt");
        Process process =
                command.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
        try {
            assertThat(process.waitFor(5, TimeUnit.MINUTES))
                    .as("the process ends")
                    .isTrue();
        } finally {
            process.destroyForcibly();
        }
        return new Cli(process.exitValue(), Files.readString(out), Files.readString(err));
    }

    /** Asserts exit code 0. */
    public Cli succeeded() {
        assertThat(code).as(err).isEqualTo(ExitCode.OK);
        return this;
    }

    /** Asserts exit code 2, no result, and a message of one line with all these parts. */
    public void refused(String... parts) {
        assertThat(code).as(err).isEqualTo(ExitCode.BAD_INPUT);
        assertThat(out).isEmpty();
        assertThat(err).startsWith("epabc: ").hasLineCount(1).contains(parts);
    }

    private static List<String> texts(Object[] arguments) {
        return Arrays.stream(arguments).map(String::valueOf).toList();
    }
}
