package org.epabc.internal.prior;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.epabc.api.InputException;
import org.epabc.internal.text.Numbers;
import org.epabc.internal.text.Suggestions;

/** Parses a linear inequality between parameters, such as {@code alpha + beta < 1}, or a chain of them. */
final class Constraint {
    private static final Pattern NUMBER = Pattern.compile("(\\d[\\d_]*+\\.?\\d*+|\\.\\d++)([eE][+-]?\\d++)?");
    private static final Pattern NAME = Pattern.compile("(?U)[\\w.]++(\\[[^\\]]*+])*+[\\w.]*+");
    private static final String EXAMPLE = "Write a linear inequality, such as mu1 < mu2 or alpha + 2 * beta < 1";
    private static final int MAX_LENGTH = 1000;
    private static final int MAX_COMBINATIONS = 1000;

    private final String text;
    private final Map<String, Source> named;
    private int at;

    private Constraint(String text, Map<String, Source> named) {
        this.text = text;
        this.named = named;
    }

    /** What a constraint says about the free parameters. One on a parameter with levels holds at each of them. */
    static List<Inequality> parse(String text, Map<String, Source> named) {
        Constraint constraint = new Constraint(text, named);
        if (text.length() > MAX_LENGTH) {
            throw constraint.refuse("is too long. Write each inequality as an item of its own");
        }
        List<Inequality> inequalities = new ArrayList<>();
        constraint.chain().forEach(negative -> constraint.expand(negative, Map.of(), inequalities));
        return inequalities;
    }

    /** The sums that must be negative. Equality has no probability, so {@code <=} is {@code <}. */
    private List<Linear> chain() {
        List<Linear> negatives = new ArrayList<>();
        Linear left = sum();
        do {
            boolean less = take("<=") || take("<") || take("\u2264");
            if (!less && !(take(">=") || take(">") || take("\u2265"))) {
                throw unexpected("<, >, <= or >=");
            }
            Linear right = sum();
            negatives.add(less ? left.plus(-1, right) : right.plus(-1, left));
            left = right;
        } while (!text.substring(at).isBlank());
        return negatives;
    }

    private Linear sum() {
        Linear sum = product();
        for (int sign = sign(); sign != 0; sign = sign()) {
            sum = sum.plus(sign, product());
        }
        return sum;
    }

    private Linear product() {
        Linear product = term();
        while (true) {
            boolean times = take("*");
            if (!times && !take("/")) {
                return product;
            }
            Linear other = term();
            if (other.isConstant()) {
                product = product.times(times ? other.constant() : 1 / other.constant());
            } else if (times && product.isConstant()) {
                product = other.times(product.constant());
            } else {
                throw refuse("is not linear: parameters can be added, and multiplied by numbers only. " + EXAMPLE);
            }
        }
    }

    private Linear term() {
        int sign = sign();
        if (sign != 0) {
            return term().times(sign);
        }
        if (take("(")) {
            Linear inner = sum();
            if (!take(")")) {
                throw unexpected("')'");
            }
            return inner;
        }
        Matcher number = NUMBER.matcher(text).region(at, text.length());
        int numberEnd = number.lookingAt() ? number.end() : at;
        Optional<String> name = nextName().filter(found -> at + found.length() > numberEnd);
        if (name.isPresent()) {
            at += name.get().length();
            return Linear.of(name.get());
        }
        if (numberEnd > at) {
            at = numberEnd;
            return Linear.of(Numbers.parse(number.group()).orElse(Double.NaN));
        }
        Matcher word = NAME.matcher(text).region(at, text.length());
        if (word.lookingAt()) {
            throw new InputException("constraints: in " + Suggestions.quote(text) + ", "
                    + Suggestions.unknown("parameter", word.group(), named.keySet()));
        }
        throw unexpected("a parameter or a number");
    }

    /** The longest that fits, since a user's name may hold spaces and signs. */
    private Optional<String> nextName() {
        return named.keySet().stream()
                .filter(name -> text.startsWith(name, at))
                .filter(name -> at + name.length() == text.length() || !continuesName(text.charAt(at + name.length())))
                .max(Comparator.comparingInt(String::length));
    }

    private static boolean continuesName(char c) {
        return Character.isLetterOrDigit(c) || c == '_' || c == '.' || c == '[';
    }

    private int sign() {
        return take("+") ? 1 : take("-") || take("\u2212") ? -1 : 0;
    }

    private boolean take(String symbol) {
        while (at < text.length() && Character.isWhitespace(text.charAt(at))) {
            at++;
        }
        boolean found = text.startsWith(symbol, at);
        at += found ? symbol.length() : 0;
        return found;
    }

    /** Adds one inequality for each way to choose the levels that {@code chosen} leaves open. */
    private void expand(Linear negative, Map<String, Integer> chosen, List<Inequality> inequalities) {
        double constant = negative.constant();
        Map<Integer, Double> weights = new TreeMap<>();
        for (Map.Entry<String, Double> term : negative.weights().entrySet()) {
            Source source = Objects.requireNonNull(named.get(term.getKey()));
            if (source instanceof Source.ByLevel byLevel) {
                Integer level = chosen.get(byLevel.column());
                if (level == null) {
                    for (int k = 0; k < byLevel.each().size(); k++) {
                        Map<String, Integer> more = new HashMap<>(chosen);
                        more.put(byLevel.column(), k);
                        expand(negative, more, inequalities);
                    }
                    return;
                }
                source = byLevel.each().get(level);
            }
            if (source instanceof Source.Fixed fixed) {
                constant += term.getValue() * fixed.constant();
            } else if (source instanceof Source.Shared shared) {
                weights.merge(shared.index(), term.getValue(), Double::sum);
            } else {
                throw refuse(
                        "names '" + term.getKey()
                                + "', which varies by group or has a formula. Only the .mean and the .sd of a population, or a formula's coefficients, can be constrained");
            }
        }
        add(constant, weights, inequalities);
    }

    private void add(double constant, Map<Integer, Double> weights, List<Inequality> inequalities) {
        weights.values().removeIf(weight -> weight == 0);
        if (!Double.isFinite(constant) || !weights.values().stream().allMatch(Double::isFinite)) {
            throw refuse("has a number that is not finite. Check its numbers, and that none divides by 0");
        }
        if (weights.isEmpty() && constant > 0) {
            throw refuse("is false, whatever the free parameters are. Check it against the fixed values");
        }
        if (inequalities.size() == MAX_COMBINATIONS) {
            throw refuse("covers too many combinations of levels. Name the levels that it is about");
        }
        if (!weights.isEmpty()) {
            inequalities.add(new Inequality(
                    text,
                    constant,
                    weights.keySet().stream().mapToInt(Integer::intValue).toArray(),
                    weights.values().stream().mapToDouble(Double::doubleValue).toArray()));
        }
    }

    private InputException unexpected(String wanted) {
        String rest = text.substring(at).strip();
        return refuse((rest.isEmpty() ? "ends" : "has " + Suggestions.quote(rest)) + " where it needs " + wanted + ". "
                + EXAMPLE);
    }

    private InputException refuse(String problem) {
        return new InputException("constraints: " + Suggestions.quote(text) + " " + problem + ".");
    }
}
