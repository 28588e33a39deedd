package org.epabc.internal.text;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** Numbers as they appear in messages. */
public final class Text {
    private Text() {}

    /** Three significant digits. */
    public static String number(double x) {
        if (!Double.isFinite(x)) {
            return Double.isNaN(x) ? "unknown" : "infinite";
        }
        BigDecimal rounded = new BigDecimal(x, new MathContext(3)).stripTrailingZeros();
        boolean plain = x == 0 || (Math.abs(x) >= 1e-4 && Math.abs(x) < 1e7);
        return plain
                ? rounded.toPlainString()
                : rounded.toString().replace("E+", "e").replace('E', 'e');
    }

    public static String count(long n) {
        return String.format(Locale.ROOT, "%,d", n);
    }

    public static String percent(double share) {
        return number(100 * share) + "%";
    }
}
