package org.epabc.internal.cli.table;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.epabc.api.InputException;
import org.jspecify.annotations.Nullable;

/**
 * How one column writes its numbers. {@code 1,5} shows its own decimal mark; {@code 1,234} does not, and is read as its
 * column or its file shows. Where they show nothing, or disagree, the user is asked.
 */
final class Notation {
    /** How far whole numbers must exceed values such as 1.070 before those look like thousands. */
    private static final double SUSPICIOUS_RATIO = 10;

    private final Column column;
    private final List<String> cells;
    private final int[] lines;
    /** The first row with each kind of number. Empty for a column of text or ids. */
    private final Map<Numeral, Integer> examples = new EnumMap<>(Numeral.class);

    Notation(Column column, Body body) {
        this.column = column;
        cells = body.column(column.position());
        lines = body.lines();
        int numbersOverWords = 0;
        for (int row = 0; row < cells.size() && !column.holdsIds(); row++) {
            Numeral kind = Numeral.of(cells.get(row));
            if (kind != Numeral.NONE) {
                examples.putIfAbsent(kind, row);
                numbersOverWords++;
            } else if (!Cells.isMissing(cells.get(row))) {
                numbersOverWords--;
            }
        }
        if (numbersOverWords < 0) {
            examples.clear();
        }
    }

    /** The kinds of number in this column. */
    Set<Numeral> kinds() {
        return examples.keySet();
    }

    /**
     * What rewrites this column's numbers with a decimal point and no grouping.
     *
     * @param inFile the kinds of number in all columns
     * @param delimiter null for a workbook
     */
    UnaryOperator<String> standardiser(Set<Numeral> inFile, @Nullable Delimiter delimiter, Source source) {
        if (examples.isEmpty()) {
            return cell -> cell;
        }
        char decimal = source.format().decimal().orElseGet(() -> detect(inFile, delimiter, source));
        return cell -> {
            Numeral kind = Numeral.of(cell);
            if (kind == Numeral.UNSURE_POINT && delimiter == null) {
                return kind.standard(cell, '.'); // a workbook stores numbers with a point, whatever it shows
            }
            boolean contradicts = decimal == '.' && (kind == Numeral.COMMA || kind == Numeral.GROUPED_COMMA);
            return contradicts ? cell : kind.standard(cell, decimal);
        };
    }

    private char detect(Set<Numeral> inFile, @Nullable Delimiter delimiter, Source source) {
        if (delimiter == null) {
            if (kinds().contains(Numeral.UNSURE_COMMA) && !shows(kinds(), ',')) {
                throw ambiguous(Numeral.UNSURE_COMMA, source);
            }
            return ',';
        }
        if (shows(kinds(), '.') && shows(kinds(), ',')) {
            throw mixed(source);
        }
        Set<Numeral> evidence = shows(kinds(), '.') || shows(kinds(), ',') ? kinds() : inFile;
        if (shows(evidence, '.') == shows(evidence, ',')) {
            return withoutEvidence(delimiter, source);
        }
        char decimal = shows(evidence, '.') ? '.' : ',';
        Numeral thousands = decimal == '.' ? Numeral.UNSURE_COMMA : Numeral.UNSURE_POINT;
        if (kinds().contains(thousands)
                && !inFile.contains(decimal == '.' ? Numeral.GROUPED_POINT : Numeral.GROUPED_COMMA)) {
            throw ambiguous(thousands, source);
        }
        return decimal;
    }

    /** A point is taken as the decimal mark, and so is a comma between semicolons, unless the sizes speak against it. */
    private char withoutEvidence(Delimiter delimiter, Source source) {
        if (kinds().contains(Numeral.UNSURE_COMMA)) {
            if (delimiter != Delimiter.SEMICOLON || kinds().contains(Numeral.UNSURE_POINT) || looksLikeThousands(',')) {
                throw ambiguous(Numeral.UNSURE_COMMA, source);
            }
            return ',';
        }
        if (kinds().contains(Numeral.UNSURE_POINT) && delimiter != Delimiter.COMMA) {
            if (looksLikeThousands('.')) {
                throw ambiguous(Numeral.UNSURE_POINT, source);
            }
            if (delimiter == Delimiter.SEMICOLON) {
                source.warn(
                        "table-decimal",
                        "in column " + Source.quote(column.name()) + ", the point in "
                                + Source.quote(cells.get(example(Numeral.UNSURE_POINT)))
                                + " was read as a decimal mark.",
                        "If it marks thousands, set tables.decimal to comma; if not, to point.");
            }
        }
        return '.';
    }

    /** Whether the column reads like 850, 980, 1.070. */
    private boolean looksLikeThousands(char decimal) {
        double largestWhole = 0;
        double smallestUnsure = Double.POSITIVE_INFINITY;
        for (String cell : cells) {
            Numeral kind = Numeral.of(cell);
            if (kind == Numeral.UNMARKED) {
                largestWhole = Math.max(largestWhole, Math.abs(Double.parseDouble(kind.standard(cell, decimal))));
            } else if (kind.isUnsure()) {
                smallestUnsure = Math.min(smallestUnsure, Math.abs(Double.parseDouble(kind.standard(cell, decimal))));
            }
        }
        return largestWhole < 1000 && largestWhole > SUSPICIOUS_RATIO * smallestUnsure;
    }

    private static boolean shows(Set<Numeral> kinds, char decimal) {
        return decimal == '.'
                ? kinds.contains(Numeral.POINT) || kinds.contains(Numeral.GROUPED_POINT)
                : kinds.contains(Numeral.COMMA) || kinds.contains(Numeral.GROUPED_COMMA);
    }

    private int example(Numeral... kinds) {
        return Arrays.stream(kinds)
                .mapToInt(kind -> examples.getOrDefault(kind, Integer.MAX_VALUE))
                .min()
                .orElseThrow();
    }

    private InputException ambiguous(Numeral kind, Source source) {
        int row = example(kind);
        return source.refuse(
                lines[row],
                "in column " + Source.quote(column.name()) + ", the "
                        + (kind == Numeral.UNSURE_POINT ? "point" : "comma") + " in " + Source.quote(cells.get(row))
                        + " could be a decimal mark or could mark thousands. Say which is the decimal mark: set tables.decimal to point or comma.");
    }

    private InputException mixed(Source source) {
        int point = example(Numeral.POINT, Numeral.GROUPED_POINT);
        int comma = example(Numeral.COMMA, Numeral.GROUPED_COMMA);
        return source.refuse(
                lines[comma],
                "column " + Source.quote(column.name()) + " has a decimal comma in "
                        + Source.quote(cells.get(comma)) + " but a decimal point in " + Source.quote(cells.get(point))
                        + " on line "
                        + lines[point] + ". Use one mark throughout, or set tables.decimal to comma to read both.");
    }
}
