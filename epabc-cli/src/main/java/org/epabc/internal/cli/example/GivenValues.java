package org.epabc.internal.cli.example;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.epabc.api.InputException;
import org.epabc.api.Range;
import org.epabc.internal.text.Numbers;
import org.epabc.internal.text.Suggestions;

/** The NAME=VALUE arguments of a command. */
final class GivenValues {
    private final Map<String, String> given = new HashMap<>();

    /** Refuses a name that is neither among those that are needed nor among the optional ones. */
    GivenValues(List<String> arguments, List<String> needed, List<String> optional) {
        for (String argument : arguments) {
            int equals = argument.lastIndexOf('=');
            if (equals < 0) {
                throw new InputException(Suggestions.quote(argument) + " is not NAME=VALUE. Give a value to each of: "
                        + String.join(", ", needed) + ".");
            }
            String name = argument.substring(0, equals);
            if (!needed.contains(name) && !optional.contains(name)) {
                throw new InputException(Suggestions.unknown("parameter", name, needed));
            }
            if (given.put(name, argument.substring(equals + 1)) != null) {
                throw new InputException("the parameter '" + name + "' is given twice. Keep one.");
            }
        }
    }

    boolean has(String name) {
        return given.containsKey(name);
    }

    double of(String name, Range range) {
        String text = given.get(name);
        if (text == null) {
            throw new InputException("the parameter '" + name + "' has no value. Add " + name
                    + "=VALUE, with a value in " + range + ".");
        }
        double value = Numbers.parse(text).orElse(Double.NaN);
        if (!range.contains(value)) {
            throw new InputException(name + " must be a number in " + range + ", not " + Suggestions.quote(text) + ".");
        }
        return value;
    }
}
