package org.epabc.internal.cli.store;

import java.util.AbstractList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.epabc.api.Executor;

/** One call of an executor under a checkpoint: it merges saved and newly computed results, in the order of the tasks. */
final class Replay implements Executor.Receiver {
    private final Checkpoint checkpoint;
    private final int job;
    private final List<byte[]> tasks;
    private final Executor.Receiver receiver;
    private final long[] offsets;
    private final int[] unsaved;
    /** The tasks that are under way, held so that none has to be built a second time for its key. */
    private final Map<Integer, byte[]> underWay = new ConcurrentHashMap<>();

    private int delivered;

    Replay(Checkpoint checkpoint, int job, List<byte[]> tasks, Executor.Receiver receiver) {
        this.checkpoint = checkpoint;
        this.job = job;
        this.tasks = tasks;
        this.receiver = receiver;
        offsets = new long[tasks.size()];
        int[] missing = new int[offsets.length];
        int count = 0;
        for (int task = 0; task < offsets.length; task++) {
            offsets[task] = checkpoint.find(job, tasks, task);
            if (offsets[task] == RecordIndex.ABSENT) {
                missing[count++] = task;
            }
        }
        unsaved = Arrays.copyOf(missing, count);
    }

    void run(Executor inner, Executor.Job work) {
        deliverSaved();
        if (unsaved.length > 0) {
            checkpoint.startSimulating();
            inner.run(work, new UnsavedTasks(), this);
        }
    }

    @Override
    public void accept(int position, byte[] result) {
        byte[] task = underWay.remove(position);
        checkpoint.offer(job, task != null ? task : tasks.get(unsaved[position]), result);
        receiver.accept(delivered++, result);
        deliverSaved();
    }

    @Override
    public void waiting() {
        checkpoint.requireHealthy();
        receiver.waiting();
    }

    /** Runs ahead to the next unsaved task, so that all before it are delivered even if it fails. */
    private void deliverSaved() {
        while (delivered < offsets.length && offsets[delivered] != RecordIndex.ABSENT) {
            byte[] result = checkpoint.reuse(offsets[delivered]);
            receiver.accept(delivered++, result);
        }
    }

    private final class UnsavedTasks extends AbstractList<byte[]> {
        @Override
        public byte[] get(int position) {
            byte[] task = tasks.get(unsaved[position]);
            underWay.put(position, task);
            return task;
        }

        @Override
        public int size() {
            return unsaved.length;
        }
    }
}
