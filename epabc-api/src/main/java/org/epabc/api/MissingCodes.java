package org.epabc.api;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoublePredicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds numbers such as 9999 and -99.99 that stand far from the rest of their column, as codes for missing values do. */
final class MissingCodes {
    /** Nines, which surveys end with 7 or 8 for a refusal; eights and sevens; and the limits of short integers. */
    private static final Pattern CODE = Pattern.compile(
            "-?(9{2,}(\\.9+)?|9{2,}[78]|9\\.9{2,}|8{3,}(\\.8+)?|7{3,}(\\.7+)?|3276[678]|65535)|-9(\\.9)?");

    /** Fill values of gridded data, such as 1e20 and 9.97e36, lie beyond this. */
    private static final double HUGE = 1e20;

    private static final int FEWEST_OTHERS = 3;

    private MissingCodes() {}

    /** Looks in the fitted columns, and in those that the factors take their conditions from. */
    static Optional<Warning> warning(Table data, List<Integer> fitted, List<Factor> factors) {
        Set<Double> given = new HashSet<>();
        for (Factor factor : factors) {
            if (factor instanceof Factor.Simulated chunk && chunk.simulator() instanceof Simulator.Conditioned law) {
                Arrays.stream(law.condition())
                        .filter(MissingCodes::looksLikeOne)
                        .forEach(given::add);
            }
        }
        return Stream.concat(
                        fitted.stream().map(column -> find(data, column, code -> true)),
                        IntStream.range(0, given.isEmpty() ? 0 : data.columns().size())
                                .mapToObj(column -> find(data, column, given::contains)))
                .flatMap(Optional::stream)
                .findFirst();
    }

    private static Optional<Warning> find(Table data, int column, DoublePredicate isUsed) {
        double[] values = data.numbersOrNaN(column);
        double[] others = Arrays.stream(values)
                .filter(x -> !Double.isNaN(x) && !looksLikeOne(x))
                .toArray();
        if (others.length < FEWEST_OTHERS) {
            return Optional.empty();
        }
        double least = Arrays.stream(others).min().orElseThrow();
        double most = Arrays.stream(others).max().orElseThrow();
        double margin = (most - least) / 2;
        // Among positive values, a negative one stands out by its sign, however wide they spread.
        double floor = least >= 0 ? Math.max(0, least - margin) : least - margin;
        return IntStream.range(0, values.length)
                .filter(row -> (values[row] < floor || values[row] > most + margin) && isUsed.test(values[row]))
                .mapToObj(row -> warning(data, column, row, values))
                .findFirst();
    }

    private static Warning warning(Table data, int column, int row, double[] values) {
        String code = data.text(row, column).strip();
        long count = Arrays.stream(values).filter(x -> x == values[row]).count();
        return new Warning(
                "table-missing-code",
                data.source() + ", column '" + data.columns().get(column) + "': the value " + code + " on line "
                        + data.line(row) + (count > 1 ? " and " + (count - 1) + " more" : "")
                        + " lies far from the rest and looks like a code for a missing value, but was used as a number.",
                "If it is such a code, set tables.missing to " + code + ", or leave those cells empty.");
    }

    private static boolean looksLikeOne(double x) {
        double size = Math.abs(x);
        return size >= HUGE
                || (size >= 9
                        && x == Math.rint(x * 1e4) / 1e4
                        && CODE.matcher(x == Math.rint(x) ? Long.toString((long) x) : Double.toString(x))
                                .matches());
    }
}
