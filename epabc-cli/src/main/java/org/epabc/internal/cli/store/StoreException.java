package org.epabc.internal.cli.store;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.Objects;

/** A write to the output folder failed in mid-run, as on a full disk. Users see the message without a stack trace. */
public final class StoreException extends RuntimeException {
    private static final long serialVersionUID = 1;

    StoreException(Path file, IOException cause) {
        super(
                "Cannot write " + file + ": " + reason(cause) + ". What was saved before is unharmed. Free some space"
                        + " or make the folder writable, then repeat the command with --resume.",
                cause);
    }

    /** The cause in words. Some of the JDK's exceptions give it only by their class. */
    static String reason(IOException cause) {
        if (cause instanceof AccessDeniedException) {
            return "permission denied";
        }
        if (cause instanceof FileAlreadyExistsException inTheWay) {
            return inTheWay.getFile() + " is a file, not a folder";
        }
        if (cause instanceof FileSystemException failure) {
            return Objects.requireNonNullElse(failure.getReason(), "no such file or folder");
        }
        return Objects.requireNonNullElse(cause.getMessage(), "input/output error");
    }
}
