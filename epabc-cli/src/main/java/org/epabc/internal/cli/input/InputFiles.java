package org.epabc.internal.cli.input;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.codec.digest.DigestUtils;
import org.epabc.api.InputException;
import org.epabc.api.Table;
import org.epabc.api.Warning;
import org.epabc.internal.cli.table.TableFormat;
import org.epabc.internal.cli.table.Tables;
import org.epabc.internal.plugins.Resources;

/** The files that a command reads. Each table is read once, and each file's digest is taken when it is first used. */
public final class InputFiles implements Resources {
    private final TableFormat format;
    private final Map<String, Table> tables = new HashMap<>();
    private final Map<Path, String> digests = new LinkedHashMap<>();
    private final List<Warning> warnings = new ArrayList<>();

    public InputFiles(TableFormat format) {
        this.format = format;
    }

    @Override
    public Table table(String path) {
        return tables.computeIfAbsent(path, key -> {
            Table table = Tables.read(Path.of(path), format, warnings::add);
            add(Tables.file(Path.of(path)));
            return table;
        });
    }

    @Override
    public Path file(String path) {
        add(Path.of(path));
        return Path.of(path).toAbsolutePath();
    }

    /** Notes a file that something else reads. A pipe cannot be read twice, so it has no digest. */
    public void add(Path file) {
        if (Files.isRegularFile(file)) {
            digests.computeIfAbsent(absolute(file), InputFiles::sha256);
        }
    }

    /** The SHA-256 of each file, by its absolute path. */
    public Map<Path, String> digests() {
        return digests;
    }

    /** What had to be guessed while the tables were read. */
    public List<Warning> warnings() {
        return warnings;
    }

    /** The path from the root, without the dots unless a symbolic link gives them another meaning. */
    public static Path absolute(Path path) {
        Path whole = path.toAbsolutePath();
        Path tidy = whole.normalize();
        try {
            return Files.isSameFile(Tables.file(whole), Tables.file(tidy)) ? tidy : whole;
        } catch (IOException tidyIsElsewhere) {
            return whole;
        }
    }

    private static String sha256(Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            return DigestUtils.sha256Hex(in);
        } catch (IOException e) {
            throw new InputException(file + " cannot be read. Check its permissions.", e);
        }
    }
}
