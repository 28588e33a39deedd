package org.epabc.internal.plugins;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import org.epabc.api.InputException;
import org.epabc.api.Table;
import org.epabc.internal.text.Suggestions;

/** Turns the paths that options name into tables and files. Both methods throw {@link InputException} for a bad one. */
public interface Resources {
    Table table(String path);

    Path file(String path);

    /** Files relative to a folder, for a caller that has no reader of tables. */
    static Resources in(Path folder) {
        return new Resources() {
            @Override
            public Table table(String path) {
                throw new InputException("Tables are not read from files here. Pass a Table in place of "
                        + Suggestions.quote(path) + ".");
            }

            @Override
            public Path file(String path) {
                try {
                    return folder.resolve(path).toAbsolutePath();
                } catch (InvalidPathException e) {
                    throw new InputException(Suggestions.quote(path) + " is not a path: " + e.getReason() + ".", e);
                }
            }
        };
    }
}
