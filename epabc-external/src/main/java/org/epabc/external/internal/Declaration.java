package org.epabc.external.internal;

import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epabc.api.InputException;
import org.epabc.api.Parameter;
import org.epabc.api.Range;

/**
 * One entry of the option {@code parameters}.
 *
 * @param length of a vector, or 0 for a single number
 */
record Declaration(String name, Range range, int length) {
    private static final int LONGEST = 1000;
    private static final Pattern WHOLE = Pattern.compile(
            ".*(\\bint(eger)?s?(32|64)?\\b|whole|count|discrete|natural|binary|bool|categor).*|\\{?\\d+ *(\\.\\.+|:|to) *\\d+}?");
    private static final String BOUND = "\\s*([+-]?(?:inf|(?:\\d+\\.?\\d*|\\.\\d+)(?:e[+-]?\\d+)?))\\s*";
    private static final Pattern INTERVAL = Pattern.compile("([(\\[])" + BOUND + "," + BOUND + "([)\\]])");
    private static final Map<String, Range> WORDS =
            Map.of("real", Range.REAL, "positive", Range.POSITIVE, "probability", Range.open(0, 1));

    static List<Declaration> parse(Map<?, ?> written) {
        if (written.isEmpty()) {
            throw new InputException("model.parameters: name at least one, as in {mean: real, sd: positive}.");
        }
        List<Declaration> declarations = written.entrySet().stream()
                .map(entry -> of(String.valueOf(entry.getKey()), entry.getValue()))
                .toList();
        Set<String> seen = new HashSet<>();
        for (Parameter parameter : parameters(declarations)) {
            if (!seen.add(parameter.name())) {
                throw new InputException("model.parameters: '" + parameter.name() + "' is both a parameter and an"
                        + " element of a vector. Rename one.");
            }
        }
        return declarations;
    }

    /** What the engine sees: a vector is the parameters {@code beta[1]}, {@code beta[2]} and so on. */
    static List<Parameter> parameters(List<Declaration> declarations) {
        return declarations.stream()
                .flatMap(declared -> declared.elements()
                        .map(name -> Parameter.of(name, declared.range, "A parameter of the script")))
                .toList();
    }

    private Stream<String> elements() {
        return length == 0 ? Stream.of(name) : IntStream.rangeClosed(1, length).mapToObj(j -> name + "[" + j + "]");
    }

    private static Declaration of(String name, Object written) {
        if (name.isBlank() || name.chars().anyMatch(Character::isISOControl)) {
            throw new InputException("model.parameters: a name must be one line of text, not '" + name + "'.");
        }
        if (!(written instanceof Map<?, ?> keys)) {
            return new Declaration(name, range(name, written.toString()), 0);
        }
        if (!keys.containsKey("range") || !Set.<Object>of("range", "length").containsAll(keys.keySet())) {
            throw new InputException("model.parameters." + name + ": a map here has the keys range and length, not "
                    + keys.keySet() + ". Write one such as {range: real, length: 5}, with an interval in quotes.");
        }
        Object length = keys.get("length");
        return new Declaration(
                name,
                range(name, String.valueOf(keys.get("range"))),
                length == null ? 0 : length(name, length.toString()));
    }

    private static int length(String name, String written) {
        int length = written.strip().matches("\\d{1,9}(\\.0*)?") ? (int) Double.parseDouble(written) : 0;
        if (length < 1 || length > LONGEST) {
            throw new InputException("model.parameters." + name + ".length: '" + written + "' is no length. Write a"
                    + " whole number from 1 to " + LONGEST + ".");
        }
        return length;
    }

    private static Range range(String name, String written) {
        String text = written.strip().toLowerCase(Locale.ROOT);
        Range word = WORDS.get(text);
        if (word != null) {
            return word;
        }
        if (WHOLE.matcher(text).matches()) {
            throw new InputException("model.parameters." + name + ": '" + written + "' is no range, since parameters"
                    + " are continuous. For a whole number, such as one from 1 to 20, declare the range \"(0.5, 20.5)\""
                    + " with the prior uniform(0.5, 20.5), and round it in the script. Then round its draws too.");
        }
        Matcher interval = INTERVAL.matcher(text);
        if (!interval.matches() || bound(interval.group(2)) >= bound(interval.group(3))) {
            throw new InputException("model.parameters." + name + ": '" + written + "' is no range. Write real,"
                    + " positive, probability, or an interval in quotes, such as \"(0, 2]\" or \"(1, inf)\"."
                    + " For a whole number, give an interval and round the value in the script.");
        }
        double low = bound(interval.group(2));
        double high = bound(interval.group(3));
        return new Range(
                low,
                interval.group(1).equals("[") && Double.isFinite(low),
                high,
                interval.group(4).equals("]") && Double.isFinite(high));
    }

    private static double bound(String text) {
        return Double.parseDouble(text.replace("inf", "Infinity"));
    }
}
