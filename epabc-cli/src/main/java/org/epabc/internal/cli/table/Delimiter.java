package org.epabc.internal.cli.table;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/** What stands between the cells of a row. When a file reads equally well with two of them, the earlier one wins. */
enum Delimiter {
    TAB('\t'),
    SEMICOLON(';'),
    PIPE('|'),
    COMMA(','),
    /** Any run of spaces and tabs. */
    SPACES(' '),
    /** Exactly one space, so that two enclose an empty cell. */
    SPACE(' '),
    /** One column. The parser needs some character, so it gets the unit separator, which no text holds. */
    NONE('\u001f');

    private final char character;

    Delimiter(char character) {
        this.character = character;
    }

    char character() {
        return character;
    }

    /** The delimiter of this name or character. */
    static Optional<Delimiter> named(String text) {
        String name = text.equals("\\t") ? "tab" : text;
        return Arrays.stream(values())
                .filter(each -> each.toString().equalsIgnoreCase(name) || name.equals(String.valueOf(each.character)))
                .findFirst();
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
