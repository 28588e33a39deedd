package org.epabc.bench.harness;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.CancellationException;

/** A process that has run to its end, with its wall time and its standard output. */
public record Timed(double seconds, int exitCode, String output) {
    /** Runs the process. Its standard error is shown only if it ends with a code that is neither 0 nor tolerated. */
    public static Timed run(ProcessBuilder command, int... tolerated) {
        try {
            Path errors = Files.createTempFile("epabc-bench", ".log");
            try {
                Timed timed = clock(command.redirectError(errors.toFile()));
                if (timed.exitCode != 0 && Arrays.stream(tolerated).noneMatch(code -> code == timed.exitCode)) {
                    throw new IllegalStateException(command.command().get(0) + " ended with code " + timed.exitCode
                            + ":\n" + Files.readString(errors));
                }
                return timed;
            } finally {
                Files.delete(errors);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException("the benchmark was interrupted");
        }
    }

    private static Timed clock(ProcessBuilder command) throws IOException, InterruptedException {
        long start = System.nanoTime();
        Process process = command.start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        int exitCode = process.waitFor();
        return new Timed(1e-9 * (double) (System.nanoTime() - start), exitCode, output);
    }
}
