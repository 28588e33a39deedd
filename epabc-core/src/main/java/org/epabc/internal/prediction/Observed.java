package org.epabc.internal.prediction;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.epabc.api.InputException;
import org.epabc.api.Simulator;
import org.epabc.api.Table;
import org.epabc.internal.prior.JointPrior;
import org.epabc.internal.prior.Source;
import org.epabc.internal.sites.Sites;

/**
 * The chunks beside their table: which columns they observe, and which others they can be checked against. A model does
 * not say which columns it reads, so they are recognised by their values.
 */
public final class Observed {
    private static final int MOST_VARIABLES = 40;

    /** With more distinct values than this, a column that agrees with a chunk's in half its rows does not do so by chance. */
    private static final int MANY_VALUES = 20;

    private final Sites sites;
    private final Table table;
    private final IntFunction<int[]> slots;

    /** By column and chunk; empty for a column of text. */
    private final double[][] numbers;

    private final List<String> names = new ArrayList<>();
    private final List<Variable> variables = new ArrayList<>();

    /** {@code slots} gives the place of each of a chunk's observed components, among the {@code width} of one with no gaps. */
    public Observed(Sites sites, Table table, JointPrior prior, int width, IntFunction<int[]> slots) {
        this.sites = sites;
        this.table = table;
        this.slots = slots;
        boolean hasRows = simulated().allMatch(chunk -> sites.row(chunk) >= 0) && sites.simulated() > 0;
        numbers = IntStream.range(0, hasRows ? table.columns().size() : 0)
                .mapToObj(this::numbers)
                .toArray(double[][]::new);
        Set<Integer> outcomes = new HashSet<>();
        for (int slot = 0; slot < width; slot++) {
            Optional<Integer> column = columnOf(values(slot), outcomes);
            column.ifPresent(outcomes::add);
            names.add(column.map(table.columns()::get).orElse(width == 1 ? "summary" : "summary " + (slot + 1)));
        }
        if (hasRows) {
            addVariables(prior, outcomes, outcomes.size() == width);
        }
    }

    Sites sites() {
        return sites;
    }

    int size() {
        return sites.size();
    }

    int[] slots(int chunk) {
        return slots.apply(chunk);
    }

    /** Each slot's column, or its number if it is no column of the data. */
    public List<String> names() {
        return names;
    }

    List<Variable> variables() {
        return variables;
    }

    /** The chunks in the order of the data's rows. A model's factors come group after group. */
    public int[] order() {
        boolean known = IntStream.range(0, size()).allMatch(chunk -> sites.row(chunk) >= 0);
        return IntStream.range(0, size())
                .boxed()
                .sorted(Comparator.comparingInt(chunk -> known ? sites.row(chunk) : 0))
                .mapToInt(chunk -> chunk)
                .toArray();
    }

    /** Whether chunks with the very same law were put in order of their values. Their order then says nothing of the model. */
    boolean isSorted() {
        int[] alike = simulated()
                .filter(chunk -> chunk > 0 && sites.simulatorOf(chunk) == sites.simulatorOf(chunk - 1))
                .toArray();
        return 2 * alike.length >= size()
                && IntStream.range(0, names.size()).mapToObj(this::values).anyMatch(values -> {
                    boolean rises = Arrays.stream(alike).anyMatch(chunk -> values[chunk] > values[chunk - 1]);
                    return rises != Arrays.stream(alike).anyMatch(chunk -> values[chunk] < values[chunk - 1]);
                });
    }

    /** The place of a slot in a chunk's summary; negative in a gap. */
    int component(int chunk, int slot) {
        return Arrays.binarySearch(slots(chunk), slot);
    }

    /** Each simulated chunk's value in a slot; NaN in a gap. */
    double[] values(int slot) {
        return byChunk(chunk -> {
            int component = component(chunk, slot);
            return component < 0 ? Double.NaN : sites.observed(chunk)[component];
        });
    }

    /** Rising, without NaN. */
    static double[] distinct(double[] values) {
        double[] sorted = Arrays.stream(values)
                .filter(x -> !Double.isNaN(x))
                .map(x -> x + 0.0)
                .sorted()
                .toArray();
        return IntStream.range(0, sorted.length)
                .filter(k -> k == 0 || sorted[k] != sorted[k - 1])
                .mapToDouble(k -> sorted[k])
                .toArray();
    }

