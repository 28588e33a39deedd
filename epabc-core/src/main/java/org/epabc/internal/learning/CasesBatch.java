package org.epabc.internal.learning;

import java.util.Arrays;
import org.epabc.api.Emulator;
import org.epabc.internal.learning.coding.Part;

/** A batch for a law that has none of its own. */
final class CasesBatch implements Emulator.Batch {
    private final Emulator.Law law;
    private final Part part;
    private final int parameters;
    private double[][] rows = new double[0][];
    private int[] labels = new int[0];

    CasesBatch(Emulator.Law law, Part part, int parameters) {
        this.law = law;
        this.part = part;
        this.parameters = parameters;
    }

    @Override
    public void at(double[][] inputs, int[] given, int size) {
        labels = Arrays.copyOf(given, size);
        rows = new double[size][];
        Arrays.setAll(
                rows,
                m -> Arrays.stream(inputs).mapToDouble(column -> column[m]).toArray());
    }

    @Override
    public void logDensities(double[] values, double[] into) {
        copy(law.logDensities(cases(values)), into);
    }

    @Override
    public void cdfs(double[] values, double[] into) {
        copy(law.cdfs(cases(values)), into);
    }

    private Emulator.Cases cases(double[] values) {
        double[][] each = new double[rows.length][];
        Arrays.setAll(each, m -> new double[] {values[m]});
        return new Emulator.Cases(part.kind(), part.support(), parameters, rows, labels, each);
    }

    private static void copy(double[][] found, double[] into) {
        for (int m = 0; m < found.length; m++) {
            into[m] = found[m][0];
        }
    }
}
