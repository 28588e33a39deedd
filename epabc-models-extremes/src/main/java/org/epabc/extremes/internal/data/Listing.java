package org.epabc.extremes.internal.data;

import java.util.List;
import org.epabc.api.Table;

/** Counts and lists as messages give them. */
public final class Listing {
    private static final int SHOWN = 8;

    private Listing() {}

    public static String count(long count, String noun) {
        return count + " " + noun + (count == 1 ? "" : "s");
    }

    public static String of(List<String> items) {
        String shown = String.join(", ", items.subList(0, Math.min(SHOWN, items.size())));
        return items.size() > SHOWN ? shown + " and " + (items.size() - SHOWN) + " more" : shown;
    }

    static String ofColumns(Table table, List<Integer> columns) {
        return of(columns.stream()
                .map(column -> "'" + table.columns().get(column) + "'")
                .toList());
    }
}
