package org.epabc.internal.remote;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.IntSupplier;
import org.epabc.api.Executor;

/** One list of tasks on its way through a cluster. Results come in any order, and are handed on in the list's. */
final class Call {
    private static final int MOST_TASKS = 1 << 14;
    private static final long MOST_BYTES = 32 << 20;

    private final Route route;
    private final List<byte[]> tasks;
    private final Executor.Receiver receiver;
    private final Pace pace;
    private final Map<Integer, byte[]> results = new HashMap<>();
    private final TreeMap<Integer, Failure> failures = new TreeMap<>();
    private int delivered;

    /** How the parcels of one job reach the workers, and who hears what their models note. */
    record Route(long job, Cluster.Channel channel, Consumer<Map<String, String>> notes) {}

    Call(Route route, List<byte[]> tasks, Executor.Receiver receiver, Pace pace) {
        this.route = route;
        this.tasks = tasks;
        this.receiver = receiver;
        this.pace = pace;
    }

    void run(IntSupplier slots, Runnable waiting) {
        while (delivered < tasks.size()) {
            round(slots.getAsInt(), waiting);
        }
    }

    /** Sends out the first tasks that have no result, and takes every reply. One round is usually the whole call. */
    private void round(int slots, Runnable waiting) {
        List<byte[]> parcels = cut(slots);
        BlockingQueue<byte[]> replies = new LinkedBlockingQueue<>();
        CompletableFuture<?> work = route.channel().submit(parcels, replies::add);
        int done = 0;
        long nanos = 0;
        int received = 0;
        try {
            while (received < parcels.size()) {
                Wire.Reply reply = Wire.decode(Wire.Reply.class, next(replies, work, waiting));
                received++;
                done += reply.results().size();
                nanos += reply.nanos();
                take(reply);
            }
        } finally {
            if (received < parcels.size()) {
                work.cancel(true);
            }
        }
        pace.observe(done, nanos);
    }

    private List<byte[]> cut(int slots) {
        int end = failures.isEmpty() ? tasks.size() : failures.firstKey();
        List<Integer> places = new ArrayList<>();
        List<byte[]> bytes = new ArrayList<>();
        long size = 0;
        for (int place = delivered; place < end && place - delivered < MOST_TASKS && size < MOST_BYTES; place++) {
            if (!results.containsKey(place)) {
                byte[] task = tasks.get(place);
                places.add(place);
                bytes.add(task);
                size += task.length;
            }
        }
        List<byte[]> parcels = new ArrayList<>();
        int from = 0;
        for (int count : pace.parcels(places.size(), slots)) {
            int to = from + count;
            parcels.add(Wire.encode(new Wire.Parcel(
                    route.job(),
                    places.subList(from, to).stream().mapToInt(place -> place).toArray(),
                    bytes.subList(from, to).toArray(byte[][]::new))));
            from = to;
        }
        return parcels;
    }

    private byte[] next(BlockingQueue<byte[]> replies, CompletableFuture<?> work, Runnable waiting) {
        try {
            byte[] reply;
            while ((reply = replies.poll(100, TimeUnit.MILLISECONDS)) == null) {
                receiver.waiting();
                waiting.run();
                if (work.isCompletedExceptionally()) {
                    work.get();
                }
            }
            return reply;
        } catch (ExecutionException e) {
            throw e.getCause() instanceof RuntimeException known ? known : new IllegalStateException(e.getCause());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException("the thread was interrupted");
        }
    }

    private void take(Wire.Reply reply) {
        route.notes().accept(reply.notes());
        for (int k = 0; k < reply.results().size(); k++) {
            results.put(reply.places()[k], reply.results().get(k));
        }
        if (reply.failure() != null) {
            failures.put(reply.places()[reply.results().size()], reply.failure());
        }
        for (byte[] result; (result = results.remove(delivered)) != null; ) {
            receiver.accept(delivered++, result);
        }
        // The first failure in the list is the one that threads would report.
        Failure failure = failures.get(delivered);
        if (failure != null) {
            throw failure.rebuild();
        }
    }
}
