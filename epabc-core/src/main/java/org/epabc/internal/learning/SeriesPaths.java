package org.epabc.internal.learning;

import static org.epabc.api.Emulator.Batch.CAPACITY;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.epabc.api.Emulator;
import org.epabc.api.Range;
import org.epabc.internal.learning.coding.Coding;
import org.epabc.internal.learning.coding.Part;
import org.epabc.internal.learning.coding.StepInputs;
import org.epabc.internal.learning.coding.Steps;

/** One member's memories along a series, at a batch of parameter values. It draws the next row, or is told it. It stays on one thread. */
public final class SeriesPaths {
    private static final int MOST_TRIALS = 200;

    /** A draw of a continuum is settled when its cdf is this near its probability. */
    private static final double CLOSE = 1e-5;

    /** Further out a learned law is a guess, and so heavy that one draw could decide a mean. */
    private static final double TAIL = 5e-4;

    private final Coding coding;
    private final double[] features;
    private final int size;

    /** Those that have a law. */
    private final int[] parts;

    private final Emulator.Memory[] memories;
    private final StepInputs[] inputs;

    /** By lane. Only the step before and the present one are kept. */
    private final Steps[] lanes;

    private final double[] cdfs = new double[CAPACITY];
    private int step;

    /** {@code features} are those of all steps, and {@code parameters} are by input and lane. */
    public SeriesPaths(TrainedLaw law, int member, double[] features, double[][] parameters, int size) {
        coding = law.coding();
        this.features = features;
        this.size = size;
        parts = Arrays.stream(coding.testable())
                .filter(part -> coding.parts().get(part).slot() != Part.VALIDITY)
                .toArray();
        memories =
                Arrays.stream(parts).mapToObj(part -> law.memory(member, part)).toArray(Emulator.Memory[]::new);
        inputs = Arrays.stream(parts).mapToObj(law::stepInputs).toArray(StepInputs[]::new);
        Arrays.stream(memories).forEach(memory -> memory.start(parameters, size));
        lanes = new Steps[size];
        Arrays.setAll(lanes, b -> new Steps(new int[0], nothingYet(), nothingYet()));
    }

    /** Goes on past an observed row. {@code observed} is by part and step. */
    public void tell(double[][] observed) {
        for (int b = 0; b < size; b++) {
            for (int part = 0; part < observed.length; part++) {
                set(b, part, observed[part][step]);
            }
        }
        for (int k = 0; k < parts.length; k++) {
            moveTo(k);
        }
        advance();
    }

    /** For each lane, a draw of the present row. */
    public double[][] draw(RandomGenerator random) {
        // A constant part has the code 0.
        for (Steps lane : lanes) {
            Arrays.stream(lane.codes()).forEach(own -> own[1] = 0);
        }
        for (int k = 0; k < parts.length; k++) {
            moveTo(k);
            int part = parts[k];
            double[] drawn = invert(
                    memories[k],
                    coding.parts().get(part),
                    random.doubles(size, TAIL, 1 - TAIL).toArray());
            for (int b = 0; b < size; b++) {
                set(b, part, coding.applies(part, present(b)) ? drawn[b] : Double.NaN);
            }
        }
        double[][] rows = new double[size][];
        Arrays.setAll(rows, b -> coding.decode(present(b)));
        return rows;
    }

    /** Goes on past the rows that were drawn last. */
    public void advance() {
        double[] values = new double[size];
        for (int k = 0; k < parts.length; k++) {
            int part = parts[k];
            Arrays.setAll(values, b -> lanes[b].codes()[part][1]);
            memories[k].advance(values);
        }
        for (Steps lane : lanes) {
            Stream.of(lane.codes(), lane.latest()).flatMap(Arrays::stream).forEach(own -> own[0] = own[1]);
        }
        step++;
    }

    private double[][] nothingYet() {
        return Stream.generate(() -> new double[] {Double.NaN, Double.NaN})
                .limit(coding.parts().size())
                .toArray(double[][]::new);
    }

    private void set(int lane, int part, double code) {
        double[] latest = lanes[lane].latest()[part];
        lanes[lane].codes()[part][1] = code;
        latest[1] = Double.isNaN(code) ? latest[0] : code;
    }

    private double[] present(int lane) {
        return Arrays.stream(lanes[lane].codes()).mapToDouble(own -> own[1]).toArray();
    }

    private void moveTo(int k) {
        double[] own = new double[inputs[k].count()];
        double[][] columns = new double[own.length][size];
        for (int b = 0; b < size && own.length > 0; b++) {
            inputs[k].write(features, step, lanes[b], 1, own, 0);
            for (int j = 0; j < own.length; j++) {
                columns[j][b] = own[j];
            }
        }
        memories[k].at(columns);
    }

    /** The least value whose cdf reaches each probability: bracketed by steps that double, and then found by halving. */
    private double[] invert(Emulator.Memory memory, Part part, double[] probabilities) {
        Range support = part.support();
        boolean discrete = part.kind() != Emulator.Kind.CONTINUOUS;
        // The cdf is short of the probability at the lower end, and has reached it at the upper one.
        double[] low = new double[size];
        double[] high = new double[size];
        Arrays.fill(low, support.low() - (discrete ? 1 : 0));
        Arrays.fill(high, support.high());
        double[] trial = new double[size];
        double[] before = new double[size];
        Arrays.fill(trial, part.kind() == Emulator.Kind.CATEGORY ? 0 : part.typical());
        double stride = discrete || part.typical() == 0 ? 1 : Math.abs(part.typical());
        Arrays.fill(before, Double.NaN);
        for (int round = 0; round < MOST_TRIALS && !Arrays.equals(trial, before); round++, stride *= 2) {
            memory.cdfs(trial, cdfs);
            for (int b = 0; b < size; b++) {
                before[b] = trial[b];
                (cdfs[b] < probabilities[b] ? low : high)[b] = trial[b];
                double next = Double.isInfinite(high[b])
                        ? low[b] + stride
                        : Double.isInfinite(low[b]) ? high[b] - stride : (low[b] + high[b]) / 2;
                trial[b] = discrete
                        ? Math.ceil(next)
                        : Math.abs(cdfs[b] - probabilities[b]) < CLOSE || !support.contains(next) ? trial[b] : next;
            }
        }
        return trial;
    }
}
