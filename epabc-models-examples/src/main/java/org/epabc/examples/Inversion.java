package org.epabc.examples;

import java.util.random.RandomGenerator;

/**
 * Inverts a law of small mean with {@code P(0) = none} and {@code P(k + 1) = P(k) (a + b k) / (k + 1)}, which covers
 * the Poisson and the binomial. The count is {@code origin + direction * k}, so that failures can stand for successes.
 */
record Inversion(double none, double a, double b, double origin, double direction) implements Counts {
    /** From this many draws on, a table repays its set-up. Both ways give the same counts. */
    private static final int MANY = 32;

    private static final int GUIDES = 64;

    /** At a mean of {@link Counts#SMALL}, larger counts are rarer than the smallest step of a uniform draw. */
    private static final int LARGEST = 80;

    @Override
    public void addTo(RandomGenerator random, int count, double[] cells, int offset) {
        if (count < MANY) {
            for (int i = offset; i < offset + count; i++) {
                cells[i] += origin + direction * search(random.nextDouble());
            }
            return;
        }
        double[] cumulative = cumulative();
        byte[] guide = guide(cumulative);
        for (int i = offset; i < offset + count; i++) {
            double u = random.nextDouble();
            int k = guide[(int) (u * GUIDES)];
            while (u >= cumulative[k]) {
                k++;
            }
            cells[i] += origin + direction * k;
        }
    }

    private int search(double u) {
        double mass = none;
        double sum = none;
        int k = 0;
        while (u >= sum) {
            mass = next(mass, k);
            if (sum + mass <= sum) {
                break;
            }
            sum += mass;
            k++;
        }
        return k;
    }

    /** The last entry that is used is 1, so that rounding in the sum cannot carry a search past the support. */
    private double[] cumulative() {
        double[] cumulative = new double[LARGEST + 1];
        double mass = none;
        double sum = none;
        int k = 0;
        while (k < LARGEST) {
            mass = next(mass, k);
            if (sum + mass <= sum) {
                break;
            }
            cumulative[k++] = sum;
            sum += mass;
        }
        cumulative[k] = 1;
        return cumulative;
    }

    private double next(double mass, int k) {
        return mass * (a + b * k) / (k + 1);
    }

    private static byte[] guide(double[] cumulative) {
        byte[] guide = new byte[GUIDES];
        byte k = 0;
        for (int j = 0; j < GUIDES; j++) {
            while (cumulative[k] * GUIDES <= j) {
                k++;
            }
            guide[j] = k;
        }
        return guide;
    }
}
