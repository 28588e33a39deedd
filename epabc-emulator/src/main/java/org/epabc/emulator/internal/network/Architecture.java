package org.epabc.emulator.internal.network;

import org.epabc.api.Emulator;
import org.epabc.emulator.internal.kernel.Kernel;

/**
 * The shape of a network.
 *
 * @param categories 0 unless the values are categories
 * @param parts of the mixture, or 0 for one Gaussian
 * @param labels how many labels have a learned vector of their own
 */
public record Architecture(
        Emulator.Kind kind, int categories, int inputs, int units, int layers, int parts, int labels) {

    public Architecture {
        units = roundUp(units, Kernel.ROWS);
    }

    public Head head() {
        return Head.of(kind, categories, parts);
    }

    /** How many numbers a layer reads: the previous layer's, the inputs and a constant. */
    int reads(int layer) {
        return (layer == 0 ? 0 : units) + inputs + 1;
    }

    public static int roundUp(int count, int step) {
        return (count + step - 1) / step * step;
    }
}
