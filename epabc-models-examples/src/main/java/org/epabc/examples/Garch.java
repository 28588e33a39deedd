package org.epabc.examples;

import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import org.epabc.api.Factor;
import org.epabc.api.Factors;
import org.epabc.api.InputException;
import org.epabc.api.Options;
import org.epabc.api.Parameter;
import org.epabc.api.Range;
import org.epabc.api.Table;

/**
 * {@code y_t ~ N(0, v_t)} with {@code v_t = omega + alpha y_(t-1)^2 + beta v_(t-1)}, where {@code v_1} is the data's mean
 * square. In a gap, the missing square is replaced by its expectation, the variance at that time.
 */
final class Garch extends ColumnModel {
    Garch(Options options) {
        super(
                options,
                Parameter.of("omega", Range.POSITIVE, "The constant part of the variance")
                        .withExample(0.3),
                Parameter.of("alpha", Range.open(0, 1), "The weight of the previous squared value")
                        .withExample(0.3),
                Parameter.of("beta", Range.open(0, 1), "The weight of the previous variance")
                        .withExample(0.4));
    }

    @Override
    List<Factor> factors(Factors builder, Table data, int column) {
        int[] times = builder.times();
        Past past = Past.of(data.numbers(column), times);
        if (past.meanSquare() == 0) {
            throw new InputException(
                    data.source() + ", column '" + data.columns().get(column)
                            + "': every value is 0, which garch cannot produce. Check the column.");
        }
        return builder.conditional(
                row -> new double[] {times[row]},
                time -> theta -> Normal.sampler(0, Math.sqrt(past.variance(theta, (int) time[0]))));
    }

    /** The first variance is the imitated data's mean square, else the stationary variance, else omega. */
    @Override
    double[] values(double[] theta, Template template, RandomGenerator random) {
        double decay = 1 - theta[1] - theta[2];
        double[] variance = {template.observed().map(Garch::meanSquare).orElse(decay > 0 ? theta[0] / decay : theta[0])
        };
        return template.series(() -> {
            double y = Math.sqrt(variance[0]) * random.nextGaussian();
            variance[0] = theta[0] + theta[1] * y * y + theta[2] * variance[0];
            return y;
        });
    }

    private static double meanSquare(double[] values) {
        return Arrays.stream(values)
                .filter(y -> !Double.isNaN(y))
                .map(y -> y * y)
                .average()
                .orElse(Double.NaN);
    }

    /** The squared values by time, with NaN in the gaps. */
    private record Past(double[] squares, double meanSquare, double largest) {
        static Past of(double[] values, int[] times) {
            double[] squares = new double[times.length == 0 ? 0 : times[times.length - 1] + 1];
            Arrays.fill(squares, Double.NaN);
            double largest = 0;
            for (int row = 0; row < values.length; row++) {
                squares[times[row]] = values[row] * values[row];
                largest = squares[times[row]] > largest ? squares[times[row]] : largest;
            }
            return new Past(squares, Garch.meanSquare(values), largest);
        }

        /** Unrolls the recursion backwards, so as to stop where the remoter past is lost in rounding. */
        double variance(double[] theta, int time) {
            double sum = 0;
            double weight = 1;
            for (int t = time - 1; t >= 0 && weight * (largest + theta[0]) > 1e-16 * sum; t--) {
                boolean seen = !Double.isNaN(squares[t]);
                sum += weight * (seen ? theta[0] + theta[1] * squares[t] : theta[0]);
                weight *= seen ? theta[2] : theta[1] + theta[2];
            }
            return sum + weight * meanSquare;
        }
    }
}
