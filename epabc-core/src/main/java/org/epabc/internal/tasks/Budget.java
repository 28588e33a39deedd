package org.epabc.internal.tasks;

import java.time.Duration;
import java.util.AbstractList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import org.epabc.api.Executor;
import org.epabc.api.SimulatorException;
import org.epabc.internal.run.Monitor;
import org.epabc.internal.run.Settings;
import org.epabc.result.Progress;
import org.jspecify.annotations.Nullable;

/** Runs tasks for as long as the simulations and the time last, and tells the monitor how far the run is. */
public final class Budget {
    /** A batch is overdue once it has taken this many times as long as the others, and this part of the whole time. */
    private static final int OVERDUE = 10;

    private final Settings settings;
    private final Monitor monitor;
    private final long started = System.nanoTime();
    private long used;
    private long ceiling;
    private boolean outOfSimulations;
    private boolean outOfTime;
    private Progress progress = new Progress("starting", 0, 0, 0, Double.NaN);

    private long answered;
    private long waitedNanos;
    private Optional<Unanswered> unanswered = Optional.empty();

    /**
     * A batch that was overdue when the time ran out.
     *
     * @param usualSeconds the mean wait for the batches before it; NaN if it was the first
     */
    public record Unanswered(String where, long simulations, double seconds, double usualSeconds) {}

    /** Unwinds the executor when the time is up. */
    private static final class TimeUp extends RuntimeException {
        private static final long serialVersionUID = 1;
    }

    public Budget(Settings settings, Monitor monitor) {
        this.settings = settings;
        this.monitor = monitor;
        ceiling = settings.maxSimulations();
    }

    public long used() {
        return used;
    }

    public long remaining() {
        return ceiling - used;
    }

    public long total() {
        return settings.maxSimulations();
    }

    public boolean isSpent() {
        return outOfSimulations || outOfTime;
    }

    /** Whether a step has seen that the time is up. */
    public boolean ranOutOfTime() {
        return outOfTime;
    }

    public Optional<Unanswered> unanswered() {
        return unanswered;
    }

    /** Looks at the clock and the monitor. Long computations call this as they go, so that a run can always be stopped. */
    public boolean isOutOfTime() {
        if (monitor.isCancelled()) {
            throw new CancellationException("the run was cancelled");
        }
        outOfTime |= hasPassed(settings.maxTime(), started);
        return outOfTime;
    }

    /** Runs a side computation that may use this many simulations. Its running out does not end the run. */
    public <T> T allowing(long simulations, Supplier<T> computation) {
        long outer = ceiling;
        boolean wasOut = outOfSimulations;
        ceiling = used + Math.min(simulations, remaining());
        try {
            return computation.get();
        } finally {
            ceiling = outer;
            outOfSimulations = wasOut;
        }
    }

    /** Names what the run is about to do, with a guess at the simulations that it will have used in the end. */
    public void announce(String stage, int pass, double expected, double error) {
        progress = new Progress(stage, pass, used, (long) Math.min(expected, (double) total()), error);
        report();
    }

    /** Runs the tasks that the budget allows, in order, and returns whether that was all of them. */
    boolean run(Worker worker, List<? extends Task> tasks) {
        int affordable = 0;
        for (long left = outOfSimulations ? 0 : remaining(); affordable < tasks.size(); affordable++) {
            left -= tasks.get(affordable).simulations();
            if (left < 0) {
                outOfSimulations = true;
                break;
            }
        }
        if (isOutOfTime()) {
            return false;
        }
        try {
            if (affordable > 0) {
                worker.components()
                        .executor()
                        .run(worker, encoded(tasks.subList(0, affordable)), receiver(worker, tasks));
            }
        } catch (TimeUp e) {
            return false;
        }
        return affordable == tasks.size();
    }

    private static List<byte[]> encoded(List<? extends Task> tasks) {
        return new AbstractList<>() {
            @Override
            public byte[] get(int index) {
                Packet.Writer out = new Packet.Writer().count(Task.REVISION);
                tasks.get(index).write(out);
                return out.toBytes();
            }

            @Override
            public int size() {
                return tasks.size();
            }
        };
    }

    private Executor.Receiver receiver(Worker worker, List<? extends Task> tasks) {
        return new Executor.Receiver() {
            private long lastResult = System.nanoTime();
            private int next;

            @Override
            public void accept(int task, byte[] result) {
                tasks.get(task).read(new Packet.Reader(result));
                used += tasks.get(task).simulations();
                next = task + 1;
                answered++;
                waitedNanos += System.nanoTime() - lastResult;
                lastResult = System.nanoTime();
                waiting();
            }

            @Override
            public void waiting() {
                report();
                if (isOutOfTime()) {
                    if (next < tasks.size() && tasks.get(next).callsTheModel()) {
                        unanswered = overdue(worker, tasks.get(next), System.nanoTime() - lastResult);
                    }
                    throw new TimeUp();
                }
                if (next < tasks.size()
                        && tasks.get(next).callsTheModel()
                        && hasPassed(settings.simulatorTimeout(), lastResult)) {
                    throw timedOut(worker, tasks.get(next));
                }
            }
        };
    }

    private Optional<Unanswered> overdue(Worker worker, Task task, long nanos) {
        double usual = (double) waitedNanos / answered;
        boolean late = answered == 0 || nanos > OVERDUE * usual;
        return late && OVERDUE * nanos > System.nanoTime() - started
                ? Optional.of(new Unanswered(silence(worker, task), task.simulations(), nanos / 1e9, usual / 1e9))
                : Optional.empty();
    }

    private static String silence(Worker worker, Task task) {
        return task.simulator() < 0
                ? "A density gave no answer"
                : "The simulator gave no answer at " + worker.name(task.simulator());
    }

    private static SimulatorException timedOut(Worker worker, Task task) {
        String why = "a batch of " + task.simulations()
                + " draws outlasted simulator-timeout. If it is slow rather than stuck, raise that limit.";
        return worker.failure(silence(worker, task), new SimulatorException(why, new double[0], null));
    }

    private void report() {
        long expected = progress.expectedSimulations() == 0 ? 0 : Math.max(used, progress.expectedSimulations());
        monitor.progress(new Progress(progress.stage(), progress.pass(), used, expected, progress.error()));
    }

    private static boolean hasPassed(@Nullable Duration limit, long since) {
        return limit != null && Duration.ofNanos(System.nanoTime() - since).compareTo(limit) > 0;
    }
}
