package org.epabc.api;

import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;

/** Tells which columns a formula may have meant by a name that its table lacks. */
final class NearNames {
    private static final int MOST_LISTED = 30;
    private static final double LEAST_LIKENESS = 0.5;

    private NearNames() {}

    static String advice(String name, List<String> columns) {
        List<String> named =
                columns.stream().filter(column -> !column.isBlank()).toList();
        String near = named.stream()
                .filter(column -> likeness(name, column) >= LEAST_LIKENESS)
                .sorted(Comparator.comparingDouble(column -> -likeness(name, column)))
                .limit(3)
                .map(column -> "'" + FormulaParser.quoted(column) + "'")
                .collect(Collectors.joining(" or "));
        String all =
                named.stream().limit(MOST_LISTED).map(FormulaParser::quoted).collect(Collectors.joining(", "));
        return (near.isEmpty() ? "" : "Did you mean " + near + "? ") + "Its columns are: " + all
                + (named.size() > MOST_LISTED ? " and " + (named.size() - MOST_LISTED) + " more." : ".");
    }

    /** The share of the longer name's letters that the other has at nearly the same place. A part of a name is like it. */
    private static double likeness(String name, String column) {
        String typed = Cells.fold(name);
        StringBuilder unmatched = new StringBuilder(Cells.fold(column));
        boolean isPart = typed.length() >= 3 && unmatched.indexOf(typed) >= 0;
        int matches = 0;
        for (int i = 0; i < typed.length(); i++) {
            int place = unmatched.indexOf(typed.substring(i, i + 1), i - 1);
            if (place >= 0 && place <= i + 1) {
                unmatched.setCharAt(place, '\0');
                matches++;
            }
        }
        return Math.max(isPart ? LEAST_LIKENESS : 0, (double) matches / Math.max(typed.length(), unmatched.length()));
    }
}
