package org.epabc.internal.derived;

import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.epabc.api.InputException;
import org.epabc.internal.text.Suggestions;

/**
 * Parses arithmetic on named values. A result's names hold brackets, dots and the data's labels, so the longest name that
 * the text goes on with is the one that is read.
 */
final class Expression {
    private static final int LONGEST = 2000;
    private static final int DEEPEST = 100;
    private static final int MOST_LISTED = 20;
    private static final Pattern NUMBER = Pattern.compile("(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?");
    private static final Pattern CALL = Pattern.compile("([\\p{L}_][\\p{L}\\p{N}_.]*)\\s*\\(");
    private static final Pattern WORD = Pattern.compile("[\\p{L}_](?:[\\p{L}\\p{N}_.:]++|\\[[^\\]]*+\\])*+");
    private static final Map<String, DoubleUnaryOperator> FUNCTIONS =
            Map.of("exp", Math::exp, "log", Math::log, "sqrt", Math::sqrt);

    private final String key;
    private final String text;
    private final Map<String, Integer> places;
    private final BitSet reads = new BitSet();
    private int at;
    private int depth;

    /** {@code reads} has the places of the values that the function needs. */
    record Parsed(ToDoubleFunction<double[]> function, BitSet reads) {}

    private Expression(String key, String text, Map<String, Integer> places) {
        this.key = key;
        this.text = text;
        this.places = places;
    }

    /**
     * The function that a text means.
     *
     * @param key starts any message
     * @param places where each name's value stands in the function's argument
     * @throws InputException if the text is no arithmetic on those names
     */
    static Parsed parse(String key, String text, Map<String, Integer> places) {
        Expression parser = new Expression(key, text, places);
        if (text.length() > LONGEST) {
            throw parser.refuse("it has more than " + LONGEST + " characters. Derive it in steps.");
        }
        ToDoubleFunction<double[]> whole = parser.sum();
        if (!parser.rest().isEmpty()) {
            throw parser.expected("one of + - * / ^");
        }
        return new Parsed(whole, parser.reads);
    }

    private ToDoubleFunction<double[]> sum() {
        ToDoubleFunction<double[]> sum = product();
        while (true) {
            if (take('+')) {
                sum = join(sum, product(), Double::sum);
            } else if (take('-')) {
                sum = join(sum, product(), (a, b) -> a - b);
            } else {
                return sum;
            }
        }
    }

    private ToDoubleFunction<double[]> product() {
        ToDoubleFunction<double[]> product = signed();
        while (true) {
            if (take('*')) {
                product = join(product, signed(), (a, b) -> a * b);
            } else if (take('/')) {
                product = join(product, signed(), (a, b) -> a / b);
            } else {
                return product;
            }
        }
    }

    /** As in R, {@code -a^2} is {@code -(a^2)}, and powers group from the right. */
    private ToDoubleFunction<double[]> signed() {
        if (++depth > DEEPEST) {
            throw refuse("it is nested more than " + DEEPEST + " deep. Derive it in steps.");
        }
        ToDoubleFunction<double[]> value;
        if (take('-')) {
            value = apply(x -> -x, signed());
        } else if (take('+')) {
            value = signed();
        } else {
            ToDoubleFunction<double[]> base = operand();
            value = take('^') ? join(base, signed(), Math::pow) : base;
        }
        depth--;
        return value;
    }

    private ToDoubleFunction<double[]> operand() {
        if (take('(')) {
            return closed();
        }
        String rest = rest();
        int quote = rest.startsWith("`") ? rest.indexOf('`', 1) : -1;
        if (quote > 0) {
            return named(rest.substring(1, quote), quote + 1);
        }
        Matcher call = CALL.matcher(rest);
        if (call.lookingAt()) {
            DoubleUnaryOperator function = FUNCTIONS.get(call.group(1));
            if (function == null) {
                throw refuse(Suggestions.unknown("function", call.group(1), List.of("exp", "log", "sqrt")));
            }
            at += call.end();
            return apply(function, closed());
        }
        Matcher number = NUMBER.matcher(rest);
        if (number.lookingAt()) {
            at += number.end();
            double constant = Double.parseDouble(number.group());
            return values -> constant;
        }
        Matcher word = WORD.matcher(rest);
        int shortest = word.lookingAt() ? word.end() : 1;
        for (int length = rest.length(); length >= shortest; length--) {
            boolean cutsWord = length < rest.length() && Character.isLetterOrDigit(rest.charAt(length));
            if (!cutsWord && places.containsKey(rest.substring(0, length))) {
                return named(rest.substring(0, length), length);
            }
        }
        if (word.lookingAt()) {
            return named(word.group(), word.end());
        }
        throw expected("a name, a number or '('");
    }

    private ToDoubleFunction<double[]> closed() {
        ToDoubleFunction<double[]> inner = sum();
        if (!take(')')) {
            throw expected("')'");
        }
        return inner;
    }

    private ToDoubleFunction<double[]> named(String name, int length) {
        Integer place = places.get(name);
        if (place == null) {
            List<String> listed = places.keySet().stream().limit(MOST_LISTED).toList();
            throw refuse("unknown name " + Suggestions.quote(name) + "."
                    + Suggestions.nearest(name, places.keySet())
                            .map(near -> " Did you mean '" + near + "'?")
                            .orElse("")
                    + " Use the free parameters, the groups' own values and the quantities above it: "
                    + String.join(", ", listed) + (listed.size() < places.size() ? " and others." : "."));
        }
        at += length;
        reads.set(place);
        return values -> values[place];
    }

    private boolean take(char symbol) {
        boolean found = rest().indexOf(symbol) == 0;
        at += found ? 1 : 0;
        return found;
    }

    /** What is left, after any spaces. */
    private String rest() {
        String rest = text.substring(at).stripLeading();
        at = text.length() - rest.length();
        return rest;
    }

    private InputException expected(String what) {
        return refuse("expected " + what + (rest().isEmpty() ? " at the end" : " before " + Suggestions.quote(rest()))
                + " of " + Suggestions.quote(text) + ". Write arithmetic with + - * / ^, exp, log and sqrt.");
    }

    private InputException refuse(String problem) {
        return new InputException(key + ": " + problem);
    }

    private static ToDoubleFunction<double[]> apply(DoubleUnaryOperator function, ToDoubleFunction<double[]> inner) {
        return values -> function.applyAsDouble(inner.applyAsDouble(values));
    }

    private static ToDoubleFunction<double[]> join(
            ToDoubleFunction<double[]> left, ToDoubleFunction<double[]> right, DoubleBinaryOperator operator) {
        return values -> operator.applyAsDouble(left.applyAsDouble(values), right.applyAsDouble(values));
    }
}
