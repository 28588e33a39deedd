package org.epabc.external.internal;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.epabc.api.InputException;
import org.epabc.api.SimulatorException;
import org.jspecify.annotations.Nullable;

/** Long-lived processes of one script: up to as many as there are threads that use them at once. */
final class ProcessPool implements AutoCloseable {
    private static final int PATIENCE_MILLIS = 150;

    private final Script script;
    private final List<String> parameters;
    private final AtomicInteger linesShown = new AtomicInteger();
    private final Deque<Child> idle = new ArrayDeque<>();
    private final Set<Child> busy = new HashSet<>();
    private @Nullable Guard guard;
    private boolean closed;

    /** How much longer threads may wait for the first process, in all. Starting others would cost a quick script more than it gains. */
    private long patience = TimeUnit.MILLISECONDS.toNanos(PATIENCE_MILLIS);

    private volatile boolean loadedOnce;

    ProcessPool(Script script, List<String> parameters) {
        this.script = script;
        this.parameters = parameters;
    }

    String scriptName() {
        return script.name();
    }

    /** Lends a process. One that fails is ended, because its state is unknown. */
    <T> T use(Function<Child, T> work) {
        Child child = borrow();
        boolean sound = false;
        try {
            load(child);
            T result = work.apply(child);
            sound = true;
            return result;
        } finally {
            if (!takeBack(child, sound)) {
                child.kill();
                child.disconnect();
            }
        }
    }

    /** A script that never loads is bad input. One that loaded before has failed in the middle of a run. */
    private void load(Child child) {
        try {
            child.load(parameters);
            loadedOnce = true;
        } catch (SimulatorException e) {
            throw loadedOnce ? e : new InputException("model.script: " + e.getMessage(), e);
        }
    }

    private synchronized Child borrow() {
        while (patience > 0 && idle.isEmpty() && !busy.isEmpty() && !closed) {
            long start = System.nanoTime();
            try {
                TimeUnit.NANOSECONDS.timedWait(this, patience);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new CancellationException("interrupted while waiting for " + script.name());
            }
            patience -= System.nanoTime() - start;
        }
        if (closed) {
            throw new CancellationException("the model is closed");
        }
        Child child = idle.isEmpty() ? start() : idle.pop();
        busy.add(child);
        return child;
    }

    private Child start() {
        try {
            if (guard == null) {
                guard = Guard.start();
            }
            return new Child(script, guard, linesShown);
        } catch (IOException e) {
            throw new UncheckedIOException("cannot start " + script.name() + ": " + e.getMessage(), e);
        }
    }

    private synchronized boolean takeBack(Child child, boolean sound) {
        busy.remove(child);
        notifyAll();
        if (sound && !closed) {
            idle.push(child);
            return true;
        }
        return false;
    }

    @Override
    public synchronized void close() {
        closed = true;
        busy.forEach(Child::kill);
        idle.forEach(Child::askToStop);
        idle.forEach(Child::awaitStop);
        idle.clear();
        if (guard != null) {
            guard.close();
            guard = null;
        }
    }
}
