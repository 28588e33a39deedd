package org.epabc.internal.likelihood.learned;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.epabc.api.Layout;
import org.epabc.api.Simulator;
import org.epabc.api.SummaryStatistic;
import org.epabc.internal.learning.coding.Condition;
import org.epabc.internal.sites.Sites;

/**
 * Chunks that share one learned density. A <em>label</em> stands for a condition, and a <em>slot</em> for a component of the
 * law's summaries. A chunk with gaps has only some of the slots. Immutable.
 */
public final class SharedLaw {
    /** More simulators than this, of one class and with no stated law, are taken for one law under several conditions. */
    private static final int MOST_SEPARATE = 8;

    private static final Class<?> IDENTITY =
            SummaryStatistic.identity(Layout.of(new double[1])).getClass();

    private final Sites data;
    private final int width;
    private final List<Condition> conditions = new ArrayList<>();
    private final int[] chunks;
    private final int[] labels;
    private final int[] units;

    private SharedLaw(Sites data, List<Integer> own) {
        this.data = data;
        width = width(data, own.get(0));
        labels = new int[data.simulated()];
        units = new int[data.simulated()];
        Map<Object, Integer> seen = new HashMap<>();
        Map<List<Integer>, Integer> alike = new HashMap<>();
        for (int chunk : own) {
            labels[chunk] =
                    seen.computeIfAbsent(List.of(data.simulator(chunk), data.summary(chunk)), unused -> add(chunk));
            units[chunk] = alike.computeIfAbsent(List.of(labels[chunk], data.cell(chunk)), unused -> alike.size());
        }
        int features = conditions.get(0).features().length;
        if (!conditions.stream()
                .allMatch(each -> each.features().length == features
                        && Arrays.stream(each.features()).allMatch(Double::isFinite))) {
            conditions.replaceAll(each -> new Condition(new double[0], each.slots(), each.identity()));
        }
        chunks = own.stream()
                .sorted(Comparator.<Integer>comparingInt(data::cell).thenComparingInt(chunk -> labels[chunk]))
                .mapToInt(chunk -> chunk)
                .toArray();
    }

    public static List<SharedLaw> of(Sites data) {
        long separate = IntStream.range(0, data.simulators())
                .mapToObj(k -> data.sharing(k).simulator())
                .filter(simulator -> !(simulator instanceof Simulator.Conditioned))
                .distinct()
                .count();
        Map<Object, List<Integer>> byLaw = new LinkedHashMap<>();
        for (int chunk = 0; chunk < data.simulated(); chunk++) {
            Simulator simulator = data.simulator(chunk);
            Object law = simulator instanceof Simulator.Conditioned given
                    ? given.law()
                    : separate > MOST_SEPARATE ? simulator.getClass() : simulator;
            byLaw.computeIfAbsent(
                            List.of(law, data.summary(chunk).getClass(), width(data, chunk)),
                            unused -> new ArrayList<>())
                    .add(chunk);
        }
        return byLaw.values().stream().map(own -> new SharedLaw(data, own)).toList();
    }

    /** The number of slots. */
    public int width() {
        return width;
    }

    /** By label. */
    public List<Condition> conditions() {
        return conditions;
    }

    /** By cell, and then by label. It must not be changed. */
    public int[] chunks() {
        return chunks;
    }

    public int label(int chunk) {
        return labels[chunk];
    }

    /** A number that a chunk shares with those of its label and cell, which have the very same law. */
    public int unit(int chunk) {
        return units[chunk];
    }

    /** The summaries of chunks with one label, one after another, each in all slots. */
    public double[] observed(int... some) {
        return inSlots(
                some[0],
                Arrays.stream(some)
                        .mapToObj(data::observed)
                        .flatMapToDouble(Arrays::stream)
                        .toArray());
    }

    /** Summaries like a chunk's, one after another, with NaN in its gaps. */
    public double[] inSlots(int chunk, double[] summaries) {
        int[] own = conditions.get(labels[chunk]).slots();
        if (own.length == width) {
            return summaries;
        }
        double[] spread = new double[summaries.length / own.length * width];
        Arrays.fill(spread, Double.NaN);
        for (int at = 0; at < summaries.length; at++) {
            spread[at / own.length * width + own[at % own.length]] = summaries[at];
        }
        return spread;
    }

    /** Cuts chunks that are in this law's order into the runs that share a unit. */
    public List<int[]> byUnit(int[] some) {
        List<int[]> runs = new ArrayList<>();
        for (int from = 0, to = 1; from < some.length; to++) {
            if (to == some.length || units[some[to]] != units[some[from]]) {
                runs.add(Arrays.copyOfRange(some, from, to));
                from = to;
            }
        }
        return runs;
    }

    private int add(int chunk) {
        conditions.add(
                data.simulator(chunk) instanceof Simulator.Conditioned given
                        ? new Condition(
                                given.law().features(given.condition().clone()).orElse(new double[0]),
                                slots(chunk),
                                given.condition())
                        : new Condition(new double[0], slots(chunk), new double[] {
                            conditions.stream()
                                    .filter(other -> Arrays.equals(other.slots(), slots(chunk)))
                                    .count()
                        }));
        return conditions.size() - 1;
    }

    private static int width(Sites data, int chunk) {
        return IDENTITY.isInstance(data.summary(chunk)) ? data.simulator(chunk).length() : data.observed(chunk).length;
    }

    /** The identity summary, given a chunk of positions, returns those that it keeps. */
    private int[] slots(int chunk) {
        double[] positions = IntStream.range(0, width).asDoubleStream().toArray();
        double[] kept = Arrays.copyOf(positions, data.observed(chunk).length);
        if (IDENTITY.isInstance(data.summary(chunk))) {
            data.summary(chunk).summarise(positions, 1, kept);
        }
        return Arrays.stream(kept).mapToInt(position -> (int) position).toArray();
    }
}
