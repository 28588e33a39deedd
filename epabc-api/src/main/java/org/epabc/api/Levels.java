package org.epabc.api;

import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The different labels in a column, in their order of first appearance. Immutable. Outer spaces are no part of a label.
 * The spellings of a missing value are no labels, except for {@code none}, which often names a treatment.
 */
public final class Levels {
    private static final Pattern SLIPS = Pattern.compile("[\\s\\p{Z}\\p{Cf}]+|(?<=\\p{L})[.,;]$");
    private static final Pattern DECIMAL = Pattern.compile("[+-]?\\d{1,30}(\\.\\d{0,30})?");

    /** Zeros that pad a whole number, as in sub-01, and not those after a decimal mark. */
    private static final Pattern PADDING = Pattern.compile("(?<!\\d[.,]?)0+(?=\\d)");

    /** A hyphen or an underscore after a letter, unless it may be a minus sign, as in day-1. */
    private static final Pattern JOINT = Pattern.compile("(?<=\\p{L})(_|-(?=\\p{L}|0\\d))(?=[\\p{L}\\d])");

    private final String column;
    private final List<String> names;
    private final List<String> declared;
    private final Map<String, Integer> indices = new HashMap<>();

    private Levels(String column, List<String> names, List<String> declared) {
        this.column = column;
        this.declared = declared;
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
        Set<String> seen = new HashSet<>();
        Map<String, Integer> firstRows = new HashMap<>();
        for (int row = 0; row < data.rows(); row++) {
            String name = name(data.text(row, position));
            if (isMissing(name) || !seen.add(name)) {
                continue;
            }
            names.add(name);
            for (String essence : essences(name)) {
                Integer first = firstRows.putIfAbsent(essence, row);
                if (first != null && first != row) {
                    throw data.refuse(
                            row,
                            position,
                            "is spelt '" + name(data.text(first, position)) + "' on line " + data.line(first)
                                    + ", which would split one level in two. Spell the two alike or, if they are"
                                    + " different, rename one");
                }
            }
        }
        return new Levels(column, names, data.declaredLevels(position));
    }

    /**
     * Whether a column holds labels: it has no number, or its levels are {@linkplain Table#withLevels declared}. TRUE and
     * FALSE, or yes and no, count as numbers.
     */
    public static boolean areText(Table data, String column) {
        int position = data.column(column);
        boolean declared = !data.declaredLevels(position).isEmpty() && !data.isYesOrNo(position);
        return (declared || !Columns.holdsNumber(data, position))
                && IntStream.range(0, data.rows()).anyMatch(row -> !data.isMissing(row, position));
    }

    /**
     * These levels in the order that the table {@linkplain Table#withLevels declares}, whose first is a formula's
     * baseline. Levels that are not declared follow, in their order of first appearance.
     */
    public Levels inDeclaredOrder() {
        Stream<String> first = declared.stream().map(Levels::name).filter(indices::containsKey);
        return new Levels(
                column, Stream.concat(first, names.stream()).distinct().toList(), declared);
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

    static boolean isMissing(String name) {
        return Table.isMissing(name) && !name.equalsIgnoreCase("none");
    }

    /**
     * What is left of a label without its letter case and width, its spaces, a final stop, and needless zeros: once with
     * its hyphens and underscores made alike, and once without them.
     */
    private static List<String> essences(String name) {
        String plain = Normalizer.normalize(name, Normalizer.Form.NFKC);
        if (DECIMAL.matcher(plain).matches()) {
            return List.of(new BigDecimal(plain).stripTrailingZeros().toPlainString());
        }
        String bare = SLIPS.matcher(plain).replaceAll("").toLowerCase(Locale.ROOT);
        return Stream.of(bare.replace('_', '-'), JOINT.matcher(bare).replaceAll(""))
                .map(essence -> PADDING.matcher(essence).replaceAll(""))
                .toList();
    }
}
