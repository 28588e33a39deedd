package org.epabc.external.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import org.epabc.api.Factor;
import org.epabc.api.InputException;
import org.epabc.api.Model;
import org.epabc.api.Parameter;
import org.epabc.api.Simulator;
import org.epabc.api.SimulatorException;
import org.epabc.api.Table;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** The scripts here return what they are given, so that the test can see it. */
class ArgumentsTest extends ScriptTest {
    private static final Map<String, ?> DOSE_AND_AGE =
            Map.of("factor", "conditional", "column", "y", "covariates", List.of("dose", "age"));
    private static final Table NUMBERS = table("dose,age,y", "1,30,0", "2,40,0");

    /** The gap in the years leaves three rows with two rows before them. */
    private static final Table SERIES =
            table("year,u,v,x", "1,1,-1,0", "2,2,-2,0", "3,3,-3,7", "4,4,-4,8", "6,5,-5,0", "7,6,-6,0", "8,7,-7,9");

    private static final Map<String, ?> LAGS_AND_A_VECTOR = Map.of(
            "parameters",
            new TreeMap<>(Map.of("b", Map.of("range", "real", "length", 2), "c", "positive")),
            "factor",
            "markov",
            "lags",
            2,
            "columns",
            List.of("u", "v"),
            "covariates",
            List.of("x"));

    @ParameterizedTest
    @EnumSource
    void givesVectorsAndLagsUnderManyConditions(Language language) {
        checkSeries(model(language, """
                def simulate(theta, n, rng, previous, covariates):
                    assert previous.shape == (2, 2) and type(theta["c"]) is float
                    return [[theta["b"] @ previous[:, 0], previous[1, 1] + theta["c"] * covariates[0]]] * n
                """, """
                simulate <- function(theta, n, previous, covariates)
                  cbind(rep(sum(theta$b * previous[, 1]), n), previous[2, 2] + theta$c * covariates[1])
                """, LAGS_AND_A_VECTOR));
    }

    @ParameterizedTest
    @EnumSource
    void givesAVectorisedScriptARowForEachDraw(Language language) {
        checkSeries(model(language, """
                import numpy as np
                def simulate(theta, n, rng, previous, covariates):
                    assert previous.shape == (n, 2, 2) and theta["c"].shape == (n,)
                    assert (covariates["x"] == covariates[:, 0]).all()
                    u = (theta["b"] * previous[:, :, 0]).sum(axis=1)
                    return np.column_stack([u, previous[:, 1, 1] + theta["c"] * covariates["x"]])
                """, """
                simulate <- function(theta, n, previous, covariates) {
                  stopifnot(dim(previous) == c(n, 2, 2), length(theta$c) == n, covariates %*% 1 == covariates[, 1])
                  stopifnot(covariates[["x"]] == covariates[, "x"], covariates$x == covariates[, 1])
                  u <- theta$b[, 1] * previous[, 1, 1] + theta$b[, 2] * previous[, 2, 1]
                  cbind(u, previous[, 2, 2] + theta$c * covariates["x"])
                }
                """, vectorised(LAGS_AND_A_VECTOR)));
    }

    private static void checkSeries(Model model) {
        assertThat(model.parameters()).extracting(Parameter::name).containsExactly("b[1]", "b[2]", "c");
        List<Factor.Simulated> factors = factors(model, SERIES);
        assertThat(factors).extracting(Factor::label).containsExactly("year 3", "year 4", "year 8");
        assertThat(drawEach(factors, 2, at(10, 1, 1), at(100, 1, 2), at(1, 10, 3)))
                .containsExactly(21, 6, 21, 6, 302, 14, 302, 14, 56, 22, 56, 22);
        assertThat(draw(factors.get(1).simulator(), 1, 1, at(10, 1, 1), at(1, 0, 2)))
                .containsExactly(32, 6, 3, 14);
        Table drawn =
                model.simulate(at(1, 2, 1), 0, SERIES, new SplittableRandom(1)).orElseThrow();
        assertThat(drawn.numbers(1)).containsExactly(1, 2, 4, 8, 5, 6, 16);
    }

    @ParameterizedTest
    @EnumSource
    void oneLagOfSeveralColumnsAndAVectorOfOneKeepTheirDimensions(Language language) {
        Map<String, ?> options = Map.of(
                "parameters",
                Map.of("b", Map.of("range", "real", "length", 1)),
                "factor",
                "markov",
                "lags",
                1,
                "columns",
                List.of("u", "v"));
        Model model = model(language, """
                def simulate(theta, n, rng, previous):
                    assert previous.shape == (1, 2)
                    return [previous[0] * theta["b"][0]] * n
                """, """
                simulate <- function(theta, n, previous) previous[rep(1, n), , drop = FALSE] * theta$b[1]
                """, options);
        assertThat(draw(factors(model, SERIES).get(1).simulator(), 1, 1, at(3))).containsExactly(6, -6);
    }

    @ParameterizedTest
    @EnumSource
    void aScriptThatUsesNoNamesGetsAPlainArray(Language language) {
        Model model = model(language, """
                import numpy as np
                def simulate(theta, n, rng, covariates):
                    assert type(covariates) is np.ndarray and covariates.dtype == float
                    if theta["a"]: raise IndexError("its own")
                    return np.full(n, covariates @ [100, 1])
                """, """
                simulate <- function(theta, n, covariates) {
                  if (theta$a) stop("its own")
                  stopifnot(theta$b || is.null(attributes(covariates)))
                  rep(c(dose = covariates[1])[["d\\x6fse"]] * 100 + covariates[2], n)
                }
                """, DOSE_AND_AGE);
        List<Factor.Simulated> factors = factors(model, NUMBERS);
        assertThat(drawEach(factors, 1, at(0, 0), at(0, 0))).containsExactly(130, 240);
        assertThatExceptionOfType(SimulatorException.class)
                .isThrownBy(() -> drawEach(factors, 1, at(0, 1), at(1, 5)))
                .withMessageContaining("its own")
                .satisfies(failure -> assertThat(failure.theta()).containsExactly(1, 5));
    }

