package org.epabc.internal.cli.installation;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import org.epabc.api.InputException;
import org.epabc.api.Plugin;
import org.epabc.internal.cli.runfile.RunFile;
import org.epabc.internal.plugins.Kind;
import org.epabc.internal.plugins.Registry;
import org.epabc.internal.remote.AddOnLoader;

/** The optional folder {@code spark} of an installation. A checkout builds it when it is first asked for. */
public final class SparkAddOn {
    private static final String EXECUTOR = "spark";

    private SparkAddOn() {}

    /** The add-on's plugin, if it is installed. */
    public static List<Plugin> plugins() {
        return folder().flatMap(folder -> AddOnLoader.open(folder).plugin()).stream()
                .toList();
    }

    /** Whether the run names Spark, and no plugin supplies it. */
    public static boolean isWanted(RunFile file, Registry registry) {
        return file.names(Kind.EXECUTOR, EXECUTOR)
                && registry.list(Kind.EXECUTOR).stream()
                        .noneMatch(entry -> entry.provider().name().equals(EXECUTOR));
    }

    /**
     * The folder, which is built if it is missing from a checkout.
     *
     * @throws InputException if it is missing from an installation
     */
    public static Path require() {
        String launcher = System.getenv("EPABC_LAUNCHER");
        if (launcher != null && folder().isEmpty()) {
            build(launcher);
        }
        return folder().orElseThrow(() -> new InputException("executor: this installation has no Spark. To add it, run"
                + " 'mvn -Pspark -DskipTests package' in a checkout of epabc " + Installation.version()
                + ", and copy the folder epabc-spark/target/spark to "
                + System.getProperty("epabc.home", "the installation")
                + ". See docs/cluster.md."));
    }

    private static Optional<Path> folder() {
        return Optional.ofNullable(System.getProperty("epabc.home"))
                .map(home -> Path.of(home, "spark"))
                .filter(folder -> Files.exists(folder.resolve("epabc-spark.jar")));
    }

    private static void build(String launcher) {
        try {
            Process build = new ProcessBuilder(launcher, "--add-spark")
                    .redirectErrorStream(true)
                    .start();
            try (InputStream messages = build.getInputStream()) {
                messages.transferTo(System.err);
            }
            if (build.waitFor() != 0) {
                throw new InputException("executor: Spark could not be built. See Maven's messages above.");
            }
        } catch (IOException e) {
            throw new InputException(
                    "executor: cannot run " + launcher + " to build Spark (" + e.getMessage() + ").", e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException("interrupted while Spark was built");
        }
    }
}
