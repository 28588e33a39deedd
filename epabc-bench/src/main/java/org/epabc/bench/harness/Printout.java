package org.epabc.bench.harness;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.epabc.internal.cli.output.Columns;

/** A table for the terminal. */
public final class Printout {
    private final List<List<String>> rows = new ArrayList<>();

    public Printout(Object... headings) {
        row(headings);
    }

    public static String percent(double share) {
        return String.format(Locale.ROOT, "%.0f%%", 100 * share);
    }

    public void row(Object... cells) {
        rows.add(Arrays.stream(cells).map(String::valueOf).toList());
    }

    /** Prints the table, with this many leading columns set to the left. */
    public void print(int textColumns) {
        System.out.println(Columns.align(rows, "", textColumns));
    }
}
