package org.epabc.internal.cli.table;

import java.util.Locale;
import org.epabc.api.InputException;

/** The sizes beyond which a table is refused, before it can fill the memory. */
enum Limit {
    FILE_BYTES(100_000_000, "bytes"),
    UNPACKED_BYTES(250_000_000, "bytes once unpacked"),
    ROWS(2_000_000, "rows"),
    COLUMNS(16_384, "columns"),
    CELLS(10_000_000, "cells"),
    ROW_CHARACTERS(1_000_000, "characters in one row");

    private final int value;
    private final String unit;

    Limit(int value, String unit) {
        this.value = value;
        this.unit = unit;
    }

    int value() {
        return value;
    }

    void check(String source, long count) {
        if (count > value) {
            String advice = this == ROW_CHARACTERS || this == COLUMNS
                    ? "Check its line ends and that every quote is closed."
                    : "Keep only the rows and columns that the model needs.";
            throw new InputException(String.format(
                    Locale.ROOT, "%s has more than %,d %s, which is the limit. %s", source, value, unit, advice));
        }
    }
}
