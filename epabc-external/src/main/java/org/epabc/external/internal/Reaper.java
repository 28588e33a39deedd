package org.epabc.external.internal;

import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Semaphore;

/**
 * A process of its own, which reads process ids and ends those processes when its input closes. That happens however
 * epabc ends, SIGKILL included, and needs no help from a script that hangs. It runs from this one class file, so it may
 * use only the JDK, and have no nested class or lambda.
 */
final class Reaper implements Runnable {
    private final Semaphore finished = new Semaphore(0);

    private Reaper() {}

    public static void main(String[] arguments) throws IOException {
        Reaper reaper = new Reaper();
        // Ctrl-C reaches the whole process group, and this process has to be the last to go.
        Runtime.getRuntime().addShutdownHook(new Thread(reaper));
        try {
            for (ProcessHandle process : readUntilClosed()) {
                List<ProcessHandle> descendants =
                        process.isAlive() ? process.descendants().toList() : List.of();
                process.destroyForcibly();
                for (ProcessHandle descendant : descendants) {
                    descendant.destroyForcibly();
                }
            }
            clear(Path.of(arguments[0]));
        } finally {
            reaper.finished.release();
        }
    }

    @Override
    public void run() {
        finished.acquireUninterruptibly();
    }

    /** A handle remembers when its process started, so an id that is used again later is safe. */
    private static List<ProcessHandle> readUntilClosed() throws IOException {
        List<ProcessHandle> processes = new ArrayList<>();
        BufferedReader input = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.US_ASCII));
        for (String line = input.readLine(); line != null; line = input.readLine()) {
            Optional<ProcessHandle> process = ProcessHandle.of(Long.parseLong(line));
            if (process.isPresent()) {
                processes.add(process.get());
            }
        }
        return processes;
    }

    /** Deletes what it can of a tree, without following links. */
    static void clear(Path path) {
        File[] entries = Files.isSymbolicLink(path) ? null : path.toFile().listFiles();
        for (File entry : entries == null ? new File[0] : entries) {
            clear(entry.toPath());
        }
        path.toFile().delete();
    }
}
