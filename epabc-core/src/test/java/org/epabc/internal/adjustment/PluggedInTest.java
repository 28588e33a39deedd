package org.epabc.internal.adjustment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.epabc.api.Factor;
import org.epabc.api.Factors;
import org.epabc.api.Model;
import org.epabc.api.Parameter;
import org.epabc.api.Range;
import org.epabc.api.Table;
import org.epabc.api.Warning;
import org.epabc.internal.fit.Fit;
import org.epabc.internal.random.Streams;
import org.epabc.internal.run.Components;
import org.epabc.internal.run.Monitor;
import org.epabc.internal.run.Settings;
import org.epabc.result.Result;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PluggedInTest {
    private static final int ROWS = 50;
    private static final double BIAS = 0.5;
    private static final Table DATA = new Baseline(false)
            .simulate(new double[] {1}, ROWS, null, Streams.open(1))
            .orElseThrow();

    /** {@code y} is N(effect, 1) above a baseline, which is estimated from the controls {@code x} with a bias. */
    private record Baseline(boolean composite) implements Model {
        @Override
        public List<Parameter> parameters() {
            return List.of(Parameter.of("effect", Range.REAL, "The effect"));
        }

        @Override
        public boolean plugsInEstimates() {
            return true;
        }

        @Override
        public List<Factor> factors(Table data, Context context) {
            double baseline = mean(data, 0) + BIAS;
            Factors builder = Factors.of(data, context, "y");
            return (composite ? builder.composite() : builder)
                    .density((theta, y) -> -Math.pow(y[0] - baseline - theta[0], 2) / 2);
        }

        @Override
        public Optional<Table> simulate(double[] theta, int size, @Nullable Table like, RandomGenerator random) {
            double[][] rows = new double[size][];
            Arrays.setAll(rows, row -> new double[] {random.nextGaussian(), theta[0] + random.nextGaussian()});
            return Optional.of(Table.ofRows(List.of("x", "y"), rows));
        }
    }

    /** A difference of two means has the variance 2 / n. The tolerances are 3 errors of 400 data sets. */
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theErrorAndTheBiasOfAnEstimateReachTheAnswerUnasked(boolean composite) {
        Result result = fit(composite, Settings.builder().accuracy(0.05));

        double sd = Math.sqrt(2.0 / ROWS);
        assertThat(result.parameters().get(0).sd()).isCloseTo(Math.sqrt(1.0 / ROWS), withinPercentage(5));
        assertThat(result.adjusted().parameters().get(0).sd()).isCloseTo(sd, withinPercentage(11));
        assertThat(result.adjusted().mean()[0]).isCloseTo(mean(DATA, 1) - mean(DATA, 0), within(0.15 * sd));
        assertThat(result.warnings()).extracting(Warning::code).doesNotContain("margins-plugged-in");
    }

    @Test
    void anAnswerWithoutThatErrorSaysSo() {
        Result result = fit(false, Settings.builder().adjust(Settings.Adjustment.NONE));

        assertThat(result.adjusted()).isNull();
        assertThat(result.warnings()).extracting(Warning::code).contains("margins-plugged-in");
    }

    /** For a normal mean with a claimed variance of 1, the penalty is the sample variance. */
    @Test
    void theCriterionHasItsClosedForm() {
        Map<?, ?> clic = (Map<?, ?>) fit(true, Settings.builder().adjust(Settings.Adjustment.NONE))
                .notes()
                .get("clic");

        double squares = IntStream.range(0, ROWS)
                .mapToDouble(row -> Math.pow(DATA.number(row, 1) - mean(DATA, 1), 2))
                .sum();
        assertThat((Double) clic.get("penalty")).isCloseTo(squares / (ROWS - 1), withinPercentage(5));
        assertThat((Double) clic.get("value")).isCloseTo(squares + 2 * squares / (ROWS - 1), within(0.15));
    }

    private static double mean(Table table, int column) {
        return IntStream.range(0, table.rows())
                .mapToDouble(row -> table.number(row, column))
                .average()
                .orElseThrow();
    }

    private static Result fit(boolean composite, Settings.Builder settings) {
        try (Components components =
                Copies.components(new Baseline(composite), Map.of("effect", "normal(0, 100)"), 1)) {
            return Fit.fit(components, DATA, settings.build(), Monitor.NONE);
        }
    }
}
