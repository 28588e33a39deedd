package org.epabc.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.epabc.examples.Examples.assertFits;
import static org.epabc.examples.Examples.assertMean;
import static org.epabc.examples.Examples.factors;
import static org.epabc.examples.Examples.model;
import static org.epabc.examples.Examples.simulate;
import static org.epabc.examples.Examples.table;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epabc.api.InputException;
import org.epabc.api.Model;
import org.epabc.api.Table;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Whole data sets: those that the models simulate, and those that they refuse. */
class DataSetsTest {
    @ParameterizedTest
    @CsvSource({
        "normal,1 2",
        "poisson,3",
        "stable,1.5 0 1 0",
        "regression,1 2 3",
        "ar1,0 0.5 1",
        "inar1,0.5 20",
        "lotka-volterra,1 0.005 0.6",
        "garch,0.1 0.1 0.8",
        "ar1-blocks,0 0.5 1",
        "stochastic-volatility,0 0.9 0.3",
        "ising,0 0.2",
        "diffusion,1 1.5 0.4 0.3"
    })
    void aModelReadsWhatItSimulatesAndImitatesItsGaps(String name, String values) {
        double[] theta = Arrays.stream(values.split(" ", -1))
                .mapToDouble(Double::parseDouble)
                .toArray();
        Model model = model(name);
        Table data = simulate(model, 16, 1, theta);
        int column = name.equals("regression") ? 0 : data.columns().size() - 1;
        double[][] rows = new double[16][data.columns().size()];
        for (int row = 0; row < 16; row++) {
            int at = row;
            Arrays.setAll(rows[row], j -> at == 4 && j == column ? Double.NaN : data.number(at, j));
        }
        Table like = Table.ofRows(data.columns(), rows);

        Table copy = model.simulate(theta, 3, like, new SplittableRandom(2)).orElseThrow();

        assertThat(copy.columns()).isEqualTo(like.columns());
        assertThat(IntStream.range(0, copy.rows()).filter(row -> copy.isMissing(row, column)))
                .containsExactly(4);
        assertThat(copy.numbers(column)).isNotEqualTo(like.numbers(column));
        assertThat(factors(model, copy)).hasSameSizeAs(factors(model, like));
    }

    @Test
    void aChainKeepsItsStartingValuesAndTheOtherColumns() {
        Table like = table("year,site,y;1,a,8;2,b,0;3,c,NA;4,d,6;5,e,0;7,f,2");

        Table copy = model("ar1")
                .simulate(new double[] {1, 0.5, 1e-300}, 0, like, new SplittableRandom(1))
                .orElseThrow();

        assertThat(copy.numbers(2)).containsExactly(8, 5, Double.NaN, 6, 4, 2);
        assertThat(copy.text(5, 1)).isEqualTo("f");
    }

    @Test
    void aSimulatedSeriesIsDependentAcrossBlocksAndRunsOnThroughGaps() {
        Table like = table("year,y;1,0;2,0;3,0;6,0");
        Model model = model("ar1-blocks");
        RandomGenerator random = new SplittableRandom(1);
        List<double[]> series = Stream.generate(() -> model.simulate(new double[] {0, 0.8, 0.6}, 0, like, random))
                .limit(3000)
                .map(data -> data.orElseThrow().numbers(1))
                .toList();

        assertMean(series.stream().mapToDouble(y -> y[0] * y[0]), 1);
        assertMean(series.stream().mapToDouble(y -> y[1] * y[2]), 0.8);
        assertMean(series.stream().mapToDouble(y -> y[2] * y[3]), 0.512);
    }

    /** The reference sums {@code exp(field sum s_i + coupling sum s_i s_j)} over all 64 states of a 2 by 3 lattice. */
    @ParameterizedTest
    @CsvSource({"0.15,0.9", "0.8,-0.7"})
    void aSimulatedLatticeFollowsTheIsingLaw(double field, double coupling) {
        int[][] edges = {{0, 1}, {1, 2}, {3, 4}, {4, 5}, {0, 3}, {1, 4}, {2, 5}};
        double[] weights = new double[64];
        Arrays.setAll(weights, state -> {
            int agreeing = Arrays.stream(edges)
                    .mapToInt(edge -> (((state >> edge[0]) ^ (state >> edge[1])) & 1) == 0 ? 1 : -1)
                    .sum();
            return Math.exp(field * (2 * Integer.bitCount(state) - 6) + coupling * agreeing);
        });
        double total = Arrays.stream(weights).sum();
        long[] observed = new long[64];
        for (int seed = 0; seed < 2000; seed++) {
            double[] spins = simulate(model("ising"), 6, seed, field, coupling).numbers(2);
            observed[
                    IntStream.range(0, 6)
                            .map(cell -> spins[cell] > 0 ? 1 << cell : 0)
                            .sum()]++;
        }

        assertFits(
                observed, Arrays.stream(weights).map(weight -> weight / total).toArray());
    }

    @Test
    void anExplodingDataSetIsRefused() {
        assertThatThrownBy(() -> simulate(model("ar1"), 2000, 1, 0, 2, 1))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("'y' explodes by row 10");
        assertThatThrownBy(() -> simulate(model("lotka-volterra"), 5, 1, 50, 1e-12, 1))
                .hasMessageContaining("'prey' explodes by time 1");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "poisson|y;1;2.5|line 3 (row 2), column 'y': '2.5' is not a count",
                "inar1|y;-1;2|line 2 (row 1), column 'y': '-1' is not a count",
                "normal|y;NA;|no usable data",
                "ar1|y;1|no usable data",
                "garch|y;0;0|every value is 0",
                "garch|y|no usable data",
                "regression|y,x;1,a|column 'x': 'a' is not a finite number",
                "regression|y,z;1,2|no column 'x'",
                "ising|row,column,spin;1,1,0|column 'spin': '0' is not a spin",
                "ising|row,column,spin;1.5,1,1|column 'row': '1.5' is not a place",
                "ising|row,column,spin;1,NA,1|column 'column': 'NA' is not a place",
                "ising|row,column,spin;1,1,1;1,1,-1|repeats the cell of line 2",
                "lotka-volterra|time,prey,predator;0,1,1;0,1,1|column 'time': '0' is not later",
                "lotka-volterra|time,prey,predator;0,1,1;,1,1|column 'time': '' is missing",
                "lotka-volterra|time,prey,predator;0,1,1;1,1,0.5|column 'predator': '0.5' is not a count",
                "lotka-volterra|time,prey,predator;0,0,1;1,2,1|column 'prey': '2' cannot follow",
                "lotka-volterra|time,prey,predator;0,3,0;1,3,1|column 'predator': '1' cannot follow",
                "lotka-volterra|time,prey,predator;0,3,0;1,2,0|column 'prey': '2' cannot follow",
                "lotka-volterra|time,prey,predator;0,0,1;1,0,2|column 'predator': '2' cannot follow"
            })
    void refusesWhatTheModelCannotProduce(String name, String rows, String message) {
        assertThatThrownBy(() -> factors(model(name), table(rows)))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    @ParameterizedTest
    @ValueSource(strings = {"sd", "y", "x", "X"})
    void refusesACovariateThatClashes(String second) {
        Map<String, Object> options = Map.of("covariates", List.of("x", second));

        assertThatThrownBy(() -> factors(model("regression", options), table("y,x,sd;1,2,3")))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("'" + second + "'");
    }
}
