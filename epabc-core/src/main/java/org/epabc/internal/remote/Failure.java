package org.epabc.internal.remote;

import java.io.Serializable;
import java.util.Optional;
import org.epabc.api.InputException;
import org.epabc.api.SimulatorException;
import org.epabc.internal.plugins.PluginFaults;
import org.jspecify.annotations.Nullable;

/** An exception as plain data, because the driver cannot load a class that a plugin's own loader made on a worker. */
record Failure(
        Blame blame,
        String text,
        double[] theta,
        StackTraceElement[] trace,
        @Nullable Failure cause) implements Serializable {
    private static final int DEEPEST = 20;

    enum Blame {
        INPUT,
        SIMULATOR,
        OTHER
    }

    static Failure of(Throwable thrown) {
        Optional<InputException> brokenJar = PluginFaults.behind(thrown);
        return of(brokenJar.isPresent() ? brokenJar.get() : thrown, DEEPEST);
    }

    private static Failure of(Throwable thrown, int depth) {
        Throwable behind = thrown.getCause();
        Failure cause = behind == null || depth == 0 ? null : of(behind, depth - 1);
        String message = String.valueOf(thrown.getMessage());
        if (thrown instanceof SimulatorException simulator) {
            return new Failure(Blame.SIMULATOR, message, simulator.theta(), thrown.getStackTrace(), cause);
        }
        return thrown instanceof InputException
                ? new Failure(Blame.INPUT, message, new double[0], thrown.getStackTrace(), cause)
                : new Failure(Blame.OTHER, thrown.toString(), new double[0], thrown.getStackTrace(), cause);
    }

    /** An exception that reads as the original did. */
    RuntimeException rebuild() {
        RuntimeException behind = cause == null ? null : cause.rebuild();
        RuntimeException rebuilt = switch (blame) {
            case INPUT -> behind == null ? new InputException(text) : new InputException(text, behind);
            case SIMULATOR -> new SimulatorException(text, theta, behind);
            case OTHER -> new RemoteException(text, behind);
        };
        rebuilt.setStackTrace(trace);
        return rebuilt;
    }

    private static final class RemoteException extends RuntimeException {
        private static final long serialVersionUID = 1;

        RemoteException(String original, @Nullable Throwable cause) {
            super(original, cause);
        }
    }
}
