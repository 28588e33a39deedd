package org.epabc.internal.structure;

import java.util.List;
import java.util.stream.IntStream;
import org.epabc.api.Factor;
import org.epabc.api.InputException;
import org.epabc.api.Levels;
import org.epabc.api.Model;
import org.epabc.api.Table;
import org.epabc.internal.prior.JointPrior;
import org.epabc.internal.prior.Source;
import org.epabc.internal.text.Suggestions;

/**
 * How the rows of a table divide into groups and cells. No series runs from one group into the next, and the rows of a
 * {@link Cell} have the same theta. A run with no {@code group} has the one group 0, which has no name. Immutable.
 */
public final class Structure {
    private final JointPrior prior;
    private final Table table;
    private final List<String> groups;
    private final int[] groupOfRow;
    private final ParameterMap map;
    private final UnlabelledRows unlabelled;

    /**
     * A factor, with the cell of its rows.
     *
     * @param row its one row of the data, or -1
     * @param isEmpty whether it only stands for the factor that an empty row would have
     */
    public record Site(Factor factor, int cell, int row, boolean isEmpty) {}

    private Structure(JointPrior prior, Table data) {
        this.prior = prior;
        unlabelled = new UnlabelledRows(data);
        if (prior.group().isPresent()) {
            String column = prior.group().get();
            Levels levels = groupLevels(data, column);
            groups = levels.names();
            groupOfRow = unlabelled.fill(levels.in(data), column, "group");
        } else {
            groups = List.of();
            groupOfRow = new int[data.rows()];
        }
        map = new ParameterMap(prior, data, unlabelled);
        table = mark(data);
    }

    /**
     * The structure that a prior gives to a table.
     *
     * @throws InputException if there is only one group
     */
    public static Structure of(JointPrior prior, Table data) {
        return new Structure(prior, data);
    }

    /** The names of the groups, in their order of first appearance. Empty where the run has no {@code group}. */
    public List<String> groups() {
        return groups;
    }

    public ParameterMap map() {
        return map;
    }

    public int cells() {
        return map.cells().size();
    }

    /** Whether all rows have the same theta. */
    public boolean isUniform() {
        return cells() == 1;
    }

    /** The model's theta in a cell, at a point of the working scale and in the median group. */
    public double[] theta(int cell, double[] working) {
        return map.cells().get(cell).thetaOfNatural(prior.freeToNatural(working));
    }

    /**
     * The model's factors, group after group. None depends on the rows of another group.
     *
     * @throws InputException if the model refuses the data, or if a factor covers several cells or a row without one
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
        for (Source.Predictor predictor : prior.predictors()) {
            for (String column : predictor.columns()) {
                marked = marked.labelledBy(column);
            }
        }
        return marked;
    }

    UnlabelledRows unlabelled() {
        return unlabelled;
    }

    int cellOf(int row) {
        return map.cellOf(row);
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
}
