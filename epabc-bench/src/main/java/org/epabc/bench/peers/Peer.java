package org.epabc.bench.peers;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.epabc.bench.harness.Timed;

/** A script of ours that drives a peer, and the interpreter that runs it. */
record Peer(String interpreter, String script) {
    /** The scripts end with this code when they cannot find their package. */
    private static final int NOT_INSTALLED = 77;

    /** Runs the script, or gives nothing if the interpreter or the package is not installed. */
    Optional<Timed> run(List<String> arguments) throws IOException {
        Path file = Files.createTempFile("peer", script);
        try (InputStream source = Objects.requireNonNull(Peer.class.getResourceAsStream(script))) {
            Files.write(file, source.readAllBytes());
            ProcessBuilder command = new ProcessBuilder(interpreter, file.toString());
            command.command().addAll(arguments);
            // A threaded BLAS only slows matrices this small.
            command.environment().putIfAbsent("OPENBLAS_NUM_THREADS", "1");
            return Optional.of(Timed.run(command, NOT_INSTALLED)).filter(timed -> timed.exitCode() == 0);
        } catch (UncheckedIOException cannotStart) {
            System.out.println(cannotStart.getMessage());
            return Optional.empty();
        } finally {
            Files.delete(file);
        }
    }
}
