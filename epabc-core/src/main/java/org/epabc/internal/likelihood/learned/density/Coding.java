package org.epabc.internal.likelihood.learned.density;

import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.epabc.api.Emulator;
import org.epabc.internal.sites.Sites;

/**
 * Writes a law's density as a product of one-dimensional parts, each given the earlier ones. Discrete parts come first:
 * draws that agree on those can then share a row, which costs an emulator little more than one draw. So can all draws of a
 * part that shows no {@link Dependence} on the earlier ones. Immutable.
 */
public final class Coding {
    /** So many draws show what kind of number a slot holds. One that then does not fit is left out of the training. */
    private static final int MOST_SURVEYED = 1 << 20;

    /** A draw that is invalid for its theta leaves the posterior alone elsewhere, while one that fails by chance counts. */
    private final boolean hasDomain;

    private final SharedLaw law;

    /** From a label of the law to the one that the emulator was trained with. */
    private final IntUnaryOperator trainedLabel;

    private final List<Substitution> substitutions;
    private final LogFeatures logFeatures;

    /** By label. */
    private final double[][] features;

    private final List<Part> parts = new ArrayList<>();

    /** The parts that are not told the earlier ones. */
    private final BitSet independent = new BitSet();

    /** The values of one part for those summaries that agree on the earlier parts, and which summaries they are. */
    public record Row(double[] earlier, double[] values, int[] summaries) {}

    /**
     * Summaries of one label, cut into rows.
     *
     * @param rows by part
     * @param constants what each summary's log density has beside its parts'; minus infinity if it cannot occur
     */
    public record Coded(int label, Row[][] rows, double[] constants) {
        public int size() {
            return constants.length;
        }
    }

    Coding(SharedLaw law, List<Draws> draws, boolean hasDomain) {
        this.law = law;
        this.hasDomain = hasDomain;
        trainedLabel = label -> label;
        double total =
                draws.stream().mapToDouble(some -> size(some.summaries())).sum();
        List<Draws> surveyed = Arrays.stream(Sites.spread(
                        draws.size(), (int) Math.ceil(draws.size() * Math.min(1, MOST_SURVEYED / total))))
                .mapToObj(draws::get)
                .toList();
        substitutions = Substitution.of(law, surveyed);
        logFeatures = LogFeatures.of(law);
        features = logFeatures.extend(law);
        List<double[]> simulated = surveyed.stream()
                .map(some -> substituted(some.unit().label(), some.summaries()))
                .toList();
        List<double[]> observed = law.units().stream()
                .map(unit -> substituted(unit.label(), unit.observed()))
                .toList();
        for (int slot = 0; slot < law.width(); slot++) {
            double[] values = sorted(simulated, slot);
            if (values.length > 0) {
                parts.addAll(new SlotValues(slot, values, sorted(observed, slot), bothSigns(simulated, slot)).parts());
            }
        }
        parts.sort(Comparator.comparing(Part::kind).reversed());
        if (draws.stream()
                .anyMatch(some -> IntStream.range(0, size(some.summaries()))
                        .anyMatch(k -> !isValid(some.unit().label(), some.summaries(), k)))) {
            parts.add(0, Part.validity());
        }
        for (int part = 1; part < parts.size(); part++) {
            independent.set(part, isIndependent(part, surveyed));
        }
    }

    private Coding(Coding other, SharedLaw law) {
        this.law = law;
        hasDomain = other.hasDomain;
        int[] labels = law.labelsIn(other.law);
        trainedLabel = label -> labels[label];
        substitutions = other.substitutions;
        logFeatures = other.logFeatures;
        features = logFeatures.extend(law);
        parts.addAll(other.parts);
        independent.or(other.independent);
    }

    Coding on(SharedLaw other) {
        return new Coding(this, other);
    }

    public List<Part> parts() {
        return parts;
    }

    /** What a part is, in words. */
    public String describe(int part) {
        Part own = parts.get(part);
        String name = law.width() == 1 ? "summary" : "summary component " + (own.slot() + 1);
        for (Substitution each : substitutions) {
            name = each.describe(own.slot(), name);
        }
        return own.reading() == Part.Reading.MAGNITUDE ? "absolute value of the " + name : name;
    }

    /** Whether this part only marks the edge of where the simulator is defined. */
    public boolean isEdge(int part) {
        return hasDomain && parts.get(part).slot() == Part.VALIDITY;
    }

    /** Whether this part has one value only, so that there is nothing to learn. */
    public boolean isConstant(int part) {
        return parts.get(part).support().high() == 0;
    }

    public Coded code(int label, double[] summaries) {
        return code(label, summaries, part -> true);
    }

    /** The same, with rows for some of the parts only. */
    Coded code(int label, double[] given, IntPredicate wanted) {
        int size = size(given);
        double[] constants = new double[size];
        double[] summaries = substituted(label, given, constants);
        double[][] codes = new double[parts.size()][size];
        Row[][] rows = new Row[parts.size()][];
        for (int p = 0; p < rows.length; p++) {
            Part part = parts.get(p);
            for (int k = 0; k < size; k++) {
                double code = part.code(
                        part.slot() == Part.VALIDITY
                                ? (isValid(label, given, k) ? 1 : 0)
                                : summaries[k * law.width() + part.slot()]);
                constants[k] +=
                        code == Part.IMPOSSIBLE ? Double.NEGATIVE_INFINITY : Double.isNaN(code) ? 0 : part.logCell();
                codes[p][k] = code;
            }
            rows[p] = isConstant(p) || !wanted.test(p) ? new Row[0] : rows(p, codes);
        }
        return new Coded(label, rows, constants);
    }

