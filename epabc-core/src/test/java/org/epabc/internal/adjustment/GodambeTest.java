package org.epabc.internal.adjustment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.epabc.api.Factor;
import org.epabc.api.Factors;
import org.epabc.api.InputException;
import org.epabc.api.Model;
import org.epabc.api.Parameter;
import org.epabc.api.Range;
import org.epabc.api.Table;
import org.epabc.api.Warning;
import org.epabc.internal.fit.Fit;
import org.epabc.internal.random.Streams;
import org.epabc.internal.run.Components;
import org.epabc.internal.run.Epsilon;
import org.epabc.internal.run.Monitor;
import org.epabc.internal.run.Settings;
import org.epabc.result.Result;
import org.epabc.result.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GodambeTest {
    private static final Map<String, String> FLAT = Map.of("a", "normal(0, 100)", "b", "normal(0, 100)");

    /** A line through the columns {@code x} and {@code y}, whose factors claim errors of variance 1. */
    private static final Model LINE = new Model() {
        @Override
        public List<Parameter> parameters() {
            return List.of(Parameter.of("a", Range.REAL, "Intercept"), Parameter.of("b", Range.REAL, "Slope"));
        }

        @Override
        public List<Factor> factors(Table data, Context context) {
            return Factors.of(data, context, "x", "y")
                    .density((theta, row) -> -Math.pow(row[1] - theta[0] - theta[1] * row[0], 2) / 2);
        }
    };

    /** Ten values in four copies have precision 40 + 1, and a score of variance 160. The tolerance is 3 times 5%. */
    @ParameterizedTest
    @CsvSource({"4,true,161", "4,false,161", "1,false,41"})
    void simulatedDataSetsGiveTheClosedForm(int copies, boolean known, double filling) {
        Result result = fit(new Copies(copies, known, 99), 2, adjust(Settings.Adjustment.SIMULATED));

        assertThat(result.parameters().get(0).sd()).isCloseTo(1 / Math.sqrt(41), withinPercentage(10));
        assertThat(result.adjusted().parameters().get(0).sd()).isCloseTo(Math.sqrt(filling) / 41, withinPercentage(15));
        assertThat(result.adjusted().mean()).isEqualTo(result.posterior().mean());
        assertThat(result.warnings()).extracting(Warning::code).doesNotContain("composite", "adjustment-rough");
    }

    @Test
    void leavesThePosteriorAloneAndGivesTheSameBitsOnAnyThreads() {
        Copies model = new Copies(4, false, 99);
        Result plain = fit(model, 1, adjust(Settings.Adjustment.NONE));
        Result one = fit(model, 1, adjust(Settings.Adjustment.SIMULATED));

        assertThat(plain.warnings()).extracting(Warning::code).contains("composite");
        assertThat(one.posterior().covariance()).isDeepEqualTo(plain.posterior().covariance());
        assertThat(one.simulations()).isGreaterThan(plain.simulations());
        assertThat(fit(model, 3, adjust(Settings.Adjustment.SIMULATED))
                        .adjusted()
                        .covariance())
                .isDeepEqualTo(one.adjusted().covariance());

        Result cut = fit(
                model,
                1,
                adjust(Settings.Adjustment.SIMULATED).maxSimulations((plain.simulations() + one.simulations()) / 2));
        assertThat(cut.adjusted()).isNull();
        assertThat(cut.status()).isEqualTo(Status.BUDGET_SPENT);
        assertThat(cut.warnings()).extracting(Warning::code).contains("adjustment-failed", "composite");
    }

    /** The reference is White's estimator for least squares, with the divisor n - 1. */
    @Test
    void sitesGiveWhitesEstimator() {
        int n = 60;
        RandomGenerator random = Streams.open(1);
        double[][] rows = IntStream.range(0, n)
                .mapToObj(i -> new double[] {i / 20.0, i / 10.0 + (1 + i / 20.0) * random.nextGaussian()})
                .toArray(double[][]::new);
        DMatrixRMaj design = new DMatrixRMaj(
                Arrays.stream(rows).map(row -> new double[] {1, row[0]}).toArray(double[][]::new));
        DMatrixRMaj y =
                new DMatrixRMaj(Arrays.stream(rows).mapToDouble(row -> row[1]).toArray());
        DMatrixRMaj influence = new DMatrixRMaj(2, n);
        CommonOps_DDRM.pinv(design, influence);
        DMatrixRMaj fitted = CommonOps_DDRM.mult(design, CommonOps_DDRM.mult(influence, y, null), null);
        CommonOps_DDRM.multCols(influence, CommonOps_DDRM.subtract(y, fitted, null).data);
        DMatrixRMaj white = CommonOps_DDRM.multTransB(influence, influence, null);

        double[][] adjusted =
                fitLine(rows, Settings.Adjustment.SITES).adjusted().covariance();

        for (int k = 0; k < 4; k++) {
            assertThat(adjusted[k / 2][k % 2]).isCloseTo(white.get(k) * n / (n - 1), withinPercentage(5));
        }
    }

    @Test
    void saysWhenSitesAreNotIndependent() {
        Result result = fit(new Copies(8, true, 99), 1, adjust(Settings.Adjustment.SITES));

        assertThat(result.warnings().toString()).contains("scores of successive sites are correlated");
    }

    @Test
    void refusesWhatCannotWork() {
        double[][] two = {{0, 0}, {1, 1}};

        assertThatThrownBy(() -> fitLine(two, Settings.Adjustment.SITES))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("2 sites cannot show");
        assertThatThrownBy(() -> fitLine(two, Settings.Adjustment.SIMULATED))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("cannot simulate whole data sets");
    }

    private static Settings.Builder adjust(Settings.Adjustment method) {
        return Settings.builder().epsilon(new Epsilon.Fixed(0.2)).adjust(method);
    }

    private static Result fit(Copies model, int threads, Settings.Builder settings) {
        try (Components components = model.components(threads)) {
            return Fit.fit(components, model.data(40), settings.build(), Monitor.NONE);
        }
    }

    private static Result fitLine(double[][] rows, Settings.Adjustment method) {
        try (Components components = Copies.components(LINE, FLAT, 1)) {
            return Fit.fit(
                    components,
                    Table.ofRows(List.of("x", "y"), rows),
                    adjust(method).build(),
                    Monitor.NONE);
        }
    }
}
