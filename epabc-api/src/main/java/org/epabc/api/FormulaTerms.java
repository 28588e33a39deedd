package org.epabc.api;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A formula or a part of one, expanded to a sum of terms by the algebra of Wilkinson and Rogers. A term is a set of
 * variables, which keeps the order in which they were first written.
 *
 * @param intercept whether a 1 or a 0 was written, or null if neither was
 */
record FormulaTerms(@Nullable Boolean intercept, List<Set<Variable>> terms, List<Varying> varying) {
    static final FormulaTerms NONE = new FormulaTerms(null, List.of(), List.of());

    /** A column, read as labels or as numbers. */
    record Variable(String column, boolean isLabels) {}

    /** The part {@code (terms | grouping)}. */
    record Varying(FormulaTerms terms, Set<Variable> grouping, boolean correlated) {}

    static FormulaTerms of(Variable variable) {
        return new FormulaTerms(null, List.of(Set.of(variable)), List.of());
    }

    static FormulaTerms ofIntercept(boolean intercept) {
        return new FormulaTerms(intercept, List.of(), List.of());
    }

    boolean hasIntercept() {
        return intercept == null || intercept;
    }

    boolean isEmpty() {
        return !hasIntercept() && terms.isEmpty() && varying.isEmpty();
    }

    /** Whether it has only columns, and so may stand in an interaction or name groups. */
    boolean isPlain() {
        return intercept == null && varying.isEmpty();
    }

    FormulaTerms plus(FormulaTerms other) {
        return new FormulaTerms(
                other.intercept == null ? intercept : other.intercept,
                Stream.concat(terms.stream(), other.terms.stream()).distinct().toList(),
                Stream.concat(varying.stream(), other.varying.stream()).toList());
    }

    FormulaTerms minus(FormulaTerms other) {
        return new FormulaTerms(
                other.intercept == null ? intercept : Boolean.valueOf(!other.intercept),
                terms.stream().filter(term -> !other.terms.contains(term)).toList(),
                varying);
    }

    /** {@code this:other}. */
    FormulaTerms interact(FormulaTerms other) {
        Set<Set<Variable>> products = new LinkedHashSet<>();
        for (Set<Variable> left : terms) {
            for (Set<Variable> right : other.terms) {
                Set<Variable> product = new LinkedHashSet<>(left);
                product.addAll(right);
                products.add(product);
            }
        }
        return new FormulaTerms(null, List.copyOf(products), List.of());
    }

    /** {@code this/other}. */
    FormulaTerms nest(FormulaTerms other) {
        Set<Variable> all = new LinkedHashSet<>();
        terms.forEach(all::addAll);
        return plus(new FormulaTerms(null, List.of(all), List.of()).interact(other));
    }

    /** {@code (this | groupings)}. */
    FormulaTerms varyingBy(FormulaTerms groupings, boolean correlated) {
        List<Varying> parts = new ArrayList<>();
        groupings.terms.forEach(grouping -> parts.add(new Varying(this, grouping, correlated)));
        return new FormulaTerms(null, List.of(), parts);
    }
}
