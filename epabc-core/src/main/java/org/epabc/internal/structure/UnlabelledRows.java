package org.epabc.internal.structure;

import java.util.HashMap;
import java.util.Map;
import org.epabc.api.Table;

/**
 * The rows that lack their group or level. Only the model knows whether such a row holds an observation, so it is refused
 * once a factor covers it. Otherwise it stays, as a gap, under the label of the row above.
 */
final class UnlabelledRows {
    private final Table data;
    private final Map<Integer, Lack> rows = new HashMap<>();

    private record Lack(String column, String what) {}

    UnlabelledRows(Table data) {
        this.data = data;
    }

    /** Each row's label, given those of a column with -1 for a missing one. */
    int[] fill(int[] labels, String column, String what) {
        int[] filled = labels.clone();
        for (int row = 0; row < filled.length; row++) {
            if (filled[row] < 0) {
                rows.putIfAbsent(row, new Lack(column, what));
                filled[row] = row == 0 ? 0 : filled[row - 1];
            }
        }
        return filled;
    }

    boolean contains(int row) {
        return rows.containsKey(row);
    }

    boolean isEmpty() {
        return rows.isEmpty();
    }

    /** Refuses a row that is observed, if it is one of these. */
    void refuse(int row) {
        Lack lack = rows.get(row);
        if (lack != null) {
            throw data.refuse(
                    row,
                    data.column(lack.column()),
                    "is a missing value, so the row has no " + lack.what() + ". Give it one, or delete the row");
        }
    }
}
