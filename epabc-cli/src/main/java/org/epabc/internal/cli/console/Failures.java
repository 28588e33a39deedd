package org.epabc.internal.cli.console;

import java.io.PrintWriter;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.epabc.api.InputException;
import org.epabc.api.SimulatorException;
import org.epabc.internal.cli.store.StoreException;
import org.epabc.internal.plugins.PluginFaults;

/** Tells the user what went wrong, and chooses the exit code. */
public final class Failures {
    private static final int MAX_CAUSES = 20;
    private static final int MAX_FRAMES = 12;

    private Failures() {}

    public static int report(Throwable failure, Console console) {
        PrintWriter err = console.err();
        if (failure instanceof StoreException) {
            err.println("epabc: " + failure.getMessage());
            return ExitCode.FAILED;
        }
        // Ctrl-C also reaches an external simulator, whose death is then no fault.
        if (console.isInterrupted()) {
            err.println("epabc: interrupted."
                    + (console.isMonitored()
                            ? " To go on from the checkpoint, repeat the command with --resume."
                            : ""));
            return ExitCode.INTERRUPTED;
        }
        if (causes(failure).anyMatch(OutOfMemoryError.class::isInstance)) {
            long megabytes = Runtime.getRuntime().maxMemory() >> 20;
            err.println("epabc: out of memory with a heap of " + megabytes + " MB. Allow more, as in JAVA_OPTS=-Xmx"
                    + 2 * megabytes + "m, or use fewer --threads. A run can then go on with --resume.");
            return ExitCode.FAILED;
        }
        Optional<InputException> badInput =
                failure instanceof InputException refusal ? Optional.of(refusal) : PluginFaults.behind(failure);
        if (badInput.isPresent()) {
            err.println("epabc: " + badInput.get().getMessage());
            return ExitCode.BAD_INPUT;
        }
        if (failure instanceof SimulatorException) {
            err.println("epabc: " + failure.getMessage());
            causes(failure).skip(1).reduce((outer, inner) -> inner).ifPresent(cause -> printOwnFrames(cause, err));
        } else {
            err.println("epabc: a fault in epabc or in a plugin. The trace shows which:");
            failure.printStackTrace(err);
        }
        return ExitCode.FAILED;
    }

    private static Stream<Throwable> causes(Throwable failure) {
        return Stream.iterate(failure, Objects::nonNull, Throwable::getCause).limit(MAX_CAUSES);
    }

    /** The simulator's part of the trace, which is what its author needs. */
    private static void printOwnFrames(Throwable cause, PrintWriter err) {
        if (!(cause instanceof SimulatorException)) {
            Arrays.stream(cause.getStackTrace())
                    .takeWhile(frame -> !frame.getClassName().startsWith("org.epabc.internal.simulation.")
                            && !frame.getClassName().startsWith("org.epabc.api."))
                    .limit(MAX_FRAMES)
                    .forEach(frame -> err.println("    at " + frame));
        }
    }
}
