package org.epabc.api;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.epabc.api.FormulaTerms.Variable;
import org.jspecify.annotations.Nullable;

/** Codes a sum of terms as columns of numbers, with treatment contrasts for labels. */
final class ModelMatrix {
    private static final String INTERCEPT = "intercept";
    private static final int MOST_COEFFICIENTS = 2000;
    private static final long MOST_CELLS = 50_000_000;

    /** One variable of a term. Its levels from {@code first} on have a column each; numbers have no levels. */
    private record Coding(String column, @Nullable Levels levels, int first) {
        List<String> names() {
            String name = column.strip();
            return levels == null
                    ? List.of(name)
                    : levels.names().stream()
                            .skip(first)
                            .map(level -> name + "[" + level + "]")
                            .toList();
        }

        int width() {
            return levels == null ? 1 : levels.names().size() - first;
        }
    }

    /** The intercept is the term with no variables. */
    private final List<List<Coding>> codings = new ArrayList<>();

    private final List<String> names = new ArrayList<>();
    private final List<String> terms = new ArrayList<>();

    ModelMatrix(FormulaTerms formula, Table data) {
        List<Set<Variable>> sorted = new ArrayList<>(formula.terms());
        if (formula.hasIntercept()) {
            sorted.add(Set.of());
        }
        sorted.sort(Comparator.comparingInt(Set::size));
        Map<String, Levels> levels = new HashMap<>();
        for (Set<Variable> term : sorted) {
            List<Set<Variable>> earlier = sorted.subList(0, codings.size());
            List<Coding> coding = new ArrayList<>();
            for (Variable variable : term) {
                Levels own = variable.isLabels()
                        ? levels.computeIfAbsent(variable.column(), column -> levels(data, column))
                        : null;
                coding.add(new Coding(variable.column(), own, hasMargin(earlier, term, variable) ? 1 : 0));
            }
            add(coding, data);
        }
    }

    List<String> names() {
        return List.copyOf(names);
    }

    List<String> terms() {
        return List.copyOf(terms);
    }

    Stream<String> columns() {
        return codings.stream().flatMap(List::stream).map(Coding::column);
    }

    double[][] rows(Table data) {
        double[][] matrix = new double[data.rows()][names.size()];
        int start = 0;
        for (List<Coding> term : codings) {
            // A row has at most one entry in a term's columns. Its labels say where, and its numbers what.
            int[] places = new int[data.rows()];
            double[] values = new double[data.rows()];
            Arrays.fill(values, 1);
            int width = 1;
            for (Coding coding : term) {
                Levels levels = coding.levels();
                if (levels == null) {
                    multiply(values, data, coding.column());
                    continue;
                }
                int[] codes = codes(levels, data, coding.column());
                for (int row = 0; row < codes.length; row++) {
                    if (codes[row] < coding.first()) {
                        values[row] = 0;
                    } else {
                        places[row] += width * (codes[row] - coding.first());
                    }
                }
                width *= coding.width();
            }
            for (int row = 0; row < matrix.length; row++) {
                matrix[row][start + places[row]] += values[row];
            }
            start += width;
        }
        return matrix;
    }

    /** Each row's level, where none may be missing. */
    static int[] codes(Levels levels, Table data, String column) {
        int[] codes = levels.in(data);
        for (int row = 0; row < codes.length; row++) {
            if (codes[row] < 0) {
                throw gap(data, row, data.column(column));
            }
        }
        return codes;
    }

    private void add(List<Coding> term, Table data) {
        String name = term.isEmpty()
                ? INTERCEPT
                : term.stream().map(coding -> coding.column().strip()).collect(Collectors.joining(":"));
        double count = names.size() + term.stream().mapToDouble(Coding::width).reduce(1, (a, b) -> a * b);
        if (count > MOST_COEFFICIENTS || count * data.rows() > MOST_CELLS) {
            throw new InputException(data.source() + ": the term '" + name + "' brings the formula to " + (long) count
                    + " coefficients, which is too many for its " + data.rows() + " rows. A column with many labels"
                    + " belongs after a bar, as in (1 | subject).");
        }
        List<String> products = List.of(term.isEmpty() ? INTERCEPT : "");
        for (Coding coding : term) {
            List<String> before = products;
            products = coding.names().stream()
                    .flatMap(last -> before.stream().map(first -> first.isEmpty() ? last : first + ":" + last))
                    .toList();
        }
        for (String product : products) {
            if (names.contains(product)) {
                throw new InputException(data.source() + ": two coefficients of the formula would be named '" + product
                        + "'. Rename that column.");
            }
            names.add(product);
            terms.add(name);
        }
        codings.add(term);
    }

    /** Whether an earlier term spans this one without the variable, and so stands for the variable's first level. */
    private static boolean hasMargin(List<Set<Variable>> earlier, Set<Variable> term, Variable variable) {
        Set<Variable> margin = new HashSet<>(term);
        margin.remove(variable);
        return earlier.stream()
                .anyMatch(other -> other.containsAll(margin)
                        && other.stream().allMatch(each -> each.isLabels() || margin.contains(each)));
    }

    private static Levels levels(Table data, String column) {
        Levels levels = Levels.of(data, column);
        if (levels.names().size() < 2) {
            codes(levels, data, column);
            throw new InputException(data.source() + ": the term '" + column.strip()
                    + "' is constant, since every row has the same label. Take it out of the formula.");
        }
        return levels;
    }

    private static void multiply(double[] values, Table data, String name) {
        int column = data.column(name);
        for (int row = 0; row < values.length; row++) {
            double value = data.numberOrNaN(row, column);
            if (Double.isNaN(value) && !data.isMissing(row, column) && !data.isFormula(row, column)) {
                throw data.refuse(
                        row,
                        column,
                        "is not a finite number. Correct it or, if the column holds labels, write factor("
                                + FormulaParser.quoted(name) + ") in the formula");
            }
            if (Double.isNaN(value) && Double.isNaN(data.number(row, column))) {
                throw gap(data, row, column);
            }
            values[row] *= value;
            if (Double.isInfinite(values[row])) {
                throw data.refuse(row, column, "is too large for an interaction. Give the column in a larger unit");
            }
        }
    }

    private static InputException gap(Table data, int row, int column) {
        return data.refuse(row, column, "is missing, but a formula needs it. Fill it in, or delete the row");
    }
}
