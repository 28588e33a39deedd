package org.epabc.external.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.epabc.api.Factor;
import org.epabc.api.InputException;
import org.epabc.api.Model;
import org.epabc.api.SimulatorException;
import org.epabc.api.Table;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Whole data sets from a script, many at a time. */
class DataSetsTest extends ScriptTest {
    private static final double NA = Double.NaN;

    @ParameterizedTest
    @EnumSource
    void aVectorisedScriptDrawsAllRowsOfAllDataSetsInOneCall(Language language) {
        Model model = model(
                language,
                "def simulate(theta, n, rng, covariates): return 1000 * n + theta['a'] + covariates[:, 0]",
                "simulate <- function(theta, n, covariates) 1000 * n + theta$a + covariates[, 1]",
                Map.of("factor", "conditional", "covariates", List.of("x"), "vectorised", true));
        double[][][] thetas = {{at(10, 0), at(20, 0), at(30, 0)}, {at(40, 0), at(50, 0), at(60, 0)}};

        assertThat(predict(model, thetas, table("x,y", "1,0", "NA,7", "3,0"), 1))
                .isEqualTo(new double[][] {{4011, 7, 4033}, {4041, 7, 4063}});
    }

    @ParameterizedTest
    @EnumSource
    void anyOtherGetsOneCallForTheRowsThatShareTheirInputs(Language language) {
        Model model = model(
                language,
                "def simulate(theta, n, rng, covariates): return [1000 * n + theta['a'] + covariates[0]] * n",
                "simulate <- function(theta, n, covariates) rep(1000 * n + theta$a + covariates[1], n)",
                Map.of("factor", "conditional", "covariates", List.of("x")));

        assertThat(predict(model, each(3, at(10, 0), at(20, 0)), table("x,y", "1,0", "2,0", "1,0"), 1))
                .isEqualTo(new double[][] {{2011, 1012, 2011}, {2021, 1022, 2021}});
    }

    @Test
    void theSeriesOfAllGroupsAndDataSetsAdvanceTogether() {
        Model model = model(
                Language.PYTHON,
                "def simulate(theta, n, rng, previous): return previous[:, 0] + theta['a'] + 100 * n",
                "",
                Map.of("factor", "markov", "vectorised", true));
        Table like = table("g,y", "p,1", "p,0", "p,0", "q,5", "q,0").groupedBy("g");

        assertThat(predict(model, each(5, at(10, 0), at(20, 0)), like, 1))
                .isEqualTo(new double[][] {{1, 411, 621, 5, 415}, {1, 421, 641, 5, 425}});
    }

    @Test
    void wholeSeriesTakeEachDataSetsTheta() {
        Model model = model(
                Language.PYTHON,
                "def simulate(theta, n, rng, length): return [[theta['a'] + t for t in range(length)]] * n",
                "",
                Map.of("factor", "series"));

        assertThat(predict(model, each(3, at(10, 0), at(20, 0)), Table.ofColumn("y", 5, NA, 4), 0))
                .isEqualTo(new double[][] {{10, NA, 12}, {20, NA, 22}});
        assertThatThrownBy(() -> predict(model, new double[][][] {{at(1, 0), at(1, 0), at(2, 0)}}, DATA, 0))
                .hasMessageContaining("one value of each parameter");
    }

    @Test
    void aFailedDrawEmptiesTheRestOfAPredictedSeriesAndRulesOutADataSet() {
        Model model = model(
                Language.PYTHON,
                "def simulate(theta, n, rng, previous): return [previous[0] + 1 if previous[0] < theta['a'] else float('inf')] * n",
                "",
                Map.of("factor", "markov"));
        Table like = Table.ofColumn("y", 1, 9, 9, 9);

        assertThat(predict(model, each(4, at(2, 0), at(9, 0)), like, 0))
                .isEqualTo(new double[][] {{1, 2, NA, NA}, {1, 2, 3, 4}});
        assertThatThrownBy(() -> model.simulate(at(2, 0), 0, like, new SplittableRandom(1)))
                .isInstanceOf(SimulatorException.class);
    }

    @Test
    void aCompositeScriptPredictsRowsAndHasNoJointLaw() {
        String script = "def simulate(theta, n, rng): return [theta['a']] * n";
        Model model = model(Language.PYTHON, script, "", Map.of("composite", true));

        assertThat(factors(model, DATA)).allMatch(Factor::isComposite);
        assertThat(model.simulate(at(4, 0), 1, null, new SplittableRandom(1))).isEmpty();
        assertThat(model.predict(at(4, 0), 1, null, new SplittableRandom(1))
                        .orElseThrow()
                        .numbers(0))
                .containsExactly(4);
        assertThatThrownBy(() -> model(Language.PYTHON, script, "", Map.of("composite", true, "factor", "series")))
                .isInstanceOf(InputException.class);
    }

    /** One data set at each theta. */
    private static double[][][] each(int rows, double[]... thetas) {
        return Stream.of(thetas)
                .map(theta -> Collections.nCopies(rows, theta).toArray(double[][]::new))
                .toArray(double[][][]::new);
    }

    private static double[][] predict(Model model, double[][][] thetas, Table like, int column) {
        return model.predictAll(thetas, like, new SplittableRandom(1)).orElseThrow().stream()
                .map(table -> table.numbers(column))
                .toArray(double[][]::new);
    }
}
