package org.epabc.internal.cli.console;

import java.io.PrintWriter;
import java.time.Duration;
import java.util.List;
import org.epabc.api.Warning;
import org.epabc.internal.cli.output.ProgressDisplay;
import org.epabc.internal.run.Monitor;
import org.epabc.result.Progress;
import org.jspecify.annotations.Nullable;

/** What a command has of the user: its arguments, two streams, and the news of an interruption. */
public final class Console {
    private final List<String> arguments;
    private final PrintWriter out;
    private final PrintWriter err;
    private final boolean terminal;
    private volatile boolean interrupted;
    private volatile boolean saves;
    private volatile @Nullable ProgressDisplay display;

    /** {@code terminal} says whether standard error is one. */
    public Console(List<String> arguments, PrintWriter out, PrintWriter err, boolean terminal) {
        this.arguments = List.copyOf(arguments);
        this.out = out;
        this.err = err;
        this.terminal = terminal;
    }

    /** The command line, without the program's name. */
    public List<String> arguments() {
        return arguments;
    }

    /** For results, and for nothing that varies between equal runs. */
    public PrintWriter out() {
        clearProgress();
        return out;
    }

    public PrintWriter err() {
        clearProgress();
        return err;
    }

    public void warn(Warning warning) {
        err().println("Warning (" + warning.code() + "): " + warning);
    }

    /** A monitor that shows progress and cancels on an interruption. {@code timeLimit} caps the time left. */
    public Monitor monitor(@Nullable Duration timeLimit) {
        saves = true;
        return unsavedMonitor(timeLimit);
    }

    /** The same for work that keeps no checkpoint. */
    public Monitor unsavedMonitor(@Nullable Duration timeLimit) {
        ProgressDisplay shown = new ProgressDisplay(err(), terminal, timeLimit, System::nanoTime);
        display = shown;
        return new Monitor() {
            @Override
            public void progress(Progress progress) {
                shown.show(progress);
            }

            @Override
            public void notice(Warning warning) {
                err().println("Note: " + warning);
            }

            @Override
            public boolean isCancelled() {
                return interrupted;
            }
        };
    }

    /** Whether a fit has begun, so that there is a state to save. */
    boolean isMonitored() {
        return saves;
    }

    /** May be called from any thread. */
    void interrupt() {
        interrupted = true;
    }

    boolean isInterrupted() {
        return interrupted;
    }

    private void clearProgress() {
        ProgressDisplay shown = display;
        if (shown != null) {
            shown.clear();
        }
    }
}
