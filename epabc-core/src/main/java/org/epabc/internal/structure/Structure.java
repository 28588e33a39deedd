package org.epabc.internal.structure;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.epabc.api.Factor;
import org.epabc.api.InputException;
import org.epabc.api.Levels;
import org.epabc.api.Model;
import org.epabc.api.Table;
import org.epabc.internal.prior.JointPrior;
import org.epabc.internal.prior.Population;
import org.epabc.internal.prior.Source;
import org.epabc.internal.text.Suggestions;

/**
 * How the rows of a table divide into groups and cells. A <em>cell</em> is a combination of levels that occurs in the
 * data. Rows of one cell and one group have the same theta. A run with no {@code group} has the one group 0, which has no
 * name, and a run with no {@code by} has the one cell 0. Immutable.
 */
public final class Structure {
    private final JointPrior prior;
    private final Table table;
    private final List<String> groups;
    private final int[] groupOfRow;
    private final int[] cellOfRow;
    private final List<List<Source>> cells = new ArrayList<>();

    /** A factor, with the group and the cell of its rows. */
    public record Site(Factor factor, int group, int cell) {}

    private Structure(JointPrior prior, Table data) {
        this.prior = prior;
        if (prior.group().isPresent()) {
            String column = prior.group().get();
            Levels levels = groupLevels(data, column);
            groups = levels.names();
            groupOfRow = complete(data, column, levels, "group");
        } else {
            groups = List.of();
            groupOfRow = new int[data.rows()];
        }
        Map<String, int[]> levelsByColumn = new LinkedHashMap<>();
        for (Source source : prior.sources()) {
            if (source instanceof Source.ByLevel by) {
                levelsByColumn.put(by.column(), complete(data, by.column(), by.levels(), "level"));
            }
        }
        table = mark(data);
        cellOfRow = findCells(data.rows(), levelsByColumn);
    }

    /**
     * The structure that a prior gives to a table.
     *
     * @throws InputException if a row has no group or no level, or if there is only one group
     */
    public static Structure of(JointPrior prior, Table data) {
        return new Structure(prior, data);
    }

    /** The names of the groups, in their order of first appearance. Empty where the run has no {@code group}. */
    public List<String> groups() {
        return groups;
    }

    /** The parameters that vary by group. */
    public List<Population> populations() {
        return prior.populations();
    }

    /** The names of the groups' own values, such as {@code boundary[s05]}: all groups of one parameter, then of the next. */
    public List<String> ownNames() {
        return populations().stream()
                .flatMap(population -> groups.stream().map(population::nameIn))
                .toList();
    }

    public int cells() {
        return cells.size();
    }

    /** Where each of the model's parameters takes its value from in a cell. None is a {@link Source.ByLevel}. */
    public List<Source> sources(int cell) {
        return cells.get(cell);
    }

    /** Whether all rows have the same theta. */
    public boolean isUniform() {
        return cells() == 1 && populations().isEmpty();
    }

    /**
     * The model's theta at a point that holds the shared parameters on the working scale, and after them a group's own
     * values. A point without those stands for the median group.
     */
    public double[] theta(int cell, double[] point) {
        int shared = prior.free().size();
        if (point.length > shared) {
            return theta(cell, Arrays.copyOf(point, shared), Arrays.copyOfRange(point, shared, point.length));
        }
        double[] natural = prior.freeToNatural(point);
        double[] own = new double[populations().size()];
        Arrays.setAll(own, k -> populations().get(k).at(natural, 0));
        return thetaOfNatural(cell, natural, own);
    }

    /**
     * The model's theta in a cell.
     *
     * @param working the shared parameters on the working scale
     * @param own one group's value for each of the {@link #populations}, on that population's scale
     */
    public double[] theta(int cell, double[] working, double[] own) {
        double[] natural = new double[own.length];
        Arrays.setAll(natural, k -> populations().get(k).toNatural(own[k]));
        return thetaOfNatural(cell, prior.freeToNatural(working), natural);
    }

    /** As {@link #theta}, from values in natural units. */
    public double[] thetaOfNatural(int cell, double[] shared, double[] own) {
        List<Source> sources = sources(cell);
        double[] theta = new double[sources.size()];
        Arrays.setAll(theta, j -> sources.get(j).value(shared, own));
        return theta;
    }

    /** Draws the groups' own values in the order of {@link #ownNames}, given the shared ones. All are in natural units. */
    public double[] drawOwn(double[] shared, RandomGenerator random) {
        double[] own = new double[populations().size() * groups.size()];
        Arrays.setAll(own, k -> populations().get(k / groups.size()).at(shared, random.nextGaussian()));
        return own;
    }

    /**
     * The model's factors, group after group. None depends on the rows of another group.
     *
     * @throws InputException if the model refuses the data, or if a factor covers several cells
     */
    public List<Site> sites(Model model, Model.Context context) {
        return new Factoring(this, model).sites(context);
    }

    /** The data in their own order, with the columns of the groups and the levels marked. */
    Table table() {
        return table;
    }

    Table mark(Table data) {
        Table marked = prior.group().map(data::groupedBy).orElse(data);
        for (Source source : prior.sources()) {
            marked = source instanceof Source.ByLevel by ? marked.labelledBy(by.column()) : marked;
        }
        return marked;
    }

    int groupOf(int row) {
        return groupOfRow[row];
    }

    int cellOf(int row) {
        return cellOfRow[row];
    }

    /** The rows of each group. */
    List<int[]> rowsByGroup() {
        List<IntStream.Builder> rows = IntStream.range(0, Math.max(1, groups.size()))
                .mapToObj(group -> IntStream.builder())
                .toList();
        IntStream.range(0, groupOfRow.length)
                .forEach(row -> rows.get(groupOfRow[row]).add(row));
        return rows.stream().map(builder -> builder.build().toArray()).toList();
    }

    private int[] findCells(int rows, Map<String, int[]> levelsByColumn) {
        int[] cellOf = new int[rows];
        if (levelsByColumn.isEmpty()) {
            cells.add(prior.sources());
            return cellOf;
        }
        Map<List<Source>, Integer> seen = new HashMap<>();
        Arrays.setAll(cellOf, row -> {
            List<Source> sources = prior.sources().stream()
                    .map(source -> source instanceof Source.ByLevel by
                            ? by.each().get(Objects.requireNonNull(levelsByColumn.get(by.column()))[row])
                            : source)
                    .toList();
            return seen.computeIfAbsent(sources, cell -> {
                cells.add(cell);
                return cells.size() - 1;
            });
        });
        return cellOf;
    }

    private static Levels groupLevels(Table data, String column) {
        Levels levels;
        try {
            levels = Levels.of(data, column);
        } catch (InputException e) {
            throw new InputException("group: " + e.getMessage(), e);
        }
        if (levels.names().size() == 1) {
            throw new InputException("group: the column " + Suggestions.quote(column) + " of " + data.source()
                    + " has only one group, " + Suggestions.quote(levels.names().get(0))
                    + ". Add the other groups' rows, or leave out 'group' and give each parameter one prior.");
        }
        return levels;
    }

    private static int[] complete(Table data, String column, Levels levels, String what) {
        int[] found = levels.in(data);
        for (int row = 0; row < found.length; row++) {
            if (found[row] < 0) {
                throw data.refuse(
                        row,
                        data.column(column),
                        "is a missing value, so the row has no " + what + ". Give it one, or delete the row");
            }
        }
        return found;
    }
}
