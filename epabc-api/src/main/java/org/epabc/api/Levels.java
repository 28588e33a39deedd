package org.epabc.api;

import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * The different labels in a column, in their order of first appearance. Immutable. Outer spaces are no part of a label.
 * The spellings of a missing value are no labels, except for {@code none}, which often names a treatment.
 */
public final class Levels {
    private static final Pattern SLIPS = Pattern.compile("[\\s\\p{Z}\\p{Cf}]+|(?<=\\p{L})[.,;]$");
    private static final Pattern DECIMAL = Pattern.compile("[+-]?\\d{1,30}(\\.\\d{0,30})?");

    private final String column;
    private final List<String> names;
    private final Map<String, Integer> indices = new HashMap<>();

    private Levels(String column, List<String> names) {
        this.column = column;
        this.names = List.copyOf(names);
        names.forEach(name -> indices.put(name, indices.size()));
    }

    /**
     * The levels of a column of texts or numbers.
     *
     * @throws InputException if the column is absent, or if two labels differ only as a typing slip would make them
     */
    public static Levels of(Table data, String column) {
        int position = data.column(column);
        List<String> names = new ArrayList<>();
        Map<String, Integer> firstRows = new HashMap<>();
        for (int row = 0; row < data.rows(); row++) {
            String name = name(data.text(row, position));
            if (isMissing(name)) {
                continue;
            }
            Integer first = firstRows.putIfAbsent(essence(name), row);
            if (first == null) {
                names.add(name);
            } else if (!name.equals(name(data.text(first, position)))) {
                throw data.refuse(
                        row,
                        position,
                        "is spelt '" + name(data.text(first, position)) + "' on line " + data.line(first)
                                + ", which would split one level in two. Spell the two alike or, if they are different,"
                                + " rename one");
            }
        }
        return new Levels(column, names);
    }

    /** Whether a column holds labels and no number. TRUE and FALSE, or yes and no, count as numbers. */
    public static boolean areText(Table data, String column) {
        int position = data.column(column);
        return !Columns.holdsNumber(data, position)
                && IntStream.range(0, data.rows()).anyMatch(row -> !data.isMissing(row, position));
    }

    public List<String> names() {
        return names;
    }

    /**
     * The level of each row, from 0, or -1 where it is missing.
     *
     * @param data the table of these levels, or another with no further ones
     * @throws InputException if it has a label that is not among them
     */
    public int[] in(Table data) {
        int position = data.column(column);
        int[] levels = new int[data.rows()];
        for (int row = 0; row < levels.length; row++) {
            String name = name(data.text(row, position));
            levels[row] = indices.getOrDefault(name, -1);
            if (levels[row] < 0 && !isMissing(name)) {
                throw data.refuse(row, position, "is not a label of the data that the parameters were made for");
            }
        }
        return levels;
    }

    static String name(String cell) {
        return Normalizer.normalize(cell.replace('\u00a0', ' ').strip(), Normalizer.Form.NFC);
    }

    private static boolean isMissing(String name) {
        return Table.isMissing(name) && !name.equalsIgnoreCase("none");
    }

    /** What is left of a label without its letter case and width, its spaces, a final stop, and needless zeros. */
    private static String essence(String name) {
        String plain = Normalizer.normalize(name, Normalizer.Form.NFKC);
        return DECIMAL.matcher(plain).matches()
                ? new BigDecimal(plain).stripTrailingZeros().toPlainString()
                : SLIPS.matcher(plain).replaceAll("").toLowerCase(Locale.ROOT);
    }
}
