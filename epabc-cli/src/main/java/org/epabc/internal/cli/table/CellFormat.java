package org.epabc.internal.cli.table;

import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.dhatim.fastexcel.reader.Cell;

/** Tells from a workbook cell's format whether its number is a date, an id with leading zeros, or just a number. */
final class CellFormat {
    /** Quoted text, a colour or locale, and a character that is escaped, repeated (*) or stands for padding (_). */
    private static final Pattern LITERALS = Pattern.compile("\"[^\"]*\"|\\[[^]]*]|[\\\\_*].|(?i:general|standard)");

    private static final Pattern DATE_CODE = Pattern.compile("(?i)[dy]|mmm");
    /** Zeros after seconds are their fraction. */
    private static final Pattern DIGIT_CODE = Pattern.compile("(?i)[#?]|(?<!s[.,]|0)0");

    private static final Pattern PADDED = Pattern.compile("0{2,20}");

    private final Map<String, Boolean> showsDate = new HashMap<>();

    String text(Cell cell, BigDecimal number) {
        double value = number.doubleValue();
        if (isDate(cell, value)) {
            LocalDateTime date = cell.asDate();
            return date.toLocalTime().equals(LocalTime.MIDNIGHT)
                    ? date.toLocalDate().toString()
                    : date.toString();
        }
        if (value != Math.rint(value) || Math.abs(value) >= 1e15) {
            return number.toString();
        }
        String digits = Long.toString((long) value);
        // The id 007 is stored as 7, with the format 000.
        String code = Objects.toString(cell.getDataFormatString(), "");
        boolean padded = value >= 0
                && code.length() > digits.length()
                && PADDED.matcher(code).matches();
        return padded ? code.substring(digits.length()) + digits : digits;
    }

    private boolean isDate(Cell cell, double value) {
        String code = cell.getDataFormatString();
        if (code != null) {
            return showsDate.computeIfAbsent(code, CellFormat::isDateCode);
        }
        // These built-in formats show a date or a time of day, as the East Asian or Thai locale has it.
        int id = Objects.requireNonNullElse(cell.getDataFormatId(), 0);
        return value >= 1 && ((27 <= id && id <= 36) || (50 <= id && id <= 58) || (71 <= id && id <= 81));
    }

    /** Sections after the first are for negative numbers, zero and text. */
    private static boolean isDateCode(String code) {
        String symbols = LITERALS.matcher(code).replaceAll("").split(";", 2)[0];
        return DATE_CODE.matcher(symbols).find() && !DIGIT_CODE.matcher(symbols).find();
    }
}
