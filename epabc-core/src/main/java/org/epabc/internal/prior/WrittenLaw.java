package org.epabc.internal.prior;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.epabc.api.InputException;
import org.epabc.internal.text.Numbers;
import org.epabc.internal.text.Suggestions;

/** A prior as it is written, such as {@code normal(0, 1)}, with its arguments checked. */
record WrittenLaw(String key, String text, Form form, double[] arguments) {
    private static final Pattern CALL = Pattern.compile("([\\w-]++)\\s*+\\(([^()]*+)\\)");
    private static final Pattern INFINITY = Pattern.compile("[+-]?\\.?inf(inity)?", Pattern.CASE_INSENSITIVE);
    private static final Set<String> POSITIVE = Set.of("sd", "sdlog", "shape", "rate", "df", "scale", "a", "b");
    private static final Set<String> SHAPES = Set.of("shape", "a", "b");

    /** Beyond this, the terms of a log density cancel to rounding. */
    private static final double MAX_SHAPE = 1e9;

    static WrittenLaw parse(String parameter, String text) {
        String key = "prior." + parameter;
        Matcher call = CALL.matcher(text.strip());
        if (!call.matches()) {
            throw new InputException(key + ": " + Suggestions.quote(text) + " is not a prior. " + advice(text));
        }
        Form form = form(key, call.group(1));
        String[] words = call.group(2).isBlank() ? new String[0] : call.group(2).split(",", -1);
        WrittenLaw written = new WrittenLaw(key, text.strip(), form, new double[words.length]);
        if (words.length != form.arguments().size()) {
            throw written.refuse("has " + words.length + (words.length == 1 ? " argument" : " arguments") + ". Write "
                    + form.signature() + ", with a point as the decimal mark");
        }
        Arrays.setAll(written.arguments, k -> written.argument(form.arguments().get(k), words[k].strip()));
        int low = form.arguments().indexOf("low");
        if (low >= 0 && written.arguments[low] >= written.arguments[low + 1]) {
            throw written.refuse("needs low below high. Write " + form.signature());
        }
        return written;
    }

    /** The exception for this prior. {@code problem} follows its text. */
    InputException refuse(String problem) {
        return new InputException(key + ": " + Suggestions.quote(text) + " " + problem + ".");
    }

    private static String advice(String text) {
        if (Numbers.parse(text).isPresent()) {
            return "To hold the parameter constant, write fixed(" + text.strip() + ").";
        }
        if (text.contains("(") && !text.contains(")")) {
            return "Close the bracket. Inside YAML's braces a comma ends the value, so put the prior in quotes there.";
        }
        return "Write one of: " + String.join(", ", Priors.signatures()) + ".";
    }

    private static Form form(String key, String word) {
        List<String> words = Arrays.stream(Form.values()).map(Form::word).toList();
        int index = words.indexOf(word.toLowerCase(Locale.ROOT).replaceAll("[_-]", ""));
        if (index < 0) {
            throw new InputException(key + ": " + Suggestions.unknown("prior", word, words));
        }
        return Form.valueOf(words.get(index).toUpperCase(Locale.ROOT));
    }

    private double argument(String name, String word) {
        if (form == Form.TRUNCNORMAL
                && (name.equals("low") || name.equals("high"))
                && INFINITY.matcher(word).matches()) {
            return word.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
        }
        double value = Numbers.parse(word)
                .orElseThrow(() -> refuse("has " + Suggestions.quote(word) + " for " + name
                        + ", which is not a finite number. Write " + form.signature() + " with plain numbers"));
        if ((POSITIVE.contains(name) || form == Form.LOGUNIFORM) && value <= 0) {
            throw refuse("needs a positive " + name + ". Write " + form.signature());
        }
        if (SHAPES.contains(name) && value > MAX_SHAPE) {
            throw refuse("is too narrow to compute with. Keep " + name + " below 1e9, or use fixed(value)");
        }
        return value;
    }
}
