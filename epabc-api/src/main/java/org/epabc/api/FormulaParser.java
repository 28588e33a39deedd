package org.epabc.api;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.epabc.api.FormulaTerms.Variable;

/** Reads lme4's notation by recursive descent. As in R, {@code :} binds tighter than {@code *} and {@code /}. */
final class FormulaParser {
    private static final String WORD = "[\\p{L}\\p{M}\\p{N}._]+";
    private static final Pattern TOKEN = Pattern.compile("`[^`]*`|" + WORD + "|\\|\\||[^\\s\\p{Z}]");
    private static final Pattern NAME = Pattern.compile("(?![\\d.]+$)" + WORD);
    private static final String NOTATION =
            "A formula joins columns by +, : and *, as in 1 + dose * sex + (1 + dose | subject).";
    private static final String ADD_COLUMN =
            "A formula is never evaluated, so add a column with those values to the table, and name it here.";
    private static final int MOST_DEPTH = 20;
    private static final int MOST_TERMS = 1000;
    private static final int LONGEST_SHOWN = 120;

    private final String text;
    private final Table data;
    private final Deque<String> tokens = new ArrayDeque<>();
    private int depth;
    private boolean inGrouping;

    private FormulaParser(String text, Table data) {
        this.text = text;
        this.data = data;
        for (Matcher token = TOKEN.matcher(text); token.find(); ) {
            tokens.add(token.group());
        }
    }

    static FormulaTerms parse(String text, Table data) {
        if (data.rows() == 0) {
            throw new InputException(data.source() + " has no rows for a formula to describe.");
        }
        return new FormulaParser(text, data).formula();
    }

    /** A column as a formula must spell it. */
    static String quoted(String column) {
        return NAME.matcher(column).matches() ? column : "`" + column + "`";
    }

    private FormulaTerms formula() {
        take("~");
        if (tokens.contains("~")) {
            throw refuse("has a response before '~'. Write only what follows the '~'.");
        }
        FormulaTerms all = sum();
        if (!tokens.isEmpty()) {
            throw unexpected();
        }
        if (all.isEmpty()) {
            throw refuse("has no term. Write 1 for a constant.");
        }
        return all;
    }

    private FormulaTerms sum() {
        FormulaTerms sum = next().equals("-") ? FormulaTerms.NONE : product();
        while (true) {
            if (take("+")) {
                sum = next().equals("-") ? sum : limited(sum.plus(product()));
            } else if (take("-")) {
                FormulaTerms removed = product();
                // R passes over such a term, but whoever wrote it meant a difference.
                if (!removed.varying().isEmpty() || !sum.terms().containsAll(removed.terms())) {
                    throw refuse("takes away a term that it does not have: '-' is no subtraction. " + ADD_COLUMN);
                }
                sum = sum.minus(removed);
            } else {
                return sum;
            }
        }
    }

    private FormulaTerms product() {
        FormulaTerms product = interaction();
        while (true) {
            if (take("*")) {
                FormulaTerms right = operand(product, interaction());
                product = product.plus(right).plus(product.interact(right));
            } else if (take("/")) {
                if (product.terms().stream().flatMap(Set::stream).noneMatch(Variable::isLabels)) {
                    throw refuse("has '/' after numbers, but it nests within labels and is no division. " + ADD_COLUMN);
                }
                product = product.nest(operand(product, interaction()));
            } else {
                return product;
            }
        }
    }

    private FormulaTerms interaction() {
        FormulaTerms interaction = atom();
        while (take(":")) {
            interaction = interaction.interact(operand(interaction, atom()));
        }
        return interaction;
    }

    /** The right side of an interaction, once the two sides are known to make one. */
    private FormulaTerms operand(FormulaTerms left, FormulaTerms right) {
        if (!left.isPlain() || !right.isPlain()) {
            throw refuse("has an interaction with something other than columns. " + NOTATION);
        }
        if (left.terms().size() == 1 && left.equals(right)) {
            throw refuse("has an interaction of a term with itself, which is not its square. " + ADD_COLUMN);
        }
        if (left.terms().size() * right.terms().size() > MOST_TERMS) {
            throw tooManyTerms();
        }
        return right;
    }

