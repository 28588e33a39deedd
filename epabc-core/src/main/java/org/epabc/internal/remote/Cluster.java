package org.epabc.internal.remote;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** A framework that moves bytes to workers, schedules calls of {@link Host} there, and repeats those that are lost. */
public interface Cluster extends AutoCloseable {
    /** How many parcels can be under way at once. It may change as workers come and go. */
    int slots();

    /** Has each worker unpack this zip file, once, and make a {@link Host} on it. The file stays until the end. */
    void ship(Path archive);

    /** Makes the description of a job available to each worker that asks for it. */
    Channel open(byte[] job);

    /** Called about ten times a second while no reply comes. */
    default void waiting() {}

    @Override
    void close();

    /** Carries the parcels of one job. */
    @FunctionalInterface
    interface Channel {
        /**
         * Hands each parcel to a host, and its reply to {@code replies}, once, in any order and on any thread. The future
         * fails if the framework gives up. Cancelling it stops the work.
         */
        CompletableFuture<?> submit(List<byte[]> parcels, Consumer<byte[]> replies);
    }
}
