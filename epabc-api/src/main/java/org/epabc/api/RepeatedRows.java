package org.epabc.api;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Finds rows that are copies of others, as when an export is appended twice or a join matches twice. Equal rows are
 * common among discrete data, so they count only where times or ids tell all other rows apart, or where a long stretch
 * comes again in the same order.
 */
final class RepeatedRows {
    /** So many different rows show that no chance or design has made the copies. */
    private static final int ENOUGH = 10;

    private final Table data;
    private final List<Integer> fitted;
    private final List<Integer> compared;
    /** The rows that hold an observation. */
    private final int[] rows;
    /** For each of those, the place among them of the first that is equal to it. */
    private final int[] original;

    private RepeatedRows(Table data, List<Integer> fitted, int[] rows) {
        this.data = data;
        this.fitted = fitted;
        this.rows = rows;
        // The rows may have been numbered after they were copied.
        compared = columns()
                .filter(column -> fitted.contains(column) || !Columns.countsRows(data, column))
                .boxed()
                .toList();
        Map<String, Integer> first = new HashMap<>();
        original = IntStream.range(0, rows.length)
                .map(k -> first.computeIfAbsent(text(k, compared), unused -> k))
                .toArray();
    }

    static Optional<Warning> warning(Table data, List<Integer> fitted, int[] observed) {
        return new RepeatedRows(data, fitted, observed).warning();
    }

    private Optional<Warning> warning() {
        int[] copies =
                IntStream.range(0, rows.length).filter(k -> original[k] != k).toArray();
        if (copies.length == 0 || rows.length - copies.length < ENOUGH || !(hasIds() || repeatsStretch())) {
            return Optional.empty();
        }
        return Optional.of(new Warning(
                "repeated-rows",
                data.source() + ": line " + data.line(rows[copies[0]]) + " repeats line "
                        + data.line(rows[original[copies[0]]])
                        + (copies.length > 1 ? ", and " + (copies.length - 1) + " more rows repeat others" : "")
                        + ". Each duplicate was fitted as a new observation, which makes the posterior too narrow.",
                "Delete the copies, if an export was appended twice or a join matched twice."));
    }

    /** Whether the times and ids differ between all rows that are no copies. */
    private boolean hasIds() {
        List<Integer> ids = columns()
                .filter(column -> !fitted.contains(column) && compared.contains(column))
                .filter(column -> Clock.namesTime(data, column) || Panel.namesOwner(data, column))
                .boxed()
                .toList();
        Set<String> seen = new HashSet<>();
        return IntStream.range(0, rows.length).filter(k -> original[k] == k).allMatch(k -> seen.add(text(k, ids)));
    }

    /** Whether successive rows with many different observations come again in the same order. */
    private boolean repeatsStretch() {
        Set<String> stretch = new HashSet<>();
        int followed = -1;
        for (int k = 0; k < rows.length && stretch.size() < ENOUGH; k++) {
            followed++;
            if (stretch.isEmpty() || original[followed] != original[k]) {
                stretch.clear();
                followed = original[k];
            }
            if (followed < k) {
                stretch.add(text(k, fitted));
            }
        }
        return stretch.size() >= ENOUGH;
    }

    private IntStream columns() {
        return IntStream.range(0, data.columns().size());
    }

    private String text(int k, List<Integer> columns) {
        StringBuilder text = new StringBuilder();
        columns.forEach(column -> text.append(data.text(rows[k], column)).append('\0'));
        return text.toString();
    }
}
