package org.epabc.internal.likelihood.learned;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.epabc.api.Factor;
import org.epabc.api.Factors;
import org.epabc.api.Model;
import org.epabc.api.Parameter;
import org.epabc.api.Range;
import org.epabc.api.Simulator;
import org.epabc.api.Table;
import org.epabc.internal.fit.Toy;
import org.epabc.internal.random.Streams;
import org.epabc.internal.run.Settings;
import org.epabc.result.Result;
import org.junit.jupiter.api.Test;

/** The adjustment evaluates a learned density at simulated data sets, whose conditions come in another order. */
class AdjustmentTest {
    private static final int ROWS = 40;

    /** The first column is a level of 0 or 1 that is no feature, and only rows of level 1 tell of the mean. */
    private static final class Levels implements Model {
        private static final Factors.Conditional LAW = new Factors.Conditional() {
            @Override
            public Simulator given(double[] condition) {
                return theta -> (random, count, chunks, offset) -> {
                    for (int k = 0; k < count; k++) {
                        chunks[offset + k] = condition[0] * (5 + theta[0]) + random.nextGaussian();
                    }
                };
            }

            @Override
            public Optional<double[]> features(double[] condition) {
                return Optional.empty();
            }
        };

        @Override
        public List<Parameter> parameters() {
            return List.of(Parameter.of("mean", Range.REAL, "The mean"));
        }

        @Override
        public List<Factor> factors(Table data, Context context) {
            double[] levels = data.numbers(0);
            return Factors.of(data, context, "y").composite().conditional(row -> new double[] {levels[row]}, LAW);
        }

        @Override
        public Optional<Table> simulate(double[] theta, int size, Table like, RandomGenerator random) {
            int first = random.nextInt(2);
            double[][] rows = new double[size][];
            Arrays.setAll(rows, row -> {
                int level = (first + row) % 2;
                return new double[] {level, level * (5 + theta[0]) + random.nextGaussian()};
            });
            return Optional.of(Table.ofRows(List.of("level", "y"), rows));
        }
    }

    /** The rows are independent, so the adjusted sd is the posterior's. The tolerance is 3 times 5%. */
    @Test
    void eachConditionKeepsItsDensity() {
        Model model = new Levels();
        Table data =
                model.simulate(new double[] {0}, ROWS, null, Streams.open(1)).orElseThrow();
        Toy toy = new Toy(data, model).prior("mean", "normal(0, 1)").learned();

        Result result = toy.with(s -> s.adjust(Settings.Adjustment.SIMULATED)).fit();

        assertThat(result.adjusted().parameters().get(0).sd())
                .isCloseTo(1 / Math.sqrt(ROWS / 2.0 + 1), withinPercentage(15));
    }
}
