package org.epabc.external.internal;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.epabc.api.InputException;
import org.epabc.api.Parameter;
import org.epabc.api.Range;

/** Reads the option {@code parameters}. */
final class Declarations {
    private static final String BOUND = "\\s*([+-]?(?:inf|(?:\\d+\\.?\\d*|\\.\\d+)(?:e[+-]?\\d+)?))\\s*";
    private static final Pattern INTERVAL = Pattern.compile("([(\\[])" + BOUND + "," + BOUND + "([)\\]])");
    private static final Map<String, Range> WORDS =
            Map.of("real", Range.REAL, "positive", Range.POSITIVE, "probability", Range.open(0, 1));

    private Declarations() {}

    static List<Parameter> parse(Map<String, String> ranges) {
        if (ranges.isEmpty()) {
            throw new InputException("model.parameters: name at least one, as in {mean: real, sd: positive}.");
        }
        return ranges.entrySet().stream()
                .map(entry -> parameter(entry.getKey(), entry.getValue()))
                .toList();
    }

    private static Parameter parameter(String name, String range) {
        if (name.isBlank() || name.chars().anyMatch(Character::isISOControl)) {
            throw new InputException("model.parameters: a name must be one line of text, not '" + name + "'.");
        }
        return Parameter.of(name, range(name, range), "A parameter of the script");
    }

    private static Range range(String name, String written) {
        String text = written.strip().toLowerCase(Locale.ROOT);
        Range word = WORDS.get(text);
        if (word != null) {
            return word;
        }
        Matcher interval = INTERVAL.matcher(text);
        if (!interval.matches() || bound(interval.group(2)) >= bound(interval.group(3))) {
            throw new InputException("model.parameters." + name + ": '" + written + "' is no range. Write real,"
                    + " positive, probability, or an interval in quotes, such as \"(0, 2]\" or \"(1, inf)\".");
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
