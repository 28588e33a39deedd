package org.epabc.external.internal;

import static org.epabc.external.internal.Logs.LOG;

import java.io.IOException;
import java.io.InputStream;
import java.lang.ProcessBuilder.Redirect;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.TimeUnit;

/** A temporary folder, and the {@link Reaper} that clears it and ends the scripts once this process is gone. */
final class Guard implements AutoCloseable {

    private final Path folder;
    private final Process reaper;

    private Guard(Path folder, Process reaper) {
        this.folder = folder;
        this.reaper = reaper;
    }

    static Guard start() throws IOException {
        Path folder = Files.createTempDirectory("epabc-").toAbsolutePath();
        // A copy of the class works wherever this one came from: a jar, a folder or a jar within a jar.
        unpack(folder, "Reaper.class");
        ProcessBuilder builder = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx32m",
                        "-XX:+UseSerialGC",
                        "-Xint",
                        "-XX:-UsePerfData",
                        "-cp",
                        folder.toString(),
                        Reaper.class.getName(),
                        folder.toString())
                .redirectOutput(Redirect.DISCARD)
                .redirectError(Redirect.DISCARD);
        builder.environment().keySet().removeAll(Set.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS"));
        return new Guard(folder, builder.start());
    }

    Path folder() {
        return folder;
    }

    /** A resource of this package, as a file in the folder. */
    Path unpack(String resource) throws IOException {
        return unpack(folder, resource);
    }

    private static Path unpack(Path folder, String resource) throws IOException {
        Path file = Files.createDirectories(
                        folder.resolve(Guard.class.getPackageName().replace('.', '/')))
                .resolve(resource);
        if (!Files.exists(file)) {
            try (InputStream content = Objects.requireNonNull(Guard.class.getResourceAsStream(resource))) {
                Files.copy(content, file);
            }
        }
        return file;
    }

    void watch(Process process) {
        try {
            reaper.getOutputStream().write((process.pid() + "\n").getBytes(StandardCharsets.US_ASCII));
            reaper.getOutputStream().flush();
        } catch (IOException e) {
            LOG.warn("The process that guards the scripts has ended. A script may outlive this run if it is killed.");
        }
    }

    @Override
    public void close() {
        try {
            reaper.getOutputStream().close();
            if (!reaper.waitFor(5, TimeUnit.SECONDS)) {
                reaper.destroyForcibly();
            }
        } catch (IOException e) {
            LOG.debug("The reaper had ended already.", e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        Reaper.clear(folder);
    }
}
