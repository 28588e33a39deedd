package org.epabc.internal.structure;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.epabc.internal.prior.JointPrior;
import org.epabc.internal.prior.Source;

/**
 * Unknowns in blocks, one for each label of a column, such that no row depends on two blocks. Given the other unknowns,
 * the blocks are independent.
 *
 * @param blockOfCell -1 for a cell that depends on none
 */
public record Partition(List<int[]> blocks, int[] blockOfCell) {

    /** A constraint ties its parameters together, so those belong to no block. */
    static List<Partition> of(JointPrior prior, Unknowns unknowns, List<Cell> cells) {
        Map<String, Map<String, List<Integer>>> byColumn = new LinkedHashMap<>();
        BiFunction<String, String, List<Integer>> block =
                (column, label) -> byColumn.computeIfAbsent(column, unused -> new LinkedHashMap<>())
                        .computeIfAbsent(label, unused -> new ArrayList<>());
        for (Groups each : unknowns.groups()) {
            for (int m = 0, size = each.effects().size(); m < each.size(); m++) {
                block.apply(each.effects().grouping(), each.labels().get(m / size))
                        .add(each.first() + m);
            }
        }
        int[] constrained = prior.constrained();
        for (Source source : prior.sources()) {
            for (int k = 0; source instanceof Source.ByLevel by && k < by.each().size(); k++) {
                if (by.each().get(k) instanceof Source.Shared shared
                        && Arrays.binarySearch(constrained, shared.index()) < 0) {
                    block.apply(by.column(), by.levels().names().get(k)).add(shared.index());
                }
            }
        }
        List<int[]> ofCells = byColumn.isEmpty()
                ? List.of()
                : cells.stream().map(Cell::unknowns).toList();
        return byColumn.values().stream()
                .map(labels -> of(labels.values(), unknowns.size(), ofCells))
                .sorted(Comparator.comparingInt(partition -> -partition.blocks().size()))
                .toList();
    }

    private static Partition of(Collection<List<Integer>> members, int unknowns, List<int[]> cells) {
        List<int[]> blocks = members.stream()
                .map(own -> own.stream().mapToInt(j -> j).toArray())
                .toList();
        int[] blockOf = new int[unknowns];
        Arrays.fill(blockOf, -1);
        for (int b = 0; b < blocks.size(); b++) {
            for (int j : blocks.get(b)) {
                blockOf[j] = b;
            }
        }
        return new Partition(
                blocks,
                cells.stream()
                        .mapToInt(own ->
                                Arrays.stream(own).map(j -> blockOf[j]).max().orElse(-1))
                        .toArray());
    }
}
