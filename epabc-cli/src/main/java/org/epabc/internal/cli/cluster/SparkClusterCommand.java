package org.epabc.internal.cli.cluster;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import org.epabc.api.InputException;
import org.epabc.internal.cli.console.Console;
import org.epabc.internal.cli.console.ExitCode;
import org.epabc.internal.cli.installation.SparkAddOn;
import org.epabc.internal.run.Monitor;
import picocli.CommandLine;
import picocli.CommandLine.Command;

@Command(
        name = "spark-cluster",
        description = "Start a Spark master and two one-core workers on 127.0.0.1, until Ctrl-C.")
public final class SparkClusterCommand implements Callable<Integer> {
    private final Console console;

    @CommandLine.Option(
            names = "--port",
            paramLabel = "N",
            description = "The master's port (default: 7077; 0 takes a free one).")
    int port = 7077;

    public SparkClusterCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() throws IOException, InterruptedException {
        if (port != 0 && (port < 1024 || port > 65_535)) {
            throw new InputException("--port must be 0, or from 1024 to 65535, not " + port + ".");
        }
        Path spark = SparkAddOn.require();
        // A command with a monitor is given time to clean up after Ctrl-C.
        Monitor monitor = console.monitor(null);
        try (TrialCluster cluster = new TrialCluster(spark)) {
            String master = cluster.start(port, monitor::isCancelled);
            console.out().println(master);
            console.err().println("The cluster is up, with its logs in " + cluster.folder() + ". Ctrl-C stops it.");
            console.err().println("In a run file: executor: {name: spark, master: \"" + master + "\"}");
            while (!monitor.isCancelled()) {
                cluster.requireMaster();
                Thread.sleep(100);
            }
        } catch (CancellationException | InputException e) {
            // Ctrl-C reaches the master too, whose end is then no fault.
            if (!monitor.isCancelled()) {
                throw e;
            }
        }
        return ExitCode.INTERRUPTED;
    }
}
