package org.epabc.internal.spark;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.spark.SimpleFutureAction;
import org.apache.spark.SparkContext;
import org.apache.spark.SparkContext$;
import org.apache.spark.SparkFiles;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.epabc.api.Executor;
import org.epabc.api.Options;
import org.epabc.api.SimulatorException;
import org.epabc.internal.remote.Cluster;
import org.epabc.internal.remote.RemoteExecutor;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import scala.concurrent.ExecutionContext;
import scala.jdk.javaapi.CollectionConverters;
import scala.runtime.BoxedUnit;

/** Spark as a {@link Cluster}: the shipment is an archive, a job is a broadcast, and a parcel is a task of Spark's. */
final class SparkCluster implements Cluster {
    private static final Logger LOG = LoggerFactory.getLogger(SparkCluster.class);

    private static final String INTERRUPT_ON_CANCEL = "spark.job.interruptOnCancel";

    /** About twenty seconds. */
    private static final int WAITS_BEFORE_HINT = 200;

    private final SparkContext context;
    private final JavaSparkContext api;
    private final boolean owned;
    private String shipment = "";
    private int waitsWithoutWorker;

    SparkCluster(SparkContext context, boolean owned) {
        this.context = context;
        this.api = JavaSparkContext.fromSparkContext(context);
        this.owned = owned;
    }

    /** A JVM can have only one context, so an application's own is used as it is. */
    static Executor start(Options options, int threads) {
        scala.Option<SparkContext> active = SparkContext$.MODULE$.getActive();
        SparkCluster cluster =
                new SparkCluster(active.isDefined() ? active.get() : Startup.context(options), active.isEmpty());
        Path own = home(SparkCluster.class);
        Path spark = home(SparkContext.class);
        return new RemoteExecutor(
                cluster, threads, options.texts("include"), entry -> entry.equals(own) || isBeside(entry, spark));
    }

    /** Whether a jar belongs to a Spark installation. */
    private static boolean isBeside(Path entry, Path spark) {
        Path folder = Objects.requireNonNull(spark.getParent());
        return entry.startsWith(folder) && !home(Cluster.class).startsWith(folder);
    }

    /** The jar or folder that a class came from. */
    static Path home(Class<?> type) {
        try {
            return Path.of(type.getProtectionDomain()
                            .getCodeSource()
                            .getLocation()
                            .toURI())
                    .toRealPath();
        } catch (URISyntaxException | IOException e) {
            throw new IllegalStateException("cannot tell where " + type + " is", e);
        }
    }

    @Override
    public int slots() {
        return context.defaultParallelism();
    }

    @Override
    public void ship(Path archive) {
        Path own = home(SparkCluster.class);
        boolean sent = context.listJars().exists(jar -> jar.endsWith("/" + own.getFileName()));
        shipment = inSpark(() -> {
            if (!context.isLocal() && !sent) {
                context.addJar(own.toUri().toString());
            }
            context.addArchive((owned ? archive : lastingCopy(archive)).toUri().toString());
            return archive.getFileName().toString();
        });
    }

    /** An executor fetches every archive that its application ever added, so it must last as long as the context. */
    private static Path lastingCopy(Path archive) {
        try {
            Path folder = Files.createTempDirectory(Path.of(SparkFiles.getRootDirectory()), "epabc-");
            return Files.copy(archive, folder.resolve(archive.getFileName()));
        } catch (IOException e) {
            throw new UncheckedIOException("cannot pack the run for its workers: " + e.getMessage(), e);
        }
    }

    @Override
    public Channel open(byte[] job) {
        Broadcast<byte[]> shared = inSpark(() -> api.broadcast(job));
        return (parcels, replies) -> interruptible(() -> submit(new RunParcel(shipment, shared), parcels, replies));
    }

    /** A job copies the thread's properties when it is submitted. An application's own later jobs must not get ours. */
    private <T> T interruptible(Supplier<T> submission) {
        String before = context.getLocalProperty(INTERRUPT_ON_CANCEL);
        context.setInterruptOnCancel(true);
        try {
            return inSpark(submission);
        } finally {
            context.setLocalProperty(INTERRUPT_ON_CANCEL, before);
        }
    }

    private CompletableFuture<?> submit(RunParcel task, List<byte[]> parcels, Consumer<byte[]> replies) {
        List<Object> partitions =
                IntStream.range(0, parcels.size()).<Object>mapToObj(k -> k).toList();
        SimpleFutureAction<Boolean> action = context.submitJob(
                api.parallelize(parcels, parcels.size()).rdd(),
                task,
                CollectionConverters.asScala(partitions).toSeq(),
                (partition, reply) -> {
                    replies.accept(reply);
                    return BoxedUnit.UNIT;
                },
                () -> true);
        CompletableFuture<Boolean> work = new CompletableFuture<>() {
            @Override
            public boolean cancel(boolean interrupt) {
                action.cancel();
                return super.cancel(interrupt);
            }
        };
        action.onComplete(
                end -> end.isSuccess()
                        ? work.complete(true)
                        : work.completeExceptionally(gaveUp(end.failed().get())),
                ExecutionContext.fromExecutor(Runnable::run));
        return work;
    }

    @Override
    public void waiting() {
        waitsWithoutWorker = context.isLocal() || context.getExecutorIds().nonEmpty() ? 0 : waitsWithoutWorker + 1;
        if (waitsWithoutWorker == WAITS_BEFORE_HINT) {
            LOG.warn(
                    "{} has given this run no worker yet. It waits for one with a free core and {} of free memory"
                            + " (spark.executor.memory).",
                    context.master(),
                    context.getConf().get("spark.executor.memory", "1g"));
        }
    }

    /** Spark finds its codecs and file systems through the calling thread's class loader. */
    private <T> T inSpark(Supplier<T> call) {
        if (context.isStopped()) {
            throw gaveUp(new IllegalStateException("the application was stopped"));
        }
        Thread thread = Thread.currentThread();
        ClassLoader before = thread.getContextClassLoader();
        thread.setContextClassLoader(SparkCluster.class.getClassLoader());
        try {
            return call.get();
        } finally {
            thread.setContextClassLoader(before);
        }
    }

    private static SimulatorException gaveUp(Throwable cause) {
        return new SimulatorException(
                "Spark gave up: " + Startup.reason(cause) + " See the workers' logs. The run can go on with --resume.",
                new double[0],
                null);
    }

    @Override
    public void close() {
        if (owned) {
            context.stop();
        } else if (!context.isStopped() && !context.isLocal() && !shipment.isEmpty()) {
            // The application's executors live on. One parcel for each slot reaches them all, unless some are busy.
            List<String> names = Collections.nCopies(slots(), shipment);
            var unused = api.parallelize(names, slots()).foreachAsync(new ReleaseHost());
        }
        Hosts.release(shipment);
    }
}
