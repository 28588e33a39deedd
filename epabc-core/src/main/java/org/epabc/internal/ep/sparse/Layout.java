package org.epabc.internal.ep.sparse;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epabc.internal.structure.Cell;
import org.epabc.internal.structure.Coordinate;
import org.epabc.internal.structure.Groups;
import org.epabc.internal.structure.ParameterMap;
import org.epabc.internal.structure.Unknowns;

/**
 * Where the unknowns stand in the sparse precision. The largest partition comes first, since its blocks are then
 * eliminated one by one, and the shared parameters last. Hyperparameters have no position. Immutable.
 */
public final class Layout {
    final Unknowns unknowns;
    final List<Cell> cells;
    final SparsePattern pattern;

    /** By position, and by unknown with -1 for none. */
    final int[] unknownAt;

    final int[] position;
    final int[] hyperparameters;

    /** For each cell, the slot of each two entries of its rows, in the order of reading. */
    final int[][] cellSlots;

    /** For each set of effects, the slots of each group's lower triangle, row by row. */
    final int[][] groupSlots;

    /** The Gaussian like each free parameter's prior. */
    final double[] priorMean;

    final double[] priorSd;
    private final int shared;

    /** {@code cells} are those of the map, and any others that have sites. */
    Layout(ParameterMap map, List<Cell> cells) {
        unknowns = map.unknowns();
        this.cells = cells;
        List<Coordinate> coordinates = unknowns.coordinates();
        priorMean = coordinates.stream().mapToDouble(Coordinate::mean).toArray();
        priorSd = coordinates.stream().mapToDouble(Coordinate::sd).toArray();
        hyperparameters = IntStream.range(0, coordinates.size())
                .filter(j -> coordinates.get(j).isHyperparameter())
                .toArray();
        List<int[]> blocks = map.partitions().stream()
                .flatMap(each -> each.blocks().stream())
                .toList();
        int[] inBlocks = blocks.stream().flatMapToInt(Arrays::stream).toArray();
        unknownAt = IntStream.concat(
                        Arrays.stream(inBlocks),
                        IntStream.range(0, coordinates.size())
                                .filter(j -> !coordinates.get(j).isHyperparameter()))
                .distinct()
                .toArray();
        shared = unknownAt.length - inBlocks.length;
        position = new int[unknowns.size()];
        Arrays.fill(position, -1);
        IntStream.range(0, unknownAt.length).forEach(at -> position[unknownAt[at]] = at);
        pattern = new SparsePattern(
                unknownAt.length,
                Stream.concat(blocks.stream(), cells.stream().map(Cell::unknowns))
                        .map(own -> Arrays.stream(own)
                                .map(j -> position[j])
                                .sorted()
                                .toArray())
                        .toList());
        cellSlots = cells.stream().map(this::slots).toArray(int[][]::new);
        groupSlots = unknowns.groups().stream().map(this::slots).toArray(int[][]::new);
    }

    /** Refuses a map whose precision would be too dense to work with. */
    public static void check(ParameterMap map) {
        Layout unused = new Layout(map, map.cells());
    }

    /** The number of unknowns that are neither hyperparameters nor in a block. They have the last positions. */
    public int shared() {
        return shared;
    }

    public int[] hyperparameters() {
        return hyperparameters.clone();
    }

    int slot(int unknown, int other) {
        return pattern.slot(position[unknown], position[other]);
    }

    private int[] slots(Cell cell) {
        int[] read = cell.rows().stream()
                .flatMapToInt(row -> Arrays.stream(row.unknowns()))
                .toArray();
        int[] slots = new int[read.length * read.length];
        for (int m = 0; m < slots.length; m++) {
            slots[m] = slot(read[m / read.length], read[m % read.length]);
        }
        return slots;
    }

    private int[] slots(Groups groups) {
        IntStream.Builder slots = IntStream.builder();
        for (int group = 0; group < groups.labels().size(); group++) {
            for (int i = 0; i < groups.effects().size(); i++) {
                for (int j = 0; j <= i; j++) {
                    slots.add(slot(groups.unknown(group, i), groups.unknown(group, j)));
                }
            }
        }
        return slots.build().toArray();
    }
}
