package org.epabc.extremes.internal.data;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.epabc.api.InputException;
import org.epabc.api.Table;

/** Reads a longitude or a latitude: {@code -8.5}, {@code 8.5W}, {@code -008:30:00} or {@code 8°30'00"W}. */
final class Degrees {
    private static final String NUMBER = "(\\d+(?:[.,]\\d+)?)";
    private static final String MARKS = "[\\s:°º˚'′’´\"″”DM-]";
    private static final Pattern ANGLE = Pattern.compile("([NSEW+-]?)\\s*" + NUMBER + "(?:" + MARKS + "+" + NUMBER
            + ")?(?:" + MARKS + "+" + NUMBER + ")?" + MARKS.replace("-", "") + "*([NSEW]?)");

    /** The s of {@code 8d30m15s} is no hemisphere. */
    private static final Pattern SECONDS = Pattern.compile("(?<=m\\s?[\\d.,]{1,12})s");

    private Degrees() {}

    /**
     * The angle in a cell that is not missing.
     *
     * @param hemispheres the letters of the positive and of the negative one
     */
    static double read(Table table, int row, int column, String hemispheres) {
        try {
            return table.number(row, column);
        } catch (InputException notDecimal) {
            return sexagesimal(table, row, column, hemispheres);
        }
    }

    private static double sexagesimal(Table table, int row, int column, String hemispheres) {
        String text = SECONDS.matcher(table.text(row, column)).replaceAll("\"");
        Matcher parts = ANGLE.matcher(
                text.replace('\u2212', '-').replace('\u00a0', ' ').strip().toUpperCase(Locale.ROOT));
        String side = parts.matches() ? parts.group(1) + parts.group(5) : "??";
        double degrees = side.length() > 1 ? Double.NaN : size(parts);
        if (Double.isNaN(degrees)) {
            throw table.refuse(
                    row,
                    column,
                    "is no angle. Give decimal degrees, as in -8.51, or degrees, minutes and seconds with one sign or"
                            + " hemisphere, as in -8:30:36 or 8 30 36 " + hemispheres.charAt(1));
        }
        if (side.matches("[NSEW]") && !hemispheres.contains(side)) {
            throw table.refuse(
                    row, column, "names a hemisphere of the other coordinate. Check that lon and lat are not swapped");
        }
        return side.equals("-") || side.equals(hemispheres.substring(1)) ? -degrees : degrees;
    }

    /** NaN unless minutes and seconds are below 60, or 60 by rounding, and only the last part has a fraction. */
    private static double size(Matcher parts) {
        double degrees = 0;
        double last = 0;
        for (int part = 0, unit = 1; part < 3 && parts.group(2 + part) != null; part++, unit *= 60) {
            double value = Double.parseDouble(parts.group(2 + part).replace(',', '.'));
            if (last != Math.rint(last) || (part > 0 && value > 60)) {
                return Double.NaN;
            }
            degrees += value / unit;
            last = value;
        }
        return degrees;
    }
}
