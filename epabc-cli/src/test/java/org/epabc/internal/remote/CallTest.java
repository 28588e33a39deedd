package org.epabc.internal.remote;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.epabc.api.Executor;
import org.epabc.testkit.ExecutorContract;

/**
 * A cluster's executor keeps the contract of all executors. The contract's jobs are lambdas, which no other process can
 * make again, so threads stand in for the framework between the driver's side and the worker's.
 */
class CallTest extends ExecutorContract {
    @Override
    protected Executor.Factory executor() {
        return OverThreads::new;
    }

    private static final class OverThreads implements Executor {
        private final Pace pace = new Pace();
        private final int slots;
        private final ExecutorService workers;

        OverThreads(int slots) {
            this.slots = slots;
            workers = Executors.newFixedThreadPool(slots);
        }

        @Override
        public void run(Job job, List<byte[]> tasks, Receiver receiver) {
            Cluster.Channel channel = (parcels, replies) -> CompletableFuture.allOf(parcels.stream()
                    .map(parcel -> CompletableFuture.runAsync(() -> replies.accept(reply(job, parcel)), workers))
                    .toArray(CompletableFuture<?>[]::new));
            new Call(new Call.Route(0, channel, notes -> {}), tasks, receiver, pace).run(() -> slots, () -> {});
        }

        /** The time is so short that some parcels come back unfinished. */
        private static byte[] reply(Job job, byte[] parcel) {
            return Wire.encode(Host.run(job, Wire.decode(Wire.Parcel.class, parcel), Duration.ofMillis(2), Map::of));
        }

        @Override
        public void close() {
            workers.shutdownNow();
        }
    }
}
