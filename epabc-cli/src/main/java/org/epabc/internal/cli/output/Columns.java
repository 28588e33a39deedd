package org.epabc.internal.cli.output;

import java.util.List;

/** Lines up rows of text. */
public final class Columns {
    private Columns() {}

    /** The rows as lines. The first {@code textColumns} columns are set to the left, and the others to the right. */
    public static String align(List<List<String>> rows, String indent, int textColumns) {
        int[] widths = new int[rows.stream().mapToInt(List::size).max().orElse(0)];
        for (List<String> row : rows) {
            for (int j = 0; j < row.size(); j++) {
                widths[j] = Math.max(widths[j], row.get(j).length());
            }
        }
        StringBuilder text = new StringBuilder();
        for (List<String> row : rows) {
            StringBuilder line = new StringBuilder(indent);
            for (int j = 0; j < row.size(); j++) {
                String gap = " ".repeat(widths[j] - row.get(j).length());
                line.append(j < textColumns ? row.get(j) + gap : gap + row.get(j))
                        .append("  ");
            }
            text.append(line.toString().stripTrailing()).append('\n');
        }
        return text.toString();
    }
}
