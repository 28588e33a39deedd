package org.epabc.internal.likelihood.learned;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.epabc.api.Layout;
import org.epabc.api.Simulator;
import org.epabc.api.SummaryStatistic;
import org.epabc.internal.learning.coding.Condition;
import org.epabc.internal.learning.coding.Steps;
import org.epabc.internal.likelihood.ChunkDensities;
import org.epabc.internal.sites.Sites;

/**
 * Chunks that share one learned density. A <em>label</em> stands for a condition, and a <em>slot</em> for a component of the
 * law's summaries. A chunk with gaps has only some of the slots. Where the law draws whole series, a label stands for the
 * condition of a series. Immutable.
 */
public final class SharedLaw {
    /** More simulators than this, of one class and with no stated law, are taken for one law under several conditions. */
    private static final int MOST_SEPARATE = 8;

    private static final Class<?> IDENTITY =
            SummaryStatistic.identity(Layout.of(new double[1])).getClass();

    private final Sites data;
    private final int width;
    private final boolean series;
    private final List<Condition> conditions = new ArrayList<>();
    private final int[] chunks;
    private final int[] labels;
    private final int[] units;

    private SharedLaw(Sites data, List<Integer> own, int horizon) {
        this.data = data;
        width = width(data, own.get(0));
        labels = new int[data.simulated()];
        units = new int[data.simulated()];
        series = data.simulator(own.get(0)) instanceof Simulator.InSeries;
        if (series) {
            labelSeries(own, horizon);
        } else {
            labelChunks(own);
        }
        chunks = own.stream()
                .sorted(Comparator.<Integer>comparingInt(data::cell).thenComparingInt(chunk -> labels[chunk]))
                .mapToInt(chunk -> chunk)
                .toArray();
    }

    private void labelChunks(List<Integer> own) {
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
    }

    private void labelSeries(List<Integer> own, int horizon) {
        Map<Object, Integer> seen = new HashMap<>();
        List<int[]> all = ObservedSeries.cut(data, own);
        for (int unit = 0; unit < all.size(); unit++) {
            Condition condition = ObservedSeries.condition(data, all.get(unit), this::slots, horizon);
            int label = seen.computeIfAbsent(condition.key(), unused -> {
                conditions.add(condition);
                return conditions.size() - 1;
            });
            for (int chunk : all.get(unit)) {
                labels[chunk] = label;
                units[chunk] = unit;
            }
        }
    }

    public static List<SharedLaw> of(Sites data) {
        return of(data, 0);
    }

    /** The conditions of whole series then run on for so many steps after their last value. */
    public static List<SharedLaw> of(Sites data, int horizon) {
        long separate = IntStream.range(0, data.simulators())
                .mapToObj(k -> data.sharing(k).simulator())
                .filter(simulator ->
                        !(simulator instanceof Simulator.Conditioned || simulator instanceof Simulator.InSeries))
                .distinct()
                .count();
        Map<Object, List<Integer>> byLaw = new LinkedHashMap<>();
        for (int chunk = 0; chunk < data.simulated(); chunk++) {
            Simulator simulator = data.simulator(chunk);
            Object law = simulator instanceof Simulator.Conditioned given
                    ? given.law()
                    : simulator instanceof Simulator.InSeries row
                            ? row.law()
                            : separate > MOST_SEPARATE ? simulator.getClass() : simulator;
            byLaw.computeIfAbsent(
                            List.of(law, data.summary(chunk).getClass(), width(data, chunk)),
                            unused -> new ArrayList<>())
                    .add(chunk);
        }
        return byLaw.values().stream()
                .map(own -> new SharedLaw(data, own, horizon))
                .toList();
    }

    /** The number of slots. */
    public int width() {
        return width;
    }

    /** Whether it draws whole series. */
    public boolean isSeries() {
        return series;
    }

    /** The simulations that one draw for a chunk counts as. */
    public int steps(int chunk) {
        return series ? Steps.length(conditions.get(labels[chunk]), width) : 1;
    }

    /** The first chunk of a chunk's series. */
    public int firstOfSeries(int chunk) {
        int first = chunk;
        while (first > 0 && ObservedSeries.follows(data, first - 1, first)) {
            first--;
        }
        return first;
    }

    public double meanSteps() {
        return series
                ? byUnit(chunks).stream()
                        .mapToInt(own -> steps(own[0]))
                        .average()
                        .orElseThrow()
                : 1;
    }

    /** Those of the chunk itself. */
    public double[] features(int chunk) {
        return data.simulator(chunk) instanceof Simulator.InSeries row
                ? row.law().features(row.covariates()[row.step()].clone())
                : conditions.get(labels[chunk]).features();
    }

    /** The chunks that pass a test, as they are evaluated together. A series must pass as a whole. */
    public List<ChunkDensities.Block> blocks(IntPredicate wanted) {
        int[] some = Arrays.stream(chunks).filter(wanted).toArray();
        return series
                ? byUnit(some).stream()
                        .map(own -> new ChunkDensities.Block(data.cell(own[0]), own))
                        .toList()
                : ChunkDensities.cut(some, data::cell);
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

    /** A number that a chunk shares with those of its label and cell, which have the very same law, or else with its series. */
    public int unit(int chunk) {
        return units[chunk];
    }

    /** The summaries of chunks with one label, one after another, each in all slots. */
    public double[] observed(int... some) {
        if (series) {
            return Arrays.stream(some)
                    .mapToObj(chunk -> spread(slots(chunk), data.observed(chunk)))
                    .flatMapToDouble(Arrays::stream)
                    .toArray();
        }
        return inSlots(
                some[0],
                Arrays.stream(some)
                        .mapToObj(data::observed)
                        .flatMapToDouble(Arrays::stream)
                        .toArray());
    }

    /** Summaries like a chunk's, one after another, with NaN in its gaps. */
    public double[] inSlots(int chunk, double[] summaries) {
        return spread(conditions.get(labels[chunk]).slots(), summaries);
    }

    private double[] spread(int[] own, double[] summaries) {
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
                if (series && (to - from != some[to - 1] - some[from] + 1 || some[from] != firstOfSeries(some[from]))) {
                    throw new IllegalArgumentException("a series is evaluated from its start");
                }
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

    /** Those that a chunk has. The identity summary, given a chunk of positions, returns those that it keeps. */
    public int[] slots(int chunk) {
        double[] positions = IntStream.range(0, width).asDoubleStream().toArray();
        double[] kept = Arrays.copyOf(positions, data.observed(chunk).length);
        if (IDENTITY.isInstance(data.summary(chunk))) {
            data.summary(chunk).summarise(positions, 1, kept);
        }
        return Arrays.stream(kept).mapToInt(position -> (int) position).toArray();
    }
}
