package org.epabc.examples;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.epabc.api.InputException;
import org.epabc.api.Simulator;
import org.epabc.api.Table;

/**
 * A Poisson or binomial law, with a set-up that is cheap enough to pay for a single draw and a cost per draw that is
 * bounded for any parameter. Counts are doubles, because a wide prior reaches rates beyond any integer type.
 */
interface Counts {
    /** Below this mean a law is inverted; above it, sampled by rejection. */
    double SMALL = 20;

    /** Above this variance a rounded normal is closer to the law than rounding lets the rejection test be. */
    double HUGE = 1e9;

    /** Adds one independent count to each of {@code count} cells. */
    void addTo(RandomGenerator random, int count, double[] cells, int offset);

    default double draw(RandomGenerator random) {
        double[] cell = {0};
        addTo(random, 1, cell, 0);
        return cell[0];
    }

    default Simulator.Sampler sampler() {
        return (random, count, chunks, offset) -> {
            Arrays.fill(chunks, offset, offset + count, 0);
            addTo(random, count, chunks, offset);
        };
    }

    /** The law of the sum of this count and an independent other. */
    default Counts plus(Counts other) {
        return (random, count, cells, offset) -> {
            addTo(random, count, cells, offset);
            other.addTo(random, count, cells, offset);
        };
    }

    static Counts poisson(double mean) {
        if (mean < SMALL) {
            return new Inversion(Math.exp(-mean), mean, 0, 0, 1);
        }
        return mean <= HUGE ? TransformedRejection.poisson(mean) : rounded(mean, mean);
    }

    static Counts binomial(double trials, double probability) {
        double p = Math.min(probability, 1 - probability);
        if (trials * p < SMALL) {
            double odds = p / (1 - p);
            double none = Math.exp(trials * Math.log1p(-p));
            return p == probability
                    ? new Inversion(none, trials * odds, -odds, 0, 1)
                    : new Inversion(none, trials * odds, -odds, trials, -1);
        }
        double variance = trials * p * (1 - p);
        return variance <= HUGE
                ? TransformedRejection.binomial(trials, probability)
                : rounded(trials * probability, variance);
    }

    /**
     * The column's values, with NaN where one is missing.
     *
     * @throws InputException if one is not a count
     */
    static double[] require(Table data, int column) {
        double[] values = data.numbers(column);
        for (int row = 0; row < values.length; row++) {
            if (values[row] < 0 || values[row] > Math.floor(values[row])) {
                throw data.refuse(row, column, "is not a count. This model gives only whole numbers from 0 up");
            }
        }
        return values;
    }

    private static Counts rounded(double mean, double variance) {
        double sd = Math.sqrt(variance);
        return (random, count, cells, offset) -> {
            for (int k = offset; k < offset + count; k++) {
                cells[k] += Math.rint(mean + sd * random.nextGaussian());
            }
        };
    }
}
