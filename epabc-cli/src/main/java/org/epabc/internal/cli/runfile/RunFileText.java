package org.epabc.internal.cli.runfile;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.epabc.api.InputException;
import org.epabc.internal.cli.table.Tables;

/** The text of a run file, as editors save it. */
final class RunFileText {
    static final int MAX_BYTES = 1 << 20;

    private RunFileText() {}

    static String read(Path file) {
        if (Files.isDirectory(file)) {
            throw new InputException(
                    file + " is a folder. Name the run file, such as " + file.resolve("run.yaml") + ".");
        }
        try (InputStream in = Files.newInputStream(file)) {
            byte[] bytes = in.readNBytes(MAX_BYTES + 1);
            if (bytes.length > MAX_BYTES) {
                throw new InputException(
                        file + " is larger than 1 MB, the limit for a run file. Is it the data? Name the YAML file.");
            }
            // Text pasted from a web page is often indented with no-break spaces.
            return Tables.decode(file.toString(), bytes).replace('\u00a0', ' ');
        } catch (NoSuchFileException e) {
            throw new InputException(
                    file + ": there is no such file. Check the path, or make a run with 'epabc init'.", e);
        } catch (IOException e) {
            throw new InputException(file + " cannot be read. Check its permissions.", e);
        }
    }
}
