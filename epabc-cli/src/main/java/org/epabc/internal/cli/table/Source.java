package org.epabc.internal.cli.table;

import java.util.function.Consumer;
import org.epabc.api.InputException;
import org.epabc.api.Warning;

/** The file being read: its name for messages, the options that hold for it, and where its warnings go. */
record Source(String name, TableFormat format, Consumer<Warning> warnings) {
    private static final int SHOWN_CHARACTERS = 60;

    InputException refuse(String problem) {
        return new InputException(name + " " + problem);
    }

    InputException refuse(int line, String problem) {
        return new InputException(name + ", line " + line + ": " + problem);
    }

    void warn(String code, String message, String advice) {
        warnings.accept(new Warning(code, name + ": " + message, advice));
    }

    /** A user's text, short and on one line. */
    static String quote(String text) {
        String shown = text.length() > SHOWN_CHARACTERS ? text.substring(0, SHOWN_CHARACTERS) + "..." : text;
        return "'" + shown.replaceAll("\\p{Cntrl}", " ") + "'";
    }
}