    /** A value as it would be typed. */
    static String text(double value) {
        return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
    }

    /** Unless all observed columns were recognised, any column may be an outcome, and only those known as conditions are used. */
    private void addVariables(JointPrior prior, Set<Integer> outcomes, boolean allColumns) {
        Set<Integer> groups = new HashSet<>();
        Set<Integer> conditions = new HashSet<>();
        prior.group().map(table::find).ifPresent(groups::add);
        prior.effects().forEach(effects -> groups.add(table.find(effects.grouping())));
        for (Source source : prior.sources()) {
            if (source instanceof Source.ByLevel by) {
                conditions.add(table.find(by.column()));
            }
        }
        prior.predictors().forEach(each -> each.columns().forEach(name -> conditions.add(table.find(name))));
        for (int j = 0; j < Math.min(MOST_VARIABLES, condition(0).length); j++) {
            int place = j;
            double[] given = byChunk(chunk -> place < condition(chunk).length ? condition(chunk)[place] : Double.NaN);
            columnOf(given, outcomes).ifPresent(conditions::add);
            if (j < names.size() && isPrevious(given, values(j))) {
                Variable.ofNumbers("previous " + names.get(j), given).ifPresent(variables::add);
            }
        }
        conditions.addAll(groups);
        IntStream.range(0, numbers.length)
                .boxed()
                .filter(column -> !outcomes.contains(column) && (allColumns || conditions.contains(column)))
                .sorted(Comparator.comparingInt(
                        column -> groups.contains(column) ? 1 : conditions.contains(column) ? 0 : 2))
                .flatMap(column -> variable(column, groups.contains(column)).stream())
                .limit(MOST_VARIABLES)
                .forEach(variables::add);
    }

    private Optional<Variable> variable(int column, boolean isGroup) {
        String name = table.columns().get(column);
        return isGroup || numbers[column].length == 0 || table.levels().containsKey(name)
                ? Variable.ofLabels(
                        name,
                        simulated()
                                .mapToObj(chunk -> table.text(sites.row(chunk), column))
                                .toList())
                : Variable.ofNumbers(name, numbers[column]);
    }

    /** A model may rewrite some values of a column, as it does with times beyond a deadline. */
    private Optional<Integer> columnOf(double[] values, Set<Integer> taken) {
        double needed = distinct(values).length > MANY_VALUES ? 0.5 : 1;
        double[] agreement = Arrays.stream(numbers)
                .mapToDouble(own -> agreement(own, values))
                .toArray();
        return IntStream.range(0, numbers.length)
                .boxed()
                .filter(column -> !taken.contains(column) && agreement[column] >= needed)
                .max(Comparator.comparingDouble(column -> agreement[column]));
    }

    private static boolean isPrevious(double[] given, double[] values) {
        return agreement(Arrays.copyOfRange(given, 1, given.length), values) > 0.9;
    }

    /** The share of equal values, among the places where both have one. */
    private static double agreement(double[] some, double[] others) {
        double equal = 0;
        int both = 0;
        for (int k = 0; k < some.length; k++) {
            both += Double.isNaN(some[k]) || Double.isNaN(others[k]) ? 0 : 1;
            equal += some[k] == others[k] ? 1 : 0;
        }
        return equal / both;
    }

    private double[] condition(int chunk) {
        Simulator simulator = sites.simulator(chunk);
        return simulator instanceof Simulator.Conditioned given
                ? given.condition()
                : simulator instanceof Simulator.InSeries row ? row.covariates()[row.step()] : new double[0];
    }

    private double[] numbers(int column) {
        try {
            return byChunk(chunk -> table.number(sites.row(chunk), column));
        } catch (InputException isText) {
            return new double[0];
        }
    }

    private double[] byChunk(IntToDoubleFunction value) {
        return simulated().mapToDouble(value).toArray();
    }

    private IntStream simulated() {
        return IntStream.range(0, sites.simulated());
    }
}
