package org.epabc.library;

import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.epabc.internal.run.Monitor;
import org.epabc.result.Progress;

/** Passes progress to the caller, and cancels on the caller's word or an interrupt. */
record Watch(Consumer<Progress> listener, BooleanSupplier cancelled) implements Monitor {
    @Override
    public void progress(Progress progress) {
        listener.accept(progress);
    }

    @Override
    public boolean isCancelled() {
        return Thread.currentThread().isInterrupted() || cancelled.getAsBoolean();
    }
}
