package org.epabc.external.internal;

import java.io.File;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Scanner;
import java.util.concurrent.CompletableFuture;

/**
 * A process of its own, which reads process ids and ends those processes when its input closes. That happens however
 * epabc ends, SIGKILL included, and needs no help from a script that hangs. It runs from this one class file, so it may
 * use only the JDK and have no nested class.
 */
final class Reaper {
    private Reaper() {}

    public static void main(String[] arguments) {
        CompletableFuture<Boolean> finished = new CompletableFuture<>();
        // Ctrl-C reaches the whole process group, and this process has to be the last to go.
        Runtime.getRuntime().addShutdownHook(new Thread(finished::join));
        try {
            for (ProcessHandle process : readUntilClosed()) {
                List<ProcessHandle> descendants =
                        process.isAlive() ? process.descendants().toList() : List.of();
                process.destroyForcibly();
                descendants.forEach(ProcessHandle::destroyForcibly);
            }
            clear(Path.of(arguments[0]));
        } finally {
            finished.complete(true);
        }
    }

    /** A handle remembers when its process started, so an id that is used again later is safe. */
    private static List<ProcessHandle> readUntilClosed() {
        List<ProcessHandle> processes = new ArrayList<>();
        Scanner input = new Scanner(System.in, StandardCharsets.US_ASCII);
        while (input.hasNextLine()) {
            ProcessHandle.of(Long.parseLong(input.nextLine())).ifPresent(processes::add);
        }
        return processes;
    }

    /** Deletes what it can of a tree, without following links. */
    static void clear(Path path) {
        File[] entries = Files.isSymbolicLink(path) ? null : path.toFile().listFiles();
        if (entries != null) {
            Arrays.stream(entries).map(File::toPath).forEach(Reaper::clear);
        }
        path.toFile().delete();
    }
}