    @ParameterizedTest
    @EnumSource
    void covariatesWithNamesStillComputeAsNumbers(Language language) {
        Model model = model(language, """
                import pickle, numpy as np
                def simulate(theta, n, rng, covariates):
                    for result in (covariates * 2, np.exp(covariates), covariates[1:], covariates[["age"]]):
                        assert type(result) is np.ndarray
                    for result in (covariates @ [1, 2], covariates.sum(), covariates[-1], *covariates):
                        assert type(result) is np.float64
                    if theta["a"]: covariates["weight"]
                    return np.full(n, 100 * covariates["dose"] + pickle.loads(pickle.dumps(covariates))["age"])
                """, """
                simulate <- function(theta, n, covariates) {
                  stopifnot(names(c(k = covariates[1])) == "k", is.numeric(covariates), covariates %*% 0:1 == covariates$age)
                  stopifnot(with(as.list(covariates), dose) == covariates[[1]], nrow(data.frame(covariates)) == 2)
                  if (theta$a) covariates["weight"]
                  rep(100 * covariates["dose"] + covariates[["age"]], n)
                }
                """, DOSE_AND_AGE);
        List<Factor.Simulated> factors = factors(model, NUMBERS);
        assertThat(drawEach(factors, 1, at(0, 0), at(0, 0))).containsExactly(130, 240);
        assertThatThrownBy(() -> drawEach(factors, 1, at(1, 0)))
                .hasMessageContainingAll("no covariate 'weight'", "age");
    }

    @ParameterizedTest
    @EnumSource
    void namesWorkThoughTheScriptDoesNotSpellThem(Language language) {
        Model model = model(
                language,
                "def simulate(theta, n, rng, covariates): return [covariates['a' + 'ge']] * n",
                "simulate <- function(theta, n, covariates) rep(covariates[paste0('a', 'ge')], n)",
                DOSE_AND_AGE);
        assertThat(drawEach(factors(model, NUMBERS), 1, at(0, 0), at(0, 0))).containsExactly(30, 40);
    }

    @ParameterizedTest
    @CsvSource({"PYTHON, false", "PYTHON, true", "R, false", "R, true"})
    void labelsArriveAsTextAndSwitchesAsNumbers(Language language, boolean vectorised) {
        Map<String, ?> options = Map.of(
                "factor",
                "conditional",
                "column",
                "y",
                "covariates",
                List.of("arm", "old", "x"),
                "vectorised",
                vectorised);
        Model model = model(language, """
                import numpy as np
                def simulate(theta, n, rng, covariates):
                    arm = 100 * (covariates["arm"] == "fort, é") + 200 * (covariates[..., 0] == "b\\nc")
                    return np.zeros(n) + arm + covariates[..., 1:] @ [10, 0] + np.sqrt(covariates["x"])
                """, """
                simulate <- function(theta, n, covariates) {
                  arm <- 100 * (covariates["arm"] == "fort, é") + 200 * (covariates[1] == "b\\nc")
                  numeric(n) + arm + c(covariates[2:3] %*% c(10, 0)) + sqrt(covariates$x)
                }
                """, options);
        Table data = Table.ofText(
                "data",
                List.of("arm", "old", "x", "y"),
                List.of(
                        List.of("fort, é", "TRUE", "4", "0"),
                        List.of("NA", "no", "1", "0"),
                        List.of("a", "FALSE", "9", "0"),
                        List.of("b\nc", "yes", "1", "0")),
                new int[] {2, 3, 4, 5});
        List<Factor.Simulated> factors = factors(model, data);
        assertThat(drawEach(factors, 1, at(0, 0), at(0, 0), at(0, 0))).containsExactly(112, 3, 211);
        assertThat(factors)
                .map(factor -> (Simulator.Conditioned) factor.simulator())
                .map(simulator ->
                        simulator.law().features(simulator.condition()).orElseThrow())
                .containsExactly(at(0, 1, 1, 4), at(0, 0, 0, 9), at(1, 0, 1, 1));
    }

    @Test
    void noneIsALabelAndASeriesStaysInItsGroup() {
        Model model =
                model(Language.PYTHON, """
                def simulate(theta, n, rng, previous, covariates):
                    return [previous @ [1, 10] + 100 * (covariates["arm"] == "none")] * n
                """, "", Map.of("factor", "markov", "lags", 2, "covariates", List.of("arm")));
        Table data = table("unit,arm,y", "7,low,1", "7,low,2", "7,none,9", "3,low,5", "3,low,3", "3,low,8");

        assertThat(drawEach(factors(model, data.groupedBy("unit")), 1, at(0, 0), at(0, 0)))
                .containsExactly(112, 53);
    }

    @Test
    void aSlipAmongNumbersIsNoLabel() {
        Model model = model(write("model.py", ""), DOSE_AND_AGE);
        assertThatThrownBy(() -> factors(model, table("dose,age,y", "1,30,0", "2,4O,0", "3,50,0")))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("line 3", "'4O'");
    }

    private static Map<String, ?> vectorised(Map<String, ?> options) {
        Map<String, Object> all = new HashMap<>(options);
        all.put("vectorised", true);
        return all;
    }
}
