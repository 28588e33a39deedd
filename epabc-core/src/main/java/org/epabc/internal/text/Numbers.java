package org.epabc.internal.text;

import java.math.BigDecimal;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.regex.Pattern;

/** Reads numbers such as {@code 0.5}, {@code 1e6} and {@code 1_000_000}, whatever the machine's locale. */
public final class Numbers {
    private static final int MAX_LENGTH = 400;
    private static final String DIGITS = "\\d++(?:_\\d++)*+";
    private static final Pattern NUMBER = Pattern.compile(
            "[+-]?(?:" + DIGITS + "(?:\\.(?:" + DIGITS + ")?)?|\\." + DIGITS + ")(?:[eE][+-]?\\d{1,4})?");

    private Numbers() {}

    /** The finite number that the text spells, or nothing. */
    public static OptionalDouble parse(String text) {
        double value = plain(text).map(Double::parseDouble).orElse(Double.NaN);
        return Double.isFinite(value) ? OptionalDouble.of(value) : OptionalDouble.empty();
    }

    /** The whole number that the text spells, with every digit kept, or nothing. */
    public static OptionalLong parseWhole(String text) {
        try {
            return plain(text).stream()
                    .mapToLong(digits -> new BigDecimal(digits).longValueExact())
                    .findFirst();
        } catch (ArithmeticException fractionOrTooLarge) {
            return OptionalLong.empty();
        }
    }

    private static Optional<String> plain(String text) {
        return Optional.of(text.strip())
                .filter(number ->
                        number.length() <= MAX_LENGTH && NUMBER.matcher(number).matches())
                .map(number -> number.replace("_", ""));
    }
}
