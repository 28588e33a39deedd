package org.epabc.internal.learning.coding;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.epabc.api.Emulator;
import org.epabc.internal.parallel.Cuts;

/**
 * Writes a law's density as a product of one-dimensional parts, each given the earlier ones. Discrete parts come first:
 * draws that agree on those can then share a row, which costs an emulator little more than one draw. So can all draws of a
 * part that shows no {@link Dependence} on the earlier ones. It follows from simulations alone. Immutable.
 *
 * @param width the number of slots
 * @param hasGaps whether the emulator is told which slots a condition lacks
 * @param independent the parts that are not told the earlier ones
 * @param hasDomain whether draws fail for their theta, which leaves the posterior alone elsewhere, and not by chance
 * @param isSeries whether a draw's summaries are the rows of one series, as {@link Steps} lays them out
 */
public record Coding(
        int width,
        boolean hasGaps,
        List<Substitution> substitutions,
        LogFeatures logFeatures,
        List<Part> parts,
        BitSet independent,
        boolean hasDomain,
        boolean isSeries) {
    /** So many draws show what kind of number a slot holds. One that then does not fit is left out of the training. */
    private static final int MOST_SURVEYED = 1 << 16;

    private static final double[] NOTHING = {};

    /** The values of one part for those summaries that agree on the earlier parts, and which summaries they are. */
    public record Row(double[] earlier, double[] values, int[] summaries) {}

    /**
     * Summaries under one condition, cut into rows.
     *
     * @param label the emulator's name for the condition, or -1
     * @param rows by part
     * @param constants what each summary's log density has beside its parts'; minus infinity if it cannot occur
     */
    public record Coded(int label, double[] features, Row[][] rows, double[] constants, Steps steps) {
        public Coded(int label, double[] features, Row[][] rows, double[] constants) {
            this(label, features, rows, constants, Steps.NONE);
        }

        public int size() {
            return constants.length;
        }
    }

    public static Coding of(int width, List<Condition> conditions, List<Draws> draws, boolean hasDomain) {
        List<Draws> surveyed = surveyed(width, draws);
        Coding coding = new Coding(
                width,
                conditions.stream().anyMatch(condition -> condition.slots().length < width),
                Substitution.of(width, conditions, surveyed),
                LogFeatures.of(conditions),
                new ArrayList<>(),
                new BitSet(),
                hasDomain,
                false);
        List<Part> parts = coding.parts;
        coding.findParts(conditions, surveyed);
        if (draws.stream().anyMatch(some -> coding.anyInvalid(conditions.get(some.label()), some.summaries()))) {
            parts.add(0, Part.validity());
        }
        for (int part = 1; part < parts.size(); part++) {
            coding.independent.set(part, coding.isIndependent(part, conditions, surveyed));
        }
        return coding;
    }

    /** For whole series. One that holds an invalid row has failed as a whole, which its first row tells. */
    public static Coding ofSeries(int width, List<Condition> conditions, List<Draws> draws) {
        List<Draws> valid =
                draws.stream().filter(some -> isValid(some.summaries(), width)).toList();
        List<Draws> rows = surveyed(width, valid).stream()
                .map(some -> new Draws(0, some.theta(), some.summaries()))
                .toList();
        List<Condition> whole =
                List.of(new Condition(NOTHING, IntStream.range(0, width).toArray(), NOTHING));
        boolean wholeRows =
                conditions.stream().allMatch(each -> each.slots().length == width * Steps.present(each, width).length);
        Coding coding = new Coding(
                width,
                conditions.stream().anyMatch(each -> each.slots().length < width * Steps.length(each, width)),
                wholeRows ? Substitution.of(width, whole, rows) : List.of(),
                new LogFeatures(List.of()),
                new ArrayList<>(),
                new BitSet(),
                false,
                true);
        coding.findParts(whole, rows);
        if (valid.size() < draws.size()) {
            coding.parts.add(0, Part.validity());
        }
        return coding;
    }

    /** Whether each part reads the same thing from a summary as the other's, if on a slightly different scale. */
    public boolean hasPartsOf(Coding other) {
        Function<Coding, List<List<Object>>> readings = coding -> coding.parts.stream()
                .map(part -> List.<Object>of(part.slot(), part.stratum(), part.reading(), part.isConstant()))
                .toList();
        return substitutions.size() == other.substitutions.size()
                && readings.apply(this).equals(readings.apply(other));
    }

    private static List<Draws> surveyed(int width, List<Draws> draws) {
        double total =
                draws.stream().mapToDouble(some -> some.summaries().length).sum() / width;
        return Arrays.stream(Cuts.spread(
                        draws.size(), (int) Math.ceil(draws.size() * Math.min(1, MOST_SURVEYED / total))))
                .mapToObj(draws::get)
                .toList();
    }

    private void findParts(List<Condition> conditions, List<Draws> surveyed) {
        List<double[]> simulated = surveyed.stream()
                .map(some -> substituted(
                        conditions.get(some.label()),
                        some.label(),
                        some.summaries(),
                        new double[some.summaries().length / width]))
                .toList();

        for (int slot = 0; slot < width; slot++) {
            double[] values = sorted(simulated, slot);
            if (values.length > 0) {
                parts.addAll(new SlotValues(slot, values, bothSigns(simulated, slot)).parts());
            }
        }
        parts.sort(Comparator.comparing(Part::kind).reversed());
    }

    /** What a part is, in words. */
    public String describe(int part) {
        Part own = parts.get(part);
        String name = width == 1 ? "summary" : "summary component " + (own.slot() + 1);
        for (Substitution each : substitutions) {
            name = each.describe(own.slot(), name);
        }
        return own.reading() == Part.Reading.MAGNITUDE ? "absolute value of the " + name : name;
    }

    /** Whether this part only marks the edge of where the simulator is defined. */
    public boolean isEdge(int part) {
        return hasDomain && parts.get(part).slot() == Part.VALIDITY;
    }

    /** The parts whose law fresh draws can test. */
    public int[] testable() {
        return IntStream.range(0, parts.size())
                .filter(part -> !isEdge(part) && !parts.get(part).isConstant())
                .toArray();
    }

    /** Whether a part has a value, given the codes of the earlier ones: whether they chose its stratum. */
    public boolean applies(int part, double[] codes) {
        Part own = parts.get(part);
        return IntStream.range(0, part)
                .noneMatch(other -> parts.get(other).slot() == own.slot()
                        && parts.get(other).kind() == Emulator.Kind.CATEGORY
                        && own.reading() == Part.Reading.VALUE
                        && codes[other] != own.stratum());
    }

    /** The summary that has these codes. It is NaN in a stratum that was too rare to learn. */
    public double[] decode(double[] codes) {
        double[] summary = new double[width];
        Arrays.fill(summary, Double.NaN);
        for (int part = 0; part < codes.length; part++) {
            Part own = parts.get(part);
            if (own.slot() != Part.VALIDITY && !Double.isNaN(codes[part])) {
                summary[own.slot()] =
                        own.decode(codes[part]) * (own.reading() == Part.Reading.MAGNITUDE ? summary[own.slot()] : 1);
            }
        }
        // Only a series is decoded, and its rows have no other substitution.
        substitutions.forEach(each -> ((FixedTotal) each).undo(summary));
        return summary;
    }

    /** Whether summaries with only these slots have a density, though no such gap was simulated: nothing is given a missing part. */
    public boolean canLeaveOut(int[] slots) {
        boolean lacking = false;
        for (int part = 0; part < parts.size(); part++) {
            boolean present = parts.get(part).slot() == Part.VALIDITY
                    || Arrays.binarySearch(slots, parts.get(part).slot()) >= 0;
            if (present && lacking && !independent.get(part)) {
                return false;
            }
            lacking |= !present;
        }
        return !hasGaps && substitutions.isEmpty();
    }

    public Coded code(Condition condition, int label, double[] given) {
        if (isSeries) {
            return codeSeries(condition, given);
        }
        int size = given.length / width;
        double[] constants = new double[size];
        double[] summaries = substituted(condition, label, given, constants);
        double[][] codes = new double[parts.size()][];
        Row[][] rows = new Row[parts.size()][];
        boolean mayFail = !parts.isEmpty() && parts.get(0).slot() == Part.VALIDITY;
        for (int p = 0; p < rows.length; p++) {
            codes[p] = codes(parts.get(p), summaries, given, condition.slots()[0], constants);
            rows[p] = parts.get(p).isConstant()
                    ? new Row[0]
                    : p == 0 || independent.get(p) ? inOneRow(codes[p]) : rows(codes[p], codes, parts.subList(0, p));
        }
        for (int k = 0; k < size && !mayFail; k++) {
            constants[k] =
                    Double.isNaN(given[k * width + condition.slots()[0]]) ? Double.NEGATIVE_INFINITY : constants[k];
        }
        return new Coded(label, features(condition), rows, constants);
    }

    private Coded codeSeries(Condition condition, double[] given) {
        int size = given.length / width;
        double[] constants = new double[size];
        double[] summaries = substituted(condition, 0, given, constants);
        double[][] codes = new double[parts.size()][];
        Row[][] rows = new Row[parts.size()][];
        for (int p = 0; p < rows.length; p++) {
            double[] own = codes(parts.get(p), summaries, given, condition.slots()[0] % width, constants);
            if (parts.get(p).slot() == Part.VALIDITY) {
                Arrays.fill(own, 1, size, Double.NaN);
            }
            codes[p] = own;
            rows[p] = parts.get(p).isConstant() ? new Row[0] : inOneRow(own);
        }
        return new Coded(-1, condition.features(), rows, constants, Steps.of(condition, width, codes, size));
    }

    private static boolean isValid(double[] series, int width) {
        return Arrays.stream(series, 0, width).anyMatch(Double::isFinite);
    }

    private double[] codes(Part part, double[] summaries, double[] given, int firstSlot, double[] constants) {
        double[] codes = new double[constants.length];
        double logCell = part.logCell();
        for (int k = 0; k < codes.length; k++) {
            codes[k] = part.code(
                    part.slot() == Part.VALIDITY
                            ? (Double.isNaN(given[k * width + firstSlot]) ? 0 : 1)
                            : summaries[k * width + part.slot()]);
            constants[k] +=
                    codes[k] == Part.IMPOSSIBLE ? Double.NEGATIVE_INFINITY : Double.isNaN(codes[k]) ? 0 : logCell;
        }
        return codes;
    }

    /** What the emulator is told about a condition: its features, its gaps, and some logarithms. */
    private double[] features(Condition condition) {
        double[] own = condition.features();
        if (!hasGaps && logFeatures.columns().isEmpty()) {
            return own;
        }
        double[] all = Arrays.copyOf(
                own, own.length + (hasGaps ? width : 0) + logFeatures.columns().size());
        int at = own.length;
        for (int slot = 0; slot < width && hasGaps; slot++) {
            all[at++] = Arrays.binarySearch(condition.slots(), slot) < 0 ? 1 : 0;
        }
        for (LogFeatures.Column column : logFeatures.columns()) {
            all[at++] = Math.log(Math.max(column.floor(), own[column.feature()]));
        }
        return all;
    }

    /** Adds each summary's log Jacobian to {@code constants}. */
    private double[] substituted(Condition condition, int label, double[] summaries, double[] constants) {
        double[] rewritten = substitutions.isEmpty() ? summaries : summaries.clone();
        for (int k = 0; k < constants.length && !substitutions.isEmpty(); k++) {
            for (Substitution each : substitutions) {
                constants[k] += each.admits(summaries, k * width, label) ? 0 : Double.NEGATIVE_INFINITY;
                constants[k] += each.apply(rewritten, k * width, condition.features());
            }
        }
        return rewritten;
    }

    /** Categories cut the draws into few rows, so a part that follows only those has little to gain. */
    private boolean isIndependent(int part, List<Condition> conditions, List<Draws> draws) {
        return parts.get(part - 1).kind() != Emulator.Kind.CATEGORY
                && Dependence.isAbsent(
                        draws,
                        some -> code(conditions.get(some.label()), some.label(), some.summaries())
                                .rows()[part]);
    }

    /** The codes of a part that is told no other. */
    private static Row[] inOneRow(double[] own) {
        int[] summaries = new int[own.length];
        double[] values = new double[own.length];
        int count = 0;
        for (int k = 0; k < own.length; k++) {
            summaries[count] = k;
            values[count] = own[k];
            count += Double.isFinite(own[k]) ? 1 : 0;
        }
        return count == 0
                ? new Row[0]
                : new Row[] {
                    count == own.length
                            ? new Row(NOTHING, values, summaries)
                            : new Row(NOTHING, Arrays.copyOf(values, count), Arrays.copyOf(summaries, count))
                };
    }

    /** A part's codes in rows, by those of the parts that it is told. */
    private static Row[] rows(double[] own, double[][] codes, List<Part> told) {
        int count = 0;
        boolean mayAgree = true;
        for (Part each : told) {
            count += each.inputs();
            mayAgree &= each.kind() != Emulator.Kind.CONTINUOUS;
        }
        List<double[]> distinct = new ArrayList<>();
        int[] rowOf = new int[own.length];
        int[] sizes = new int[own.length];
        double[] earlier = count == 0 ? NOTHING : new double[count];
        for (int k = 0; k < own.length; k++) {
            rowOf[k] = -1;
            if (Double.isFinite(own[k])) {
                Arrays.fill(earlier, 0);
                for (int p = 0, at = 0;
                        p < told.size() && count > 0;
                        at += told.get(p++).inputs()) {
                    told.get(p).writeInputs(codes[p][k], earlier, at);
                }
                rowOf[k] = place(distinct, earlier, mayAgree);
                sizes[rowOf[k]]++;
            }
        }
        Row[] rows = new Row[distinct.size()];
        for (int r = 0; r < rows.length; r++) {
            rows[r] = new Row(distinct.get(r), new double[sizes[r]], new int[sizes[r]]);
        }
        for (int k = own.length - 1; k >= 0; k--) {
            if (rowOf[k] >= 0) {
                int at = --sizes[rowOf[k]];
                rows[rowOf[k]].values()[at] = own[k];
                rows[rowOf[k]].summaries()[at] = k;
            }
        }
        return rows;
    }

    private static int place(List<double[]> distinct, double[] earlier, boolean mayAgree) {
        for (int r = 0; r < distinct.size() && mayAgree; r++) {
            if (Arrays.equals(distinct.get(r), earlier)) {
                return r;
            }
        }
        distinct.add(earlier.clone());
        return distinct.size() - 1;
    }

    private boolean anyInvalid(Condition condition, double[] summaries) {
        for (int at = condition.slots()[0]; at < summaries.length; at += width) {
            if (Double.isNaN(summaries[at])) {
                return true;
            }
        }
        return false;
    }

    private double bothSigns(List<double[]> all, int slot) {
        int count = 0;
        for (double[] summaries : all) {
            boolean negative = false;
            boolean positive = false;
            for (int at = slot; at < summaries.length; at += width) {
                negative |= summaries[at] < 0;
                positive |= summaries[at] > 0;
            }
            count += negative && positive ? 1 : 0;
        }
        return (double) count / all.size();
    }

    private double[] sorted(List<double[]> all, int slot) {
        double[] values = new double
                [all.stream().mapToInt(summaries -> summaries.length / width).sum()];
        int count = 0;
        for (double[] summaries : all) {
            for (int at = slot; at < summaries.length; at += width) {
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
