package org.epabc.internal.structure;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.epabc.api.Factor;
import org.epabc.api.InputException;
import org.epabc.api.Model;
import org.epabc.api.Table;
import org.epabc.internal.random.Streams;

/** A table cut into parts that have one theta each, so that a model can simulate a whole data set part by part. */
public final class Parts {
    private final Structure structure;
    private final List<Part> parts = new ArrayList<>();

    /** The first {@code past} rows belong to earlier parts, and are there for a series to go on from. */
    private record Part(int[] rows, int past) {
        int first() {
            return rows[past];
        }
    }

    /**
     * Cuts the table of a structure.
     *
     * @throws InputException if the model refuses the data, or if its rows depend on rows of other levels in a way that no
     *     parts can keep
     */
    public Parts(Structure structure, Model model) {
        this.structure = structure;
        Rows.requireLabels(structure, model);
        for (int[] rows : structure.rowsByGroup()) {
            boolean oneCell =
                    Arrays.stream(rows).map(structure::cellOf).distinct().count() <= 1;
            parts.addAll(oneCell ? List.of(new Part(rows, 0)) : byLevel(model, rows));
        }
    }

    /** Refuses a table that cannot be cut, before any simulation. */
    public static void check(Structure structure, Model model) {
        Parts unused = new Parts(structure, model);
    }

    /**
     * A data set in the rows and the order of the table.
     *
     * @param shared the free parameters, in natural units
     * @param own the groups' own values, in natural units and in the order of {@link Unknowns#ownNames}
     * @param simulate the model's data set at a theta, like a table
     */
    public Table simulate(double[] shared, double[] own, BiFunction<double[], Table, Table> simulate) {
        Table like = structure.table();
        double[] values = structure.map().unknowns().withEffects(shared, own);
        if (parts.size() == 1 && parts.get(0).rows().length == like.rows()) {
            return simulate.apply(theta(parts.get(0), values), like);
        }
        List<List<String>> cells = new ArrayList<>();
        IntStream.range(0, like.rows()).forEach(row -> cells.add(new ArrayList<>(texts(like, row))));
        for (Part part : parts) {
            Table template = part.past() == 0 ? like.select(part.rows()) : withPast(part, cells);
            Table drawn = simulate.apply(theta(part, values), template);
            if (drawn.rows() != template.rows() || !like.columns().containsAll(drawn.columns())) {
                throw new InputException("model: with groups or levels, a simulated data set must keep the rows and"
                        + " the columns of the table that it imitates, and this model's does not.");
            }
            for (int k = part.past(); k < drawn.rows(); k++) {
                for (int column = 0; column < drawn.columns().size(); column++) {
                    cells.get(part.rows()[k])
                            .set(like.columns().indexOf(drawn.columns().get(column)), drawn.text(k, column));
                }
            }
        }
        return Table.ofText(
                        "simulated data",
                        like.columns(),
                        cells,
                        IntStream.range(0, like.rows()).map(like::line).toArray())
                .withLevels(like.levels());
    }

    private double[] theta(Part part, double[] values) {
        return structure.map().cells().get(structure.cellOf(part.first())).thetaOfNatural(values);
    }

    private Table withPast(Part part, List<List<String>> cells) {
        Table like = structure.table();
        return structure.mark(Table.ofText(
                        like.source(),
                        like.columns(),
                        Arrays.stream(part.rows()).mapToObj(cells::get).toList(),
                        Arrays.stream(part.rows()).map(like::line).toArray())
                .withLevels(like.levels()));
    }

    /** Independent rows make one part for each cell. A Markov series makes one for each stretch of a cell. */
    private List<Part> byLevel(Model model, int[] rows) {
        Conditions whole = conditions(model, rows).orElseThrow(Parts::inseparable);
        List<Part> byCell = Arrays.stream(rows)
                .filter(whole.byRow()::containsKey)
                .boxed()
                .collect(Collectors.groupingBy(structure::cellOf, LinkedHashMap::new, Collectors.toList()))
                .values()
                .stream()
                .map(cell -> new Part(cell.stream().mapToInt(Integer::intValue).toArray(), 0))
                .toList();
        if (keep(model, byCell, whole)) {
            return byCell;
        }
        List<Part> stretches = stretches(rows, whole);
        if (keep(model, stretches, whole)) {
            return stretches;
        }
        throw inseparable();
    }

    /** Each stretch is given as many rows before it as the series needs to start. */
    private List<Part> stretches(int[] rows, Conditions whole) {
        List<Part> stretches = new ArrayList<>();
        int lags = rows.length;
        int idle = 0;
        for (int k = 0; k < rows.length; k++) {
            if (!whole.byRow().containsKey(rows[k])) {
                idle++;
            } else {
                lags = k == 0 || idle > 0 ? Math.min(lags, idle) : lags;
                idle = 0;
            }
        }
        int start = 0;
        while (start < rows.length) {
            int end = start + 1;
            if (whole.byRow().containsKey(rows[start])) {
                while (end < rows.length
                        && whole.byRow().containsKey(rows[end])
                        && structure.cellOf(rows[end]) == structure.cellOf(rows[start])) {
                    end++;
                }
                stretches.add(new Part(Arrays.copyOfRange(rows, start - lags, end), lags));
            }
            start = end;
        }
        return stretches;
    }

    /** Whether the parts have, between them, the factors of the whole. */
    private boolean keep(Model model, List<Part> candidates, Conditions whole) {
        Map<Integer, double[]> joined = new HashMap<>();
        for (Part part : candidates) {
            Optional<Conditions> found;
            try {
                found = conditions(model, part.rows());
            } catch (InputException tooFewRows) {
                return false;
            }
            if (found.isEmpty() || found.get().byRow().size() != part.rows().length - part.past()) {
                return false;
            }
            joined.putAll(found.get().byRow());
        }
        return whole.agree(new Conditions(joined));
    }

    /** Nothing where the factors do not tell the joint law of the rows. */
    private Optional<Conditions> conditions(Model model, int[] rows) {
        List<Factor> factors = model.factors(structure.table().select(rows), new Transcript(Streams.open(0)));
        return Conditions.knowTheirRows(factors) && factors.stream().noneMatch(Factor::isComposite)
                ? Optional.of(Conditions.of(factors, rows))
                : Optional.empty();
    }

    private static List<String> texts(Table table, int row) {
        return IntStream.range(0, table.columns().size())
                .mapToObj(column -> table.text(row, column))
                .toList();
    }

    private static InputException inseparable() {
        return new InputException("prior: no whole data set can be simulated, because this model's rows depend on one"
                + " another and their level changes among them. Use a column for 'by' that is constant within each"
                + " group. A fit needs no whole data sets.");
    }
}
