package org.epabc.internal.learning.coding;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.epabc.api.Emulator;

/** What an emulator is told at each step of a series, for one part: the features, the row's earlier parts, and the other parts of the row before. */
public final class StepInputs {
    private final Coding coding;
    private final int features;
    private final int part;
    private final int[] others;
    private final int count;

    /** Each step has so many features. */
    public StepInputs(Coding coding, int features, int part) {
        this.coding = coding;
        this.features = features;
        this.part = part;
        List<Part> parts = coding.parts();
        others = IntStream.range(0, parts.size())
                .filter(other -> other != part
                        && parts.get(other).inputs() > 0
                        && parts.get(part).slot() != Part.VALIDITY)
                .toArray();
        count = features
                + Arrays.stream(others)
                        .map(other -> (other < part ? 2 : 1) * size(other))
                        .sum();
    }

    public int count() {
        return count;
    }

    /** Writes a step's from a place on. Its codes stand at {@code place} among those of {@code steps}. */
    public void write(double[] allFeatures, int step, Steps steps, int place, double[] into, int from) {
        System.arraycopy(allFeatures, step * features, into, from, features);
        int at = from + features;
        for (int other : others) {
            at = write(other, steps, place - 1, into, at);
            at = other < part ? write(other, steps, place, into, at) : at;
        }
    }

    private int write(int other, Steps steps, int place, double[] into, int at) {
        Part own = coding.parts().get(other);
        double code = place < 0 ? Double.NaN : steps.codes()[other][place];
        Arrays.fill(into, at, at + size(other), 0);
        // In a series that wanders, the last value that was seen is far nearer to a missing one than the typical value
        // is.
        own.writeInputs(coding.hasGaps() && place >= 0 ? steps.latest()[other][place] : code, into, at);
        // Sizes and counts tend to act through their ratios.
        if (own.kind() != Emulator.Kind.CATEGORY
                && Double.isFinite(own.support().low())) {
            into[at] = Math.log(into[at] - own.support().low() + (own.kind() == Emulator.Kind.WHOLE ? 1 : 0));
        }
        if (coding.hasGaps()) {
            into[at + own.inputs()] = Double.isNaN(code) ? 1 : 0;
        }
        return at + size(other);
    }

    private int size(int other) {
        return coding.parts().get(other).inputs() + (coding.hasGaps() ? 1 : 0);
    }
}
