package org.epabc.internal.remote;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.epabc.api.Executor;
import org.epabc.api.InputException;
import org.epabc.api.SimulatorException;
import org.epabc.api.Table;
import org.epabc.internal.fit.Jobs;
import org.epabc.internal.plugins.Registry;
import org.epabc.internal.plugins.Resources;
import org.epabc.internal.plugins.UnknownNameException;
import org.epabc.internal.plugins.Wiring;
import org.epabc.internal.run.Components;
import org.epabc.internal.run.Recipe;
import org.epabc.internal.tasks.Worker;
import org.jspecify.annotations.Nullable;

/**
 * A worker's side of a run: it makes the components once, and runs parcels of tasks on any number of threads. It is
 * loaded from the shipment's own class path, apart from the framework's libraries, so its methods use JDK types alone.
 */
public final class Host implements BiFunction<Supplier<byte[]>, byte[], byte[]>, AutoCloseable {
    /** A parcel that takes this long was cut on a wrong estimate. Its other tasks go back, to be shared out anew. */
    private static final Duration TIME_BOX = Duration.ofSeconds(10);

    private final Path folder;
    private final Duration timeBox;
    private final Recent<Long, Worker> workers = new Recent<>();
    private @Nullable Registry registry;
    private @Nullable Components components;
    private boolean closed;

    /** {@code folder} holds the unpacked shipment. */
    public Host(Path folder) {
        this(folder, TIME_BOX);
    }

    Host(Path folder, Duration timeBox) {
        this.folder = folder;
        this.timeBox = timeBox;
    }

    /**
     * Runs a parcel. {@code job} is called only for a job that is new here. A simulator's failure is part of the reply,
     * since it would recur on any worker. What is thrown is this worker's own trouble, and worth another try elsewhere.
     */
    @Override
    public byte[] apply(Supplier<byte[]> job, byte[] bytes) {
        Wire.Parcel parcel = Wire.decode(Wire.Parcel.class, bytes);
        Worker worker;
        try {
            worker = worker(parcel.job(), job);
        } catch (InputException | SimulatorException e) {
            Failure failure = Failure.of(new InputException("executor: a worker cannot set up the run. " + why(e), e));
            return Wire.encode(new Wire.Reply(parcel.places(), List.of(), failure, 0, Map.of()));
        }
        return Wire.encode(run(worker, parcel, timeBox, () -> texts(worker)));
    }

    static Wire.Reply run(Executor.Job job, Wire.Parcel parcel, Duration timeBox, Supplier<Map<String, String>> notes) {
        List<byte[]> results = new ArrayList<>();
        Failure failure = null;
        long start = System.nanoTime();
        try {
            do {
                if (Thread.currentThread().isInterrupted()) {
                    throw new CancellationException("the parcel was withdrawn");
                }
                results.add(job.run(parcel.tasks()[results.size()]));
            } while (results.size() < parcel.tasks().length && System.nanoTime() - start < timeBox.toNanos());
        } catch (CancellationException e) {
            throw e;
        } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError e) {
            failure = Failure.of(e);
        }
        return new Wire.Reply(parcel.places(), results, failure, System.nanoTime() - start, notes.get());
    }

    private synchronized Worker worker(long id, Supplier<byte[]> description) {
        if (closed) {
            throw new CancellationException("the run has ended");
        }
        return workers.get(id, () -> {
            Wire.Job job = Wire.decode(Wire.Job.class, description.get());
            Table data = job.data().table();
            Worker worker = Jobs.worker(components(data), data, job.seed(), job.censored());
            if (!worker.sites().digest(worker.data()).equals(job.digest())) {
                throw new InputException(
                        "The observed summaries there differ from the driver's. The model and the"
                                + " summary must give the same values on every machine, so install the same libraries on each.");
            }
            return worker;
        });
    }

    /** All data sets of a run have the same labels, so the first settles the parameters. */
    private Components components(Table data) {
        if (components == null) {
            Recipe recipe = recipe();
            if (registry == null) {
                registry = Registry.load(recipe.plugins());
            }
            components = Wiring.resolve(recipe.spec(), registry, Resources.in(folder), data);
        }
        return components;
    }

    private Recipe recipe() {
        try {
            return Shipment.read(folder);
        } catch (IOException e) {
            throw new IllegalStateException("cannot read the shipment in " + folder, e);
        }
    }

    private static String why(RuntimeException failure) {
        return failure instanceof UnknownNameException unknown
                ? "It has no " + unknown.kind() + " '" + unknown.name() + "'. Workers load components from jars, so one"
                        + " that was given as an object has to become a plugin."
                : String.valueOf(failure.getMessage());
    }

    private static Map<String, String> texts(Worker worker) {
        Map<String, String> texts = new HashMap<>();
        worker.sites().notes().forEach((key, value) -> {
            if (value instanceof String text) {
                texts.put(key, text);
            }
        });
        return texts;
    }

    @Override
    public synchronized void close() {
        closed = true;
        if (components != null) {
            components.close();
        }
        if (registry != null) {
            registry.close();
        }
    }
}
