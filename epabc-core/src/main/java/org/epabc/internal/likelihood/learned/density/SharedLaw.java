package org.epabc.internal.likelihood.learned.density;

import java.nio.DoubleBuffer;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.epabc.api.Layout;
import org.epabc.api.Simulator;
import org.epabc.api.SummaryStatistic;
import org.epabc.internal.sites.Sites;

/**
 * Sites that share one learned density. A <em>label</em> stands for a simulator with a summary, and a <em>slot</em> for a
 * component of the law's summaries. A site with gaps has only some of the slots. Immutable.
 */
public final class SharedLaw {
    /** More simulators than this, of one class and with no stated law, are taken for one law under several conditions. */
    private static final int MOST_SEPARATE = 8;

    private static final Class<?> IDENTITY =
            SummaryStatistic.identity(Layout.of(new double[1])).getClass();

    private final int width;
    private final List<int[]> slots = new ArrayList<>();
    private final double[][] features;

    /** For each label, what tells it from the others in any data set of the model. */
    private final List<Object> identities = new ArrayList<>();

    private final List<Unit> units = new ArrayList<>();
    private final int[] unitOfSite;

    /**
     * Sites with one label and one theta, which therefore have the very same law.
     *
     * @param observed their summaries one after another, each in all slots and NaN in its gaps
     */
    public record Unit(int label, int group, int cell, int[] sites, double[] observed) {}

    private SharedLaw(Sites data, List<Integer> sites) {
        width = width(data, sites.get(0));
        Map<Object, Integer> labels = new HashMap<>();
        List<Simulator> simulators = new ArrayList<>();
        Map<List<Integer>, List<Integer>> alike = new LinkedHashMap<>();
        for (int site : sites) {
            int label = labels.computeIfAbsent(List.of(simulator(data, site), data.summary(site)), unused -> {
                slots.add(slots(data, site));
                simulators.add(simulator(data, site));
                identities.add(List.of(
                        simulator(data, site) instanceof Simulator.Conditioned given
                                ? DoubleBuffer.wrap(given.condition())
                                : slots.size(),
                        IntBuffer.wrap(slots.get(slots.size() - 1))));
                return slots.size() - 1;
            });
            alike.computeIfAbsent(List.of(label, data.group(site), data.cell(site)), unused -> new ArrayList<>())
                    .add(site);
        }
        alike.forEach((key, own) -> {
            double[] summaries = own.stream()
                    .map(data::observed)
                    .flatMapToDouble(Arrays::stream)
                    .toArray();
            int[] numbers = own.stream().mapToInt(site -> site).toArray();
            units.add(new Unit(key.get(0), key.get(1), key.get(2), numbers, inSlots(key.get(0), summaries)));
        });
        unitOfSite = IntStream.range(0, units.size())
                .flatMap(unit -> Arrays.stream(units.get(unit).sites()).map(site -> unit))
                .toArray();
        features = features(simulators);
    }

    public static List<SharedLaw> of(Sites data) {
        long separate = IntStream.range(0, data.simulators())
                .mapToObj(k -> data.sharing(k).simulator())
                .filter(simulator -> !(simulator instanceof Simulator.Conditioned))
                .distinct()
                .count();
        Map<Object, List<Integer>> byLaw = new LinkedHashMap<>();
        for (int site = 0; site < data.simulated(); site++) {
            Simulator simulator = simulator(data, site);
            Object law = simulator instanceof Simulator.Conditioned given
                    ? given.law()
                    : separate > MOST_SEPARATE ? simulator.getClass() : simulator;
            byLaw.computeIfAbsent(
                            List.of(law, data.summary(site).getClass(), width(data, site)), unused -> new ArrayList<>())
                    .add(site);
        }
        return byLaw.values().stream().map(sites -> new SharedLaw(data, sites)).toList();
    }

    /** The number of slots. */
    public int width() {
        return width;
    }

    int labels() {
        return features.length;
    }

    public List<Unit> units() {
        return units;
    }

    /** The number of sites. */
    public int size() {
        return unitOfSite.length;
    }

    /** The unit of the site that lies at this share of the way through them. */
    public Unit unitAt(double share) {
        return units.get(unitOfSite[(int) (share * unitOfSite.length)]);
    }

    /** What the emulator is told about a label: its condition, and its gaps. */
    double[] features(int label) {
        return features[label];
    }

    /** Each label's number in the same law of another data set, or -1 where that has no such label. */
    int[] labelsIn(SharedLaw other) {
        Map<Object, Integer> theirs = new HashMap<>();
        for (int label = 0; label < other.identities.size(); label++) {
            theirs.putIfAbsent(other.identities.get(label), label);
        }
        return identities.stream()
                .mapToInt(identity -> theirs.getOrDefault(identity, -1))
                .toArray();
    }

    public int[] slots(int label) {
        return slots.get(label);
    }

    /** Summaries of a label, one after another, with NaN in its gaps. */
    double[] inSlots(int label, double[] summaries) {
        int[] own = slots.get(label);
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

    private double[][] features(List<Simulator> simulators) {
        List<double[]> given = simulators.stream()
                .map(simulator -> simulator instanceof Simulator.Conditioned law
                        ? law.law().features(law.condition().clone()).orElse(new double[0])
                        : new double[0])
                .toList();
        boolean usable = given.size() > 1
                && given.stream()
                        .allMatch(some -> some.length == given.get(0).length
                                && Arrays.stream(some).allMatch(Double::isFinite));
        boolean gaps = slots.stream().anyMatch(own -> own.length < width);
        double[][] all = new double[given.size()][];
        Arrays.setAll(
                all,
                label -> DoubleStream.concat(
                                Arrays.stream(usable ? given.get(label) : new double[0]),
                                IntStream.range(0, gaps ? width : 0)
                                        .mapToDouble(slot -> Arrays.binarySearch(slots.get(label), slot) < 0 ? 1 : 0))
                        .toArray());
        return all;
    }

    static Simulator simulator(Sites data, int site) {
        return data.sharing(data.simulatorOf(site)).simulator();
    }

    private static int width(Sites data, int site) {
        return IDENTITY.isInstance(data.summary(site)) ? simulator(data, site).length() : data.observed(site).length;
    }

    /** The identity summary, given a chunk of positions, returns those that it keeps. */
    private static int[] slots(Sites data, int site) {
        double[] positions =
                IntStream.range(0, width(data, site)).asDoubleStream().toArray();
        double[] kept = Arrays.copyOf(positions, data.observed(site).length);
        if (IDENTITY.isInstance(data.summary(site))) {
            data.summary(site).summarise(positions, 1, kept);
        }
        return Arrays.stream(kept).mapToInt(position -> (int) position).toArray();
    }
}
