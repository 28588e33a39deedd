package org.epabc.external.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.epabc.api.Model;
import org.epabc.api.Simulator;
import org.epabc.api.Table;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Scripts that draw whole series. */
class SeriesTest extends ScriptTest {
    @ParameterizedTest
    @CsvSource({"PYTHON, true", "PYTHON, false", "R, true", "R, false"})
    void eachSeriesHasItsParametersAndAllHaveTheCovariates(Language language, boolean vectorised) {
        Model model = model(
                language,
                """
                import numpy as np
                def simulate(theta, n, rng, length, covariates):
                    u = np.reshape(theta["a"], (-1, 1)) + covariates["dose"]
                    v = np.reshape(theta["b"], (-1, 1)) * (covariates["arm"] == "on")
                    return {"v": v, "u": u} if np.min(theta["b"]) < 0 else np.dstack([u, v])
                """,
                """
                simulate <- function(theta, n, length, covariates) {
                  u <- outer(theta$a, covariates["dose"], "+")
                  v <- outer(theta$b, covariates["arm"] == "on")
                  if (min(theta$b) < 0) list(v = v, u = u) else array(c(u, v), c(n, length, 2))
                }
                """,
                Map.of(
                        "factor",
                        "series",
                        "vectorised",
                        vectorised,
                        "columns",
                        List.of("u", "v"),
                        "covariates",
                        List.of("dose", "arm")));
        Table data = table("u,v,dose,arm", "1,1,1,off", "2,,2,on", "3,1,4,on");
        assertThat(series(model, data, at(10, 5), at(20, 6), at(30, 7)))
                .isDeepEqualTo(new double[][] {{11, 0, 12, 5, 14, 5}, {21, 0, 22, 6, 24, 6}, {31, 0, 32, 7, 34, 7}});
        assertThat(series(model, data, at(10, -5))[0])
                .containsExactly(new double[] {11, 0, 12, -5, 14, -5}, within(0.0));

        Table drawn =
                model.simulate(at(10, 5), 3, data, new SplittableRandom(1)).orElseThrow();
        assertThat(drawn.numbers(0)).containsExactly(11, 12, 14);
        assertThat(drawn.numbers(1)).containsExactly(0, Double.NaN, 5);
    }

    @ParameterizedTest
    @EnumSource
    void seriesOnTheWrongAxisAreRefusedEvenWhereTheyAreAsManyAsTheirRows(Language language) {
        Model model = model(language, """
                def simulate(theta, n, rng, length): return rng.random((length, n))
                """, """
                simulate <- function(theta, n, length) matrix(runif(n * length), length, n)
                """, Map.of("factor", "series", "vectorised", true));
        assertThatThrownBy(() -> series(model, DATA, at(0, 0), at(0, 0), at(0, 0)))
                .hasMessageContainingAll(
                        language.pick("returned shape (3, 4)", "returned dimensions 3 x 4"),
                        language.pick("must return shape (4, 3)", "must return dimensions 4 x 3"));
    }

    @ParameterizedTest
    @EnumSource
    void aSeriesRunsOnThroughSkippedTimes(Language language) {
        Model model = model(language, """
                def simulate(theta, n, rng, length): return [theta["a"] + t for t in range(length)]
                """, """
                simulate <- function(theta, n, length) theta$a + seq_len(length) - 1
                """, Map.of("factor", "series"));
        Table data = table("year,y", "2001,5", "2002,5", "2003,5", "2006,5");
        assertThat(model.simulate(at(10, 0), 4, data, new SplittableRandom(1))
                        .orElseThrow()
                        .numbers(1))
                .containsExactly(10, 11, 12, 15);
        assertThat(factors(model, data))
                .extracting(factor -> ((Simulator.InSeries) factor.simulator()).step())
                .containsExactly(0, 1, 2, 5);
    }

    private static double[][] series(Model model, Table data, double[]... thetas) {
        Simulator.InSeries row =
                (Simulator.InSeries) factors(model, data).get(0).simulator();
        double[][] series = new double[thetas.length][row.covariates().length * row.length()];
        row.law().simulate(thetas, row.covariates(), new SplittableRandom(1), series);
        return series;
    }
}
