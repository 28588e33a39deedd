package org.epabc.extremes.internal.sampler;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.epabc.extremes.internal.kernel.Kernel;
import org.epabc.extremes.internal.network.CorrelationFamily;
import org.epabc.extremes.internal.network.Network;

/**
 * Exact simulation of Schlather's process by extremal functions (Dombry, Engelke and Oesting, 2016), in doubles and with the generator's own
 * normal draws. A field takes as many Gaussian vectors as there are stations, on average.
 */
public final class ExactSampler implements FieldSampler {
    private final int size;
    private final CorrelationFamily family;
    private final Covariance correlation;
    private final double[] field;
    private final double[] function;

    public ExactSampler(Network network, CorrelationFamily family, Kernel kernel) {
        this.family = family;
        size = network.size();
        correlation = new Covariance(network, kernel);
        field = new double[size];
        function = new double[size];
    }

    @Override
    public void set(double[] theta) {
        correlation.setCorrelation(family, theta[0], theta[1]);
    }

    @Override
    public void draw(RandomGenerator random, int count, double[] chunks, int offset) {
        for (int k = 0; k < count; k++) {
            Arrays.fill(field, 0);
            for (int j = 0; j < size; j++) {
                addExtremalFunction(j, random);
                chunks[offset + k * size + correlation.station(j)] = field[j];
            }
        }
    }

    /** Adds the function that is highest at station {@code j}, unless an earlier station has already added it. */
    private void addExtremalFunction(int j, RandomGenerator random) {
        double arrival = random.nextExponential();
        for (; 1 / arrival > field[j]; arrival += random.nextExponential()) {
            drawThrough(j, 1 / arrival, random);
            if (isBelowFieldBefore(j)) {
                for (int i = j; i < size; i++) {
                    field[i] = Math.max(field[i], function[i]);
                }
                return;
            }
        }
    }

    /** A function {@code s Z} whose value at station {@code j} is {@code height}. Its {@code Z_j} is Rayleigh. */
    private void drawThrough(int j, double height, RandomGenerator random) {
        Arrays.fill(function, 0);
        for (int m = 0; m < correlation.rank(); m++) {
            double[] column = correlation.column(m);
            double normal = random.nextGaussian();
            for (int i = m; i < size; i++) {
                function[i] += column[i] * normal;
            }
        }
        double z = Math.sqrt(2 * random.nextExponential());
        double shift = z - function[j];
        for (int i = 0; i < size; i++) {
            function[i] = (function[i] + shift * correlation.between(j, i)) * (height / z);
        }
    }

    private boolean isBelowFieldBefore(int j) {
        for (int i = 0; i < j; i++) {
            if (function[i] > field[i]) {
                return false;
            }
        }
        return true;
    }
}
