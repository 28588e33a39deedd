package org.epabc.extremes.internal.surface;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.QRDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.epabc.api.Formula;
import org.epabc.api.InputException;
import org.epabc.api.Table;

/**
 * The formulas' model matrices at every place and year, side by side. Immutable.
 *
 * <p>A formula is linear in the year, so two years settle a place's row in all others. The rows are kept in a basis that
 * is orthonormal over the gauges, in which a calendar year or a height in metres does no harm to the arithmetic.
 */
public final class Covariates {
    private static final String YEAR = "year";
    private static final int MOST_COEFFICIENTS = 200;

    /** A place with data, by its row among the places, and the first and the last year of its record. */
    public record Gauge(int place, double first, double last) {}

    private final List<Formula> formulas = new ArrayList<>();
    private final List<String> names = new ArrayList<>();
    private final int[] owners;
    private final double lastYear;
    private final RealMatrix basis;

    /** For each place, its row in the last year, and what one more year adds to it. */
    private final double[][] rows;

    private final double[][] trends;
    private final List<List<String>> beyond;
    private final Map<String, double[]> numbers = new LinkedHashMap<>();

    /**
     * Binds the formulas to the gauges, or throws {@link InputException}.
     *
     * @param places one row for each place, gauged or not
     */
    public Covariates(Formulas texts, Table places, List<Gauge> gauges) {
        lastYear = gauges.stream().mapToDouble(Gauge::last).max().orElseThrow();
        Table records = records(places, gauges);
        IntStream.Builder owned = IntStream.builder();
        for (int k = 0; k < texts.texts().size(); k++) {
            String text = texts.texts().get(k);
            formulas.add(naming(k, () -> bind(text, records)));
            for (String name : formulas.get(k).names()) {
                names.add(name);
                owned.add(k);
            }
        }
        owners = owned.build().toArray();
        RealMatrix bound = design(records);
        basis = basis(bound);
        RealMatrix last = design(dated(places, places.rows(), row -> lastYear));
        rows = last.multiply(basis).getData();
        trends = usesYear()
                ? last.subtract(design(dated(places, places.rows(), row -> lastYear - 1)))
                        .multiply(basis)
                        .getData()
                : new double[0][];
        for (int j = 0; j < names.size(); j++) {
            numbers.put(names.get(j), last.getColumn(j));
        }
        beyond = Extrapolation.of(names, last.getData(), rows, owners, gauges);
    }

    /** The columns of the stations' table that the formulas read, and perhaps the year. */
    public List<String> columns() {
        return formulas.stream()
                .flatMap(formula -> formula.columns().stream())
                .distinct()
                .toList();
    }

    public boolean usesYear() {
        return columns().contains(YEAR);
    }

    public double lastYear() {
        return lastYear;
    }

    /** By coefficient, its multiplier at each place in the last year, as the formula gives it. */
    public Map<String, double[]> numbers() {
        return Collections.unmodifiableMap(numbers);
    }

    /** The terms in which a place lies beyond the gauges. */
    public List<String> beyond(int place) {
        return beyond.get(place);
    }

    /** Each coefficient's name within its formula. */
    List<String> names() {
        return names;
    }

    /** Each coefficient's parameter of the GEV. */
    int[] owners() {
        return owners;
    }

    /** Takes coefficients of these rows to those of the columns as they are. */
    RealMatrix basis() {
        return basis;
    }

    double[] row(int place, double year) {
        if (trends.length == 0) {
            return rows[place];
        }
        double[] row = new double[owners.length];
        for (int j = 0; j < row.length; j++) {
            row[j] = rows[place][j] + (year - lastYear) * trends[place][j];
        }
        return row;
    }

    private static Formula bind(String text, Table records) {
        Formula formula = Formula.of(text, records);
        if (!formula.effects().isEmpty()) {
            throw new InputException("A surface has no groups, so its formula has no '|'. Take out that part, or leave"
                    + " out location, scale and shape to fit each station alone.");
        }
        if (formula.names().stream().anyMatch(name -> name.matches("(.*:)?year\\[.*"))) {
            throw new InputException("The years are the replicates, so they cannot be labels too. Write year without"
                    + " factor(), for a trend.");
        }
        if (formula.names().size() > MOST_COEFFICIENTS) {
            throw new InputException("The formula has " + formula.names().size() + " coefficients, and the limit is "
                    + MOST_COEFFICIENTS + ". Use fewer terms, or columns with fewer labels.");
        }
        return formula;
    }

    private RealMatrix design(Table table) {
        RealMatrix design = MatrixUtils.createRealMatrix(table.rows(), names.size());
        for (int k = 0, start = 0; k < formulas.size(); k++) {
            Formula formula = formulas.get(k);
            design.setSubMatrix(naming(k, () -> formula.design(table)), 0, start);
            start += formula.names().size();
        }
        return design;
    }

    private RealMatrix basis(RealMatrix bound) {
        RealMatrix blocks = MatrixUtils.createRealMatrix(owners.length, owners.length);
        int start = 0;
        for (Formula formula : formulas) {
            int last = formula.names().size() - 1;
            RealMatrix own = bound.getSubMatrix(0, bound.getRowDimension() - 1, start, start + last);
            RealMatrix triangle = new QRDecomposition(own).getR().getSubMatrix(0, last, 0, last);
            blocks.setSubMatrix(MatrixUtils.inverse(triangle).getData(), start, start);
            start += last + 1;
        }
        return blocks;
    }

    /** Each gauge in its first year and in its last. These rows span what all its years do. */
    private static Table records(Table places, List<Gauge> gauges) {
        int size = places.rows();
        double[] years = new double[2 * size];
        gauges.forEach(gauge -> {
            years[gauge.place()] = gauge.first();
            years[size + gauge.place()] = gauge.last();
        });
        return dated(places, 2 * size, row -> years[row])
                .select(IntStream.concat(
                                gauges.stream().mapToInt(Gauge::place),
                                gauges.stream().mapToInt(gauge -> size + gauge.place()))
                        .toArray());
    }

    /** The places, round and round, with a column of years in the place of any that they have. */
    private static Table dated(Table places, int count, IntToDoubleFunction years) {
        int[] kept = IntStream.range(0, places.columns().size())
                .filter(column -> !places.columns().get(column).strip().equalsIgnoreCase(YEAR))
                .toArray();
        List<List<String>> cells = new ArrayList<>();
        for (int row = 0; row < count; row++) {
            List<String> own = new ArrayList<>();
            for (int column : kept) {
                own.add(places.text(row % places.rows(), column));
            }
            own.add(Double.toString(years.applyAsDouble(row)));
            cells.add(own);
        }
        return Table.ofText(
                places.source(),
                Stream.concat(Arrays.stream(kept).mapToObj(places.columns()::get), Stream.of(YEAR))
                        .toList(),
                cells,
                IntStream.range(0, count)
                        .map(row -> places.line(row % places.rows()))
                        .toArray());
    }

    private static <T> T naming(int parameter, Supplier<T> work) {
        try {
            return work.get();
        } catch (InputException e) {
            throw new InputException("The option '" + Formulas.PARAMETERS.get(parameter) + "': " + e.getMessage(), e);
        }
    }
}
