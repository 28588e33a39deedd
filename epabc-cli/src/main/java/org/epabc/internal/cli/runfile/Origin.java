package org.epabc.internal.cli.runfile;

import java.nio.file.Path;
import org.epabc.api.InputException;

/**
 * Where a value was written.
 *
 * @param place for messages, such as {@code run.yaml, line 3} or {@code --set seed=2}; empty if none is worth naming
 * @param folder what paths in the value are relative to
 */
record Origin(String place, Path folder, boolean isFlag) {
    static Origin flag(String asTyped) {
        return new Origin(asTyped, Path.of(""), true);
    }

    InputException refuse(String problem) {
        return new InputException(place.isEmpty() ? problem : place + ": " + problem);
    }
}
