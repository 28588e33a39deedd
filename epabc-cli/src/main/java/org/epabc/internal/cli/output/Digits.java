package org.epabc.internal.cli.output;

import java.math.BigDecimal;
import java.math.MathContext;

/** Numbers and times for people to read, the same in every locale. */
public final class Digits {
    private Digits() {}

    /** A value down to the third digit of its spread, and with at least three digits of its own. */
    public static String against(double value, double spread) {
        boolean comparable = value != 0 && Double.isFinite(value) && spread > 0 && Double.isFinite(spread);
        int digits = comparable ? 3 + exponent(value) - exponent(spread) : 3;
        return significant(value, Math.max(3, Math.min(digits, 16)));
    }

    /** A value with this many significant digits, and with an exponent if it is very large or small. */
    public static String significant(double value, int digits) {
        if (!Double.isFinite(value)) {
            return Double.isNaN(value) ? "NA" : value > 0 ? "inf" : "-inf";
        }
        if (value == 0) {
            return "0";
        }
        BigDecimal rounded = new BigDecimal(value).round(new MathContext(digits));
        int exponent = rounded.precision() - rounded.scale() - 1;
        if (exponent < -4 || exponent >= Math.max(digits, 6)) {
            return rounded.movePointLeft(exponent).setScale(digits - 1).toPlainString() + "e" + exponent;
        }
        return rounded.setScale(digits - 1 - exponent).toPlainString();
    }

    /** A value with at most this many significant digits, without trailing zeros. */
    public static String brief(double value, int digits) {
        return significant(value, digits)
                .replaceFirst("(\\.\\d*?)0+(?=e|$)", "$1")
                .replaceFirst("\\.(?=e|$)", "");
    }

    public static String count(long count) {
        return Long.toString(count).replaceAll("(?<=\\d)(?=(\\d{3})+$)", ",");
    }

    /** A time such as {@code 4.2 s}, {@code 3 min 20 s} or {@code 2 h 5 min}. */
    public static String time(double seconds) {
        long whole = Math.round(seconds);
        if (whole < 10) {
            return Math.round(seconds * 10) / 10.0 + " s";
        }
        if (whole < 60) {
            return whole + " s";
        }
        return whole < 3600
                ? whole / 60 + " min " + whole % 60 + " s"
                : whole / 3600 + " h " + whole / 60 % 60 + " min";
    }

    private static int exponent(double value) {
        return (int) Math.floor(Math.log10(Math.abs(value)));
    }
}
