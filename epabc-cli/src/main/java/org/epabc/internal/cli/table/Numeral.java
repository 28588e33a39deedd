package org.epabc.internal.cli.table;

import java.util.regex.Pattern;

/** The ways in which a cell can spell a number. */
enum Numeral {
    NONE,
    /** {@code 12}, {@code 1e5} or {@code 1 234}: the same under either decimal mark. */
    UNMARKED,
    /** {@code 1.5}. */
    POINT,
    /** {@code 1,5}. */
    COMMA,
    /** {@code 1,234.5} or {@code 1,234,567}. */
    GROUPED_POINT,
    /** {@code 1.234,5} or {@code 1.234.567}. */
    GROUPED_COMMA,
    /** {@code 1.234}, where the point could also mark thousands. */
    UNSURE_POINT,
    /** {@code 1,234}, where the comma could also mark thousands. */
    UNSURE_COMMA;

    private static final int LONGEST = 100;
    private static final Pattern COMMA_GROUPS = Pattern.compile("[+-]?[1-9]\\d{0,2}(,\\d{3})+(\\.\\d*)?");
    private static final Pattern POINT_GROUPS = Pattern.compile("[+-]?[1-9]\\d{0,2}(\\.\\d{3})+(,\\d*)?");
    private static final Pattern OTHER_GROUPS = Pattern.compile("[+-]?[1-9]\\d{0,2}([ ']\\d{3})+([.,]\\d*)?");
    private static final Pattern GROUP_MARK = Pattern.compile("[ ']");

    static Numeral of(String cell) {
        String text = plain(cell);
        Numeral simple = ungrouped(text);
        if (simple != NONE || text.length() > LONGEST || text.isEmpty() || text.charAt(0) > '9') {
            return simple;
        }
        if (COMMA_GROUPS.matcher(text).matches()) {
            return GROUPED_POINT;
        }
        if (POINT_GROUPS.matcher(text).matches()) {
            return GROUPED_COMMA;
        }
        return OTHER_GROUPS.matcher(text).matches()
                ? ungrouped(GROUP_MARK.matcher(text).replaceAll(""))
                : NONE;
    }

    /** A number of this kind with a decimal point and no grouping. {@code decimal} settles the unsure kinds. */
    String standard(String cell, char decimal) {
        if (this == NONE) {
            return cell;
        }
        String text = plain(cell).replace(" ", "").replace("'", "");
        boolean comma = this == COMMA || this == GROUPED_COMMA || (isUnsure() && decimal == ',');
        return comma ? text.replace(".", "").replace(',', '.') : text.replace(",", "");
    }

    boolean isUnsure() {
        return this == UNSURE_POINT || this == UNSURE_COMMA;
    }

    /** Scans by hand, since nearly every cell of a large file passes through here. */
    private static Numeral ungrouped(String text) {
        int start = afterSign(text, 0);
        int mark = afterDigits(text, start);
        boolean marked = mark < text.length() && (text.charAt(mark) == '.' || text.charAt(mark) == ',');
        int end = marked ? afterDigits(text, mark + 1) : mark;
        if (end - start == (marked ? 1 : 0) || !isExponentOrEnd(text, end)) {
            return NONE;
        }
        if (!marked) {
            return UNMARKED;
        }
        boolean unsure = end == text.length()
                && end - mark == 4
                && mark > start
                && mark - start <= 3
                && text.charAt(start) != '0';
        if (text.charAt(mark) == '.') {
            return unsure ? UNSURE_POINT : POINT;
        }
        if (mark == start || end == mark + 1) {
            return NONE; // a comma at either end is a stray separator
        }
        return unsure ? UNSURE_COMMA : COMMA;
    }

    private static boolean isExponentOrEnd(String text, int at) {
        if (at == text.length()) {
            return true;
        }
        int digits = afterSign(text, at + 1);
        return (text.charAt(at) == 'e' || text.charAt(at) == 'E')
                && digits < text.length()
                && afterDigits(text, digits) == text.length();
    }

    private static int afterSign(String text, int at) {
        return at < text.length() && (text.charAt(at) == '-' || text.charAt(at) == '+') ? at + 1 : at;
    }

    private static int afterDigits(String text, int from) {
        int at = from;
        while (at < text.length() && text.charAt(at) >= '0' && text.charAt(at) <= '9') {
            at++;
        }
        return at;
    }

    /** Typographic signs and full-width digits in ASCII. Unicode's own folding would also turn 10² into 102. */
    private static String plain(String cell) {
        if (Cells.isAscii(cell)) {
            return cell;
        }
        char[] text = cell.toCharArray();
        for (int i = 0; i < text.length; i++) {
            text[i] = switch (text[i]) {
                case '\u2212', '\u2013' -> '-';
                case '\u00a0', '\u202f', '\u2009' -> ' ';
                case '\u2019' -> '\'';
                default -> text[i] >= '\uff0b' && text[i] <= '\uff19' ? (char) (text[i] - '\uff10' + '0') : text[i];
            };
        }
        return new String(text);
    }
}
