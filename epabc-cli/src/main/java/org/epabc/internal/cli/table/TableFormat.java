package org.epabc.internal.cli.table;

import java.nio.charset.Charset;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.epabc.api.InputException;
import org.epabc.internal.text.Suggestions;

/** What the run file's key {@code tables} says about its tables. Whatever it leaves out is detected. Immutable. */
public final class TableFormat {
    /** Detects everything. */
    public static final TableFormat AUTO = new TableFormat(Map.of(), "tables");

    /** The value of {@link #header} for a table with no column names. */
    static final int NO_HEADER = 0;

    /** The keys of the map. */
    public static final List<String> KEYS =
            List.of("delimiter", "decimal", "encoding", "sheet", "header", "missing", "empty-rows", "levels", "files");

    private final Map<String, Object> given = new LinkedHashMap<>();
    private final Map<Path, TableFormat> files = new LinkedHashMap<>();
    private final String key;

    private TableFormat(Map<?, ?> options, String key) {
        this.key = key;
        options.forEach((name, value) -> {
            if (!KEYS.contains(String.valueOf(name))) {
                throw new InputException(Suggestions.unknown("key of " + key, String.valueOf(name), KEYS));
            }
            if (value != null && !value.equals("auto")) {
                given.put(String.valueOf(name), value);
            }
        });
        // Each accessor refuses a bad value, and that should happen before any file is read.
        delimiter();
        decimal();
        encoding();
        sheet();
        header();
        emptyRowsAreMissing();
        levels();
        Object perFile = given.remove("files");
        if (perFile != null) {
            addFiles("", perFile);
        }
    }

    /**
     * Reads the map under {@code tables}.
     *
     * @throws InputException for an unknown key or a bad value
     */
    public static TableFormat parse(Map<String, ?> options) {
        return new TableFormat(options, "tables");
    }

    /** The options that hold for one file. */
    TableFormat of(Path file) {
        return files.entrySet().stream()
                .filter(entry -> file.toAbsolutePath().normalize().endsWith(entry.getKey()))
                .max(Comparator.comparingInt(entry -> entry.getKey().getNameCount()))
                .map(Map.Entry::getValue)
                .orElse(this);
    }

    Optional<Delimiter> delimiter() {
        return text("delimiter")
                .map(name -> Delimiter.named(name)
                        .orElseThrow(() -> bad("delimiter", "comma, semicolon, tab, pipe, spaces, space or none")));
    }

    Optional<Character> decimal() {
        return text("decimal").map(name -> switch (name.toLowerCase(Locale.ROOT)) {
            case "point", "dot", "." -> '.';
            case "comma", "," -> ',';
            default -> throw bad("decimal", "point or comma");
        });
    }

    Optional<Charset> encoding() {
        try {
            return text("encoding").map(Charset::forName);
        } catch (IllegalArgumentException e) {
            throw bad("encoding", "the name of an encoding, such as utf-8, utf-16le, windows-1250 or shift_jis");
        }
    }

    Optional<String> sheet() {
        return text("sheet");
    }

    /** The line that holds the column names, or {@link #NO_HEADER}. */
    Optional<Integer> header() {
        return text("header").map(line -> {
            if (line.equalsIgnoreCase("none")) {
                return NO_HEADER;
            }
            if (!line.matches("[1-9][0-9]{0,6}")) {
                throw bad("header", "the number of the line with the column names, or none");
            }
            return Integer.valueOf(line);
        });
    }

    Optional<Boolean> emptyRowsAreMissing() {
        return text("empty-rows").map(rule -> switch (rule.toLowerCase(Locale.ROOT)) {
            case "missing" -> true;
            case "skip" -> false;
            default -> throw bad("empty-rows", "skip or missing");
        });
    }

    /** Further spellings of a missing value, or empty if the key is not given. */
    Optional<List<String>> missing() {
        return Optional.ofNullable(given.get("missing"))
                .map(value -> value instanceof List<?> list
                        ? list.stream().map(String::valueOf).toList()
                        : List.of(value.toString()));
    }

    /** The declared levels of each column that has them. */
    Map<String, List<String>> levels() {
        Map<String, List<String>> levels = new LinkedHashMap<>();
        if (!(given.getOrDefault("levels", levels) instanceof Map<?, ?> byColumn)
                || !byColumn.values().stream().allMatch(List.class::isInstance)) {
            throw bad("levels", "a list for each column, as in {arm: [placebo, drug]}");
        }
        byColumn.forEach((column, order) -> levels.put(
                column.toString(),
                ((List<?>) order).stream().map(String::valueOf).toList()));
        return levels;
    }

    /** {@code --set} cuts a file's name at its dots into nested maps, so those are joined again. */
    private void addFiles(String prefix, Object byName) {
        if (!(byName instanceof Map<?, ?> map)) {
            throw new InputException(
                    key + ".files must map file names to their options, as in {stations.csv: {decimal: comma}}.");
        }
        map.forEach((name, value) -> {
            if (value instanceof Map<?, ?> options
                    && options.entrySet().stream()
                            .noneMatch(option -> option.getValue() instanceof Map
                                    && !option.getKey().equals("levels"))) {
                Map<Object, Object> merged = new LinkedHashMap<>(given);
                merged.putAll(options);
                files.put(path(prefix + name), new TableFormat(merged, key + ".files." + prefix + name));
            } else {
                addFiles(prefix + name + ".", value);
            }
        });
    }

    private Path path(String name) {
        try {
            return Path.of(name.replaceFirst("^(\\.\\./)+", "")).normalize();
        } catch (InvalidPathException e) {
            throw new InputException(key + ".files: '" + name + "' is not a file name.", e);
        }
    }

    private Optional<String> text(String name) {
        Object value = given.get(name);
        if (value instanceof Map<?, ?> || value instanceof List<?>) {
            throw bad(name, "a single value");
        }
        return Optional.ofNullable(value).map(Object::toString);
    }

    private InputException bad(String name, String expected) {
        return new InputException(key + "." + name + " must be " + expected + ", not '" + given.get(name) + "'.");
    }
}
