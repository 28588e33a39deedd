package org.epabc.internal.spark;

import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.SparkEnv;
import org.epabc.api.InputException;
import org.epabc.api.Options;

/** From the executor's options to a running Spark context, or to one message that says why not. */
final class Startup {
    private static final int PATIENCE_SECONDS = 40;

    private Startup() {}

    static SparkContext context(Options options) {
        SparkConf conf = settings(options);
        Master master = new Master(conf.get("spark.master"));
        master.requireReachable();
        if (master.isLoopback()) {
            conf.setIfMissing("spark.driver.host", "127.0.0.1");
        }
        CompletableFuture<SparkContext> started = CompletableFuture.supplyAsync(() -> new SparkContext(conf), work -> {
            Thread thread = new Thread(work, "epabc-spark-start");
            // Spark's threads inherit this loader, and find their classes through it.
            thread.setContextClassLoader(Startup.class.getClassLoader());
            thread.setDaemon(true);
            thread.start();
        });
        try {
            return await(started, master);
        } catch (ExecutionException e) {
            throw new InputException(
                    "executor: Spark did not start on " + master.url() + ": " + reason(e)
                            + " Check 'master' and 'conf'.",
                    e);
        } catch (TimeoutException e) {
            abandon(started);
            throw master.unreachable("something listens there, but no master answered in " + PATIENCE_SECONDS + " s");
        } catch (InterruptedException e) {
            abandon(started);
            Thread.currentThread().interrupt();
            throw new CancellationException("the thread was interrupted");
        }
    }

    private static SparkContext await(CompletableFuture<SparkContext> started, Master master)
            throws ExecutionException, InterruptedException, TimeoutException {
        // The time that Spark takes to load on a busy machine is not the master's fault.
        while (SparkEnv.get() == null && !started.isDone()) {
            Thread.sleep(50);
        }
        // YARN and Kubernetes may hold an application in a queue for any length of time.
        return master.url().startsWith("spark://") ? started.get(PATIENCE_SECONDS, TimeUnit.SECONDS) : started.get();
    }

    private static SparkConf settings(Options options) {
        SparkConf conf = new SparkConf();
        options.map("conf").forEach((key, value) -> {
            if (!key.startsWith("spark.")) {
                throw new InputException("executor.conf: Spark would ignore '" + key + "'. Its settings start with"
                        + " 'spark.', as in spark.executor.memory.");
            }
            conf.set(key, value);
        });
        if (options.has("master")) {
            conf.setMaster(options.text("master"));
        }
        if (!conf.contains("spark.master")) {
            throw new InputException("executor: 'spark' needs the option 'master', such as spark://host:7077 or"
                    + " local[2], unless spark-submit starts the run.");
        }
        return conf.setIfMissing("spark.app.name", "epabc")
                .setIfMissing("spark.ui.enabled", "false")
                .setIfMissing("spark.ui.showConsoleProgress", "false")
                // Results are taken in as they come, so Spark's limit on their sum protects nothing.
                .setIfMissing("spark.driver.maxResultSize", "0");
    }

    private static void abandon(CompletableFuture<SparkContext> started) {
        var unused = started.thenAccept(SparkContext::stop);
    }

    /** The first line of the innermost cause. Spark's messages go on with whole stack traces. */
    static String reason(Throwable failure) {
        Throwable root = Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
                .limit(20)
                .reduce((outer, inner) -> inner)
                .orElse(failure);
        String line = Objects.requireNonNullElse(root.getMessage(), root.toString())
                .lines()
                .findFirst()
                .orElse("");
        return line.endsWith(".") ? line : line + ".";
    }
}
