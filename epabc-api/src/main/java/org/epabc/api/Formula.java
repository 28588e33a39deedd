package org.epabc.api;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A linear predictor in lme4's notation, such as {@code 1 + dose * sex + (1 + dose | subject)}, bound to the columns and
 * labels of a table. Immutable. The text is parsed and never evaluated.
 *
 * <p>Terms are joined by {@code +}, {@code :}, {@code *} and {@code /}, and removed by {@code -}. The intercept is implied
 * unless {@code 0 +} or {@code - 1} drops it. {@code factor(x)} makes labels of numbers, and backquotes hold an awkward
 * name. A column of labels has a contrast with its first {@linkplain Levels level} for each other one. As in R, it has a
 * coefficient for every level where the formula lacks the intercept, or the rest of the interaction, to stand for the
 * first.
 */
public final class Formula {
    private final ModelMatrix fixed;
    private final List<Effects> effects;
    private final List<String> columns;

    private Formula(ModelMatrix fixed, List<Effects> effects, List<String> columns) {
        this.fixed = fixed;
        this.effects = List.copyOf(effects);
        this.columns = columns;
    }

    /**
     * Reads a formula, and takes the levels of its labels from {@code data}.
     *
     * @throws InputException if the text is no formula, a column is unknown or has a gap, a term is constant or collinear
     *     with others, or a grouping has only one label
     */
    public static Formula of(String text, Table data) {
        FormulaTerms terms = FormulaParser.parse(text, data);
        ModelMatrix fixed = new ModelMatrix(terms, data);
        Collinearity.refuse(List.of(fixed), data, "");
        List<Effects> effects = new ArrayList<>();
        Map<Set<String>, List<ModelMatrix>> byGrouping = new LinkedHashMap<>();
        for (FormulaTerms.Varying varying : terms.varying()) {
            Effects next = new Effects(varying, data);
            List<ModelMatrix> alike = byGrouping.computeIfAbsent(Set.copyOf(next.columns), key -> new ArrayList<>());
            alike.add(next.matrix);
            Collinearity.refuse(alike, data, " that varies by '" + next.grouping() + "'");
            effects.add(next);
        }
        List<String> columns = Stream.concat(
                        fixed.columns(),
                        effects.stream().flatMap(each -> Stream.concat(each.matrix.columns(), each.columns.stream())))
                .distinct()
                .toList();
        return new Formula(fixed, effects, columns);
    }

    /** Every column that the formula reads, groupings included, as the table spells them. */
    public List<String> columns() {
        return columns;
    }

    /**
     * The coefficients that all rows share, such as {@code intercept}, {@code dose}, {@code sex[m]} and
     * {@code dose:sex[m]}. The intercept comes first, then the terms of one column, then those of two, and so on.
     */
    public List<String> names() {
        return fixed.names();
    }

    /** For each of the {@link #names()}, the term that it comes from, such as {@code sex} or {@code dose:sex}. */
    public List<String> terms() {
        return fixed.terms();
    }

    /**
     * The model matrix, neither centred nor scaled: for each row, the multiplier of each of the {@link #names()}.
     *
     * @param rows the table that the formula is bound to, or another with its columns
     * @throws InputException if a row has a gap, or a label that the bound table lacks
     */
    public double[][] design(Table rows) {
        return fixed.rows(rows);
    }

    /** The parts of the form {@code (terms | grouping)}, as written. {@code (1 | a/b)} is one for {@code a} and one for {@code a:b}. */
    public List<Effects> effects() {
        return effects;
    }

    /** Coefficients that take a value in each group of rows. */
    public static final class Effects {
        private final ModelMatrix matrix;
        private final List<String> columns;
        private final boolean correlated;

        private Effects(FormulaTerms.Varying varying, Table data) {
            matrix = new ModelMatrix(varying.terms(), data);
            columns = varying.grouping().stream()
                    .map(FormulaTerms.Variable::column)
                    .distinct()
                    .toList();
            correlated = varying.correlated() && matrix.names().size() > 1;
            List<String> labels = labels(data);
            if (labels.stream().allMatch(labels.get(0)::equals)) {
                throw new InputException(
                        data.source() + ": every row has the same '" + grouping()
                                + "', so nothing can vary by it. Take that part out of the formula, or group by another column.");
            }
        }

        /** What names a group: a column, such as {@code subject}, or several, such as {@code school:class}. */
        public String grouping() {
            return String.join(":", columns.stream().map(String::strip).toList());
        }

        /** The coefficients of one group, named as {@link Formula#names()} are. */
        public List<String> names() {
            return matrix.names();
        }

        /** For each of the {@link #names()}, the term that it comes from. */
        public List<String> terms() {
            return matrix.terms();
        }

        /** Whether a group's coefficients have correlations: there are several, and the bar is single. */
        public boolean correlated() {
            return correlated;
        }

        /** As {@link Formula#design}, for these coefficients. */
        public double[][] design(Table rows) {
            return matrix.rows(rows);
        }

        /**
         * Each row's group, such as {@code s05} or {@code north:3}. It need not be one of the bound table's.
         *
         * @throws InputException if a row has a gap there
         */
        public List<String> labels(Table rows) {
            String[] labels = new String[rows.rows()];
            for (String column : columns) {
                Levels levels = Levels.of(rows, column);
                int[] codes = ModelMatrix.codes(levels, rows, column);
                for (int row = 0; row < labels.length; row++) {
                    String label = levels.names().get(codes[row]);
                    // Quotes keep the groups ("1:2", "3") and ("1", "2:3") apart.
                    String part = columns.size() > 1 && label.contains(":") ? "`" + label + "`" : label;
                    labels[row] = labels[row] == null ? part : labels[row] + ":" + part;
                }
            }
            return List.of(labels);
        }
    }
}
