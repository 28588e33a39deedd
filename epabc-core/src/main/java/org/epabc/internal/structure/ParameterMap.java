package org.epabc.internal.structure;

import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.epabc.api.Table;
import org.epabc.internal.numerics.Vectors;
import org.epabc.internal.parallel.Mapper;
import org.epabc.internal.prior.JointPrior;
import org.epabc.internal.prior.Source;
import org.jspecify.annotations.Nullable;

/** From the unknowns to each row's own parameters. Plain priors, levels, populations and formulas are all such maps. Immutable. */
public final class ParameterMap {
    private final Unknowns unknowns;
    private final List<Cell> cells = new ArrayList<>();
    private final int[] cellOfRow;
    private final List<Partition> partitions;

    /** One parameter in one row: fixed at {@code offset} if there is no source, or else a row of a cell. */
    private record Value(@Nullable Source source, IntBuffer unknowns, List<Double> weights, double offset) {}

    /** @throws InputException if a row lacks a level, a group or a covariate */
    ParameterMap(JointPrior prior, Table data, UnlabelledRows unlabelled) {
        unknowns = new Unknowns(prior, data);
        List<IntFunction<Value>> values = prior.sources().stream()
                .map(source -> values(source, data, unlabelled))
                .toList();
        boolean uniform = prior.sources().stream()
                .allMatch(source -> source instanceof Source.Fixed || source instanceof Source.Shared);
        cellOfRow = new int[Math.max(1, data.rows())];
        Map<List<Value>, Integer> seen = new HashMap<>();
        for (int row = 0; row < (uniform ? 1 : data.rows()); row++) {
            int at = row;
            cellOfRow[row] = seen.computeIfAbsent(
                    values.stream().map(each -> each.apply(at)).toList(), this::addCell);
        }
        partitions = Partition.of(prior, unknowns, cells);
    }

    public Unknowns unknowns() {
        return unknowns;
    }

    public List<Cell> cells() {
        return Collections.unmodifiableList(cells);
    }

    public int cellOf(int row) {
        return cellOfRow[row];
    }

    /** The eta of each of these cells at each point of the unknowns. */
    public double[][][] etas(int[] some, double[][] points, Mapper mapper) {
        return mapper.inPieces(some.length, 1 + 4096 / (points.length + 1), k -> {
                    double[][] etas = new double[points.length][];
                    for (int m = 0; m < etas.length; m++) {
                        etas[m] = cells.get(some[k]).eta(points[m]);
                    }
                    return etas;
                })
                .toArray(double[][][]::new);
    }

    /** One for each column that gives its labels unknowns of their own, those with the most labels first. */
    public List<Partition> partitions() {
        return partitions;
    }

    private int addCell(List<Value> values) {
        int[] places = IntStream.range(0, values.size())
                .filter(j -> values.get(j).source() != null)
                .toArray();
        cells.add(new Cell(
                values.stream().mapToDouble(Value::offset).toArray(),
                places,
                Arrays.stream(places).mapToObj(j -> row(values.get(j))).toList()));
        return cells.size() - 1;
    }

    private Cell.Row row(Value value) {
        int[] own = value.unknowns().array();
        return value.source() instanceof Source.Predictor predictor
                ? new Cell.Row(
                        own,
                        value.weights().stream().mapToDouble(x -> x).toArray(),
                        value.offset(),
                        predictor.link()::toNatural,
                        true)
                : Cell.Row.of(own[0], unknowns.coordinates().get(own[0])::toNatural);
    }

    private IntFunction<Value> values(Source source, Table data, UnlabelledRows unlabelled) {
        if (source instanceof Source.ByLevel by) {
            int[] levels = unlabelled.fill(by.levels().in(data), by.column(), "level");
            List<IntFunction<Value>> each =
                    by.each().stream().map(one -> values(one, data, unlabelled)).toList();
            return row -> each.get(levels[row]).apply(row);
        }
        if (source instanceof Source.Predictor predictor) {
            return predicted(predictor, data);
        }
        Value value = source instanceof Source.Shared shared
                ? new Value(source, IntBuffer.wrap(new int[] {shared.index()}), List.of(), 0)
                : fixed(source.value(new double[0]));
        return row -> value;
    }

    private IntFunction<Value> predicted(Source.Predictor predictor, Table data) {
        double[][] design = predictor.design().apply(data);
        List<Groups> groups = unknowns.groups().stream()
                .filter(each -> predictor.effects().contains(each.effects()))
                .toList();
        List<double[][]> designs =
                groups.stream().map(each -> each.effects().design().apply(data)).toList();
        List<int[]> groupOfRow = groups.stream().map(each -> places(each, data)).toList();
        return row -> {
            IntStream.Builder own = IntStream.builder();
            DoubleStream.Builder weights = DoubleStream.builder();
            double offset = 0;
            for (int j = 0; j < design[row].length; j++) {
                Source coefficient = predictor.coefficients().get(j);
                if (!(coefficient instanceof Source.Shared shared)) {
                    offset += design[row][j] * coefficient.value(new double[0]);
                } else if (design[row][j] != 0) {
                    own.add(shared.index());
                    weights.add(design[row][j]);
                }
            }
            for (int t = 0; t < groups.size(); t++) {
                for (int k = 0; k < designs.get(t)[row].length; k++) {
                    if (designs.get(t)[row][k] != 0) {
                        own.add(groups.get(t).unknown(groupOfRow.get(t)[row], k));
                        weights.add(designs.get(t)[row][k]);
                    }
                }
            }
            int[] found = own.build().toArray();
            return found.length == 0
                    ? fixed(predictor.link().toNatural(offset))
                    : new Value(
                            predictor,
                            IntBuffer.wrap(found),
                            Vectors.key(weights.build().toArray()),
                            offset);
        };
    }

    private static Value fixed(double value) {
        return new Value(null, IntBuffer.allocate(0), List.of(), value);
    }

    private static int[] places(Groups groups, Table data) {
        Map<String, Integer> places = new HashMap<>();
        groups.labels().forEach(label -> places.put(label, places.size()));
        return groups.effects().labels().apply(data).stream()
                .mapToInt(label -> Objects.requireNonNull(places.get(label)))
                .toArray();
    }
}