    private FormulaTerms atom() {
        if (take("(")) {
            if (++depth > MOST_DEPTH) {
                throw refuse("has more than " + MOST_DEPTH + " parentheses within one another. " + NOTATION);
            }
            FormulaTerms inner = sum();
            if (next().startsWith("|")) {
                inner = varying(inner, tokens.remove().equals("|"));
            }
            close();
            depth--;
            return inner;
        }
        if (next().equals("0") || next().equals("1")) {
            return FormulaTerms.ofIntercept(tokens.remove().equals("1"));
        }
        String name = name();
        if (!take("(")) {
            String column = column(name);
            return FormulaTerms.of(new Variable(column, inGrouping || Levels.areText(data, column)));
        }
        if (!name.equals("factor")) {
            throw refuse("calls " + name + "(), but its only function is factor(). " + ADD_COLUMN);
        }
        String argument = name();
        if (!take(")")) {
            throw refuse("needs one column and nothing else in factor(), as in factor(dose). " + ADD_COLUMN);
        }
        return FormulaTerms.of(new Variable(column(argument), true));
    }

    private FormulaTerms varying(FormulaTerms terms, boolean correlated) {
        inGrouping = true;
        FormulaTerms groupings = sum();
        inGrouping = false;
        if (terms.isEmpty()
                || !terms.varying().isEmpty()
                || !groupings.isPlain()
                || groupings.terms().isEmpty()) {
            throw refuse("needs terms before each '|' and columns after it, as in (1 + dose | subject).");
        }
        return terms.varyingBy(groupings, correlated);
    }

    private String name() {
        String token = next();
        boolean isQuoted = token.length() > 1 && token.startsWith("`");
        if (!isQuoted && !NAME.matcher(token).matches()) {
            throw unexpected();
        }
        tokens.remove();
        return isQuoted ? token.substring(1, token.length() - 1) : token;
    }

    private String column(String name) {
        int column = data.find(name);
        if (column < 0) {
            throw refuse("names '" + shown(name) + "', which is no column of " + data.source() + ". "
                    + NearNames.advice(name, data.columns()));
        }
        return data.columns().get(column);
    }

    private void close() {
        if (tokens.isEmpty()) {
            throw refuse("lacks a ')'. Close each parenthesis.");
        }
        if (!take(")")) {
            throw unexpected();
        }
    }

    private String next() {
        return tokens.isEmpty() ? "" : tokens.element();
    }

    private boolean take(String token) {
        return next().equals(token) && tokens.remove(token);
    }

    private FormulaTerms limited(FormulaTerms terms) {
        if (terms.terms().size() > MOST_TERMS) {
            throw tooManyTerms();
        }
        return terms;
    }

    private InputException tooManyTerms() {
        return refuse("expands to more than " + MOST_TERMS + " terms. Write only the interactions that matter.");
    }

    private InputException unexpected() {
        String token = next();
        if (token.isEmpty()) {
            return refuse("ends where a term should follow. " + NOTATION);
        }
        String advice = token.startsWith("|")
                ? "Put each grouping in parentheses of its own, as in (1 | subject)."
                : token.matches("[\\^<>=%]|\\.?\\d[\\d.]*")
                        ? ADD_COLUMN
                        : NOTATION + " A name with spaces or signs goes between two backquotes.";
        return refuse("cannot be read at '" + shown(token) + "'. " + advice);
    }

    private InputException refuse(String problem) {
        return new InputException("The formula '" + shown(text) + "' " + problem);
    }

    private static String shown(String text) {
        String line = text.strip().replaceAll("\\p{Cntrl}", " ");
        return line.length() > LONGEST_SHOWN ? line.substring(0, LONGEST_SHOWN) + "..." : line;
    }
}