    /** The cases of one part, given the emulator's inputs for the theta of each set of summaries. */
    public Emulator.Cases cases(int part, List<Coded> coded, IntFunction<double[]> parameters) {
        int count = 0;
        for (Coded some : coded) {
            count += some.rows()[part].length;
        }
        double[][] inputs = new double[count][];
        double[][] values = new double[count][];
        int[] labels = new int[count];
        for (int c = 0, m = 0; c < coded.size(); c++) {
            double[] first = parameters.apply(c);
            double[] features = this.features[coded.get(c).label()];
            for (Row row : coded.get(c).rows()[part]) {
                inputs[m] = Arrays.copyOf(first, first.length + features.length + row.earlier().length);
                System.arraycopy(features, 0, inputs[m], first.length, features.length);
                System.arraycopy(row.earlier(), 0, inputs[m], first.length + features.length, row.earlier().length);
                labels[m] = trainedLabel.applyAsInt(coded.get(c).label());
                values[m++] = row.values();
            }
        }
        Part own = parts.get(part);
        return new Emulator.Cases(own.kind(), own.support(), parameters.apply(0).length, inputs, labels, values);
    }

    private double[] substituted(int label, double[] summaries) {
        return substituted(label, summaries, new double[size(summaries)]);
    }

    /** Adds each summary's log Jacobian to {@code constants}. */
    private double[] substituted(int label, double[] summaries, double[] constants) {
        double[] rewritten = substitutions.isEmpty() ? summaries : summaries.clone();
        for (Substitution each : substitutions) {
            for (int k = 0; k < constants.length; k++) {
                constants[k] += each.apply(rewritten, k * law.width(), features[label]);
            }
        }
        return rewritten;
    }

    /** Categories cut the draws into few rows, so a part that follows only those has little to gain. */
    private boolean isIndependent(int part, List<Draws> draws) {
        return parts.get(part - 1).kind() != Emulator.Kind.CATEGORY
                && Dependence.isAbsent(
                        draws,
                        some -> code(some.unit().label(), some.summaries(), each -> each == part)
                                .rows()[part]);
    }

    private Row[] rows(int part, double[][] codes) {
        int width = 0;
        boolean mayAgree = true;
        for (Part earlier : parts.subList(0, independent.get(part) ? 0 : part)) {
            width += earlier.inputs();
            mayAgree &= earlier.kind() != Emulator.Kind.CONTINUOUS;
        }
        double[] own = codes[part];
        int[] present = IntStream.range(0, own.length)
                .filter(k -> Double.isFinite(own[k]))
                .toArray();
        if (width == 0) {
            return present.length == 0 ? new Row[0] : new Row[] {row(new double[0], own, present)};
        }
        List<Row> rows = new ArrayList<>();
        Map<DoubleBuffer, IntStream.Builder> alike = new LinkedHashMap<>();
        for (int k : present) {
            double[] earlier = new double[width];
            for (int p = 0, at = 0; p < part; at += parts.get(p++).inputs()) {
                parts.get(p).writeInputs(codes[p][k], earlier, at);
            }
            if (mayAgree) {
                alike.computeIfAbsent(DoubleBuffer.wrap(earlier), unused -> IntStream.builder())
                        .add(k);
            } else {
                rows.add(row(earlier, own, new int[] {k}));
            }
        }
        alike.forEach((earlier, which) ->
                rows.add(row(earlier.array(), own, which.build().toArray())));
        return rows.toArray(Row[]::new);
    }

    private static Row row(double[] earlier, double[] codes, int[] summaries) {
        double[] values = new double[summaries.length];
        Arrays.setAll(values, k -> codes[summaries[k]]);
        return new Row(earlier, values, summaries);
    }

    private int size(double[] summaries) {
        return summaries.length / law.width();
    }

    private boolean isValid(int label, double[] summaries, int k) {
        return !Double.isNaN(summaries[k * law.width() + law.slots(label)[0]]);
    }

    private double bothSigns(List<double[]> all, int slot) {
        int count = 0;
        for (double[] summaries : all) {
            boolean negative = false;
            boolean positive = false;
            for (int at = slot; at < summaries.length; at += law.width()) {
                negative |= summaries[at] < 0;
                positive |= summaries[at] > 0;
            }
            count += negative && positive ? 1 : 0;
        }
        return (double) count / all.size();
    }

    private double[] sorted(List<double[]> all, int slot) {
        double[] values = new double[all.stream().mapToInt(this::size).sum()];
        int count = 0;
        for (double[] summaries : all) {
            for (int at = slot; at < summaries.length; at += law.width()) {
                if (!Double.isNaN(summaries[at])) {
                    values[count++] = summaries[at] + 0.0;
                }
            }
        }
        values = Arrays.copyOf(values, count);
        Arrays.sort(values);
        return values;
    }
}
