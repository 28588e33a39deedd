package org.epabc.internal.remote;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.Predicate;
import org.epabc.api.Executor;
import org.epabc.api.InputException;
import org.epabc.internal.run.Components;
import org.epabc.internal.run.Recipe;
import org.epabc.internal.tasks.Worker;
import org.epabc.internal.text.Logs;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;

/** The driver's side of a run on a cluster. It ships the recipe once and each data set once, and then only tasks. */
public final class RemoteExecutor implements Executor {
    private static final Logger LOG = Logs.of(RemoteExecutor.class);

    private final Cluster cluster;
    private final int threads;
    private final List<String> include;
    private final Predicate<Path> provided;
    private final Recent<Worker, Call.Route> routes = new Recent<>();
    private final Pace pace = new Pace();
    private @Nullable Path archive;
    private boolean shipped;
    private long jobs;
    private volatile boolean closed;

    /**
     * Takes over the cluster.
     *
     * @param threads for the engine's own arithmetic on the driver
     * @param include files and folders to ship beside each file that an option names
     * @param provided the entries of the class path that workers do without: the framework's own
     */
    public RemoteExecutor(Cluster cluster, int threads, List<String> include, Predicate<Path> provided) {
        this.cluster = cluster;
        this.threads = threads;
        this.include = include;
        this.provided = provided;
    }

    @Override
    public void run(Job job, List<byte[]> tasks, Receiver receiver) {
        if (!(job instanceof Worker worker)) {
            throw new IllegalArgumentException("only the engine's own jobs can be made again on a worker");
        }
        requireOpen();
        Call call = new Call(routes.get(worker, () -> open(worker)), tasks, receiver, pace);
        call.run(cluster::slots, () -> {
            requireOpen();
            cluster.waiting();
        });
    }

    @Override
    public int threads() {
        return threads;
    }

    private Call.Route open(Worker worker) {
        if (!shipped) {
            cluster.ship(pack(worker.components()));
            shipped = true;
        }
        String digest = worker.sites().digest(worker.data());
        byte[] description =
                Wire.encode(new Wire.Job(Wire.Cells.of(worker.data()), worker.seed(), worker.isCensored(), digest));
        return new Call.Route(jobs++, cluster.open(description), worker::heard);
    }

    private Path pack(Components components) {
        Recipe recipe = components.recipe();
        if (recipe == null) {
            throw new InputException("executor: these components were not made from named plugins, so workers cannot"
                    + " make them. Use the executor 'threads'.");
        }
        try {
            Path file = archive == null ? Files.createTempFile("epabc-", ".zip") : archive;
            archive = file;
            Shipment.write(
                    recipe,
                    ClassPath.current().stream().filter(provided.negate()).toList(),
                    include,
                    file);
            return file;
        } catch (IOException e) {
            throw new UncheckedIOException("cannot pack the run for its workers: " + e.getMessage(), e);
        }
    }

    private void requireOpen() {
        if (closed) {
            throw new CancellationException("the executor is closed");
        }
    }

    @Override
    public void close() {
        closed = true;
        try (cluster) {
            if (archive != null) {
                Files.deleteIfExists(archive);
            }
        } catch (IOException e) {
            LOG.debug("Could not delete {}", archive, e);
        }
    }
}
