package org.epabc.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.epabc.api.Fixtures.table;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FactorsTest {
    private static final double NA = Double.NaN;
    private static final Simulator PAIRS = Factors.ofLength(2, theta -> (random, count, chunks, offset) -> {});

    private final Fixtures.Told context = new Fixtures.Told();
    private final List<Warning> warnings = context.warnings;

    @Test
    void iidFactorsShareOneSimulatorAndCountWhatIsMissing() {
        List<Factor> factors = column(4, NA, 6, NA).iid((theta, random) -> 2 * theta[0]);

        assertThat(factors).extracting(Factor::label).containsExactly("row 1", "row 3");
        assertThat(simulated(factors).map(Factor.Simulated::simulator).distinct())
                .hasSize(1);
        assertThat(draw(factors.get(0), 21)).isEqualTo(42);
        assertThat(factors).noneMatch(Factor::isComposite);
        assertThat(warnings).singleElement().asString().contains("column 'y'", "2 missing values were left out");
    }

    @Test
    void equalPredecessorsShareASimulator() {
        List<Factor> factors = column(0, 5, -0.0, 7, 5, 1).markov((theta, previous, random) -> theta[0] + previous[0]);

        assertThat(factors).extracting(factor -> draw(factor, 100)).containsExactly(100.0, 105.0, 100.0, 107.0, 105.0);
        assertThat(simulated(factors).map(Factor.Simulated::simulator).distinct())
                .hasSize(3);
        assertThat(warnings).isEmpty();
    }

    @Test
    void otherLawsDoNotShareAtAnEqualCondition() {
        Stream<Factor> factors = Stream.of(
                column(1, 2).markov((theta, previous, random) -> 0).get(0),
                column(1, 2).markov((theta, previous, random) -> 1).get(0));

        assertThat(simulated(factors.toList()).map(Factor.Simulated::simulator).distinct())
                .hasSize(2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"1990,1;1991,2;1992,NA;1993,4;1994,5", "1990,1;1991,2;1993,4;1994,5"})
    void aGapNeverJoinsItsNeighbours(String rows) {
        List<Factor> factors =
                Factors.of(table("year,y;" + rows), context).markov((theta, previous, random) -> previous[0]);

        assertThat(factors).extracting(Factor::label).containsExactly("year 1991", "year 1994");
        assertThat(factors).extracting(factor -> draw(factor, 0)).containsExactly(1.0, 4.0);
        assertThat(warnings).singleElement().asString().contains("1 row has no factor");
    }

    @Test
    void aGapKeepsItsPlaceInItsBlockAndAShortLastBlockIsLeftOut() {
        List<Factor> factors = column(1, 2, NA, 4, NA, NA, 7, 8, 9).blocks(2, PAIRS);

        assertThat(simulated(factors).map(Factor.Simulated::observed))
                .containsExactly(new double[] {1, 2}, new double[] {NA, 4}, new double[] {7, 8});
        assertThat(simulated(factors).map(factor -> factor.summary().dimension()))
                .containsExactly(2, 1, 2);
        assertThat(factors).allMatch(Factor::isComposite);
        assertThat(factors.get(0).label()).isEqualTo("row 1 to row 2");
    }

    @Test
    void aMissingConditionIsCountedAndANullOneIsNot() {
        double[][] conditions = {null, {1}, {NA}};
        List<Factor> factors =
                column(1, 2, 3).composite().conditional(row -> conditions[row], (theta, given, random) -> 0);

        assertThat(factors).singleElement().matches(Factor::isComposite);
        assertThat(warnings).singleElement().asString().contains("1 row has no factor");
    }

    @Test
    void knownDensitiesSeeTheirOwnRow() {
        List<Factor> factors = column(1, NA, 3).density((theta, y) -> theta[0] * y[0]);

        assertThat(factors)
                .extracting(factor -> ((Factor.Density) factor).logDensity(new double[] {-2}))
                .containsExactly(-2.0, -6.0);
    }

    @Test
    void aCustomSummaryReplacesTheIdentity() {
        SummaryStatistic second = SummaryStatistic.identity(Layout.of(new double[] {NA, 0}));

        assertThat(simulated(column(1, 2).summary(layout -> second).blocks(2, PAIRS))
                        .map(Factor.Simulated::summary))
                .containsExactly(second);
    }

    @Test
    void refusesALawOfTheWrongLengthAndDataWithNothingToFit() {
        assertThatThrownBy(() -> column(1, 2).iid(PAIRS)).hasMessageContaining("its law draws 2");
        assertThatThrownBy(() -> column(1, NA, 3).markov((theta, previous, random) -> 0))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("no usable data");
        assertThatThrownBy(() -> column().blocks(2, PAIRS)).isInstanceOf(InputException.class);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "Year,site,count;1,a,2|count",
                "time;3;1|time",
                ",y;0,5;1,6|y",
                "X,y;1,5;2,6;3,7;4,9|y",
                "done,y;TRUE,5;FALSE,6|y",
                "X,done;1,yes;2,no;3,no;4,yes|done",
                "date,notes,y;2020-01-01,NA,3|y"
            })
    void findsTheOnlyColumnThatCanBeMeant(String rows, String expected) {
        assertThat(Factors.column(table(rows))).isEqualTo(expected);
    }

    @Test
    void aTypoIsABadCellAndNeverSendsTheChoiceElsewhere() {
        assertThatThrownBy(() -> Factors.of(table("year,site,y;1,a,2;2,b,3o"), context))
                .hasMessageContaining("line 3 (row 2), column 'y': '3o'");
        assertThatThrownBy(() -> Factors.of(table("year,y;1,2 mm;2,3 mm"), context))
                .hasMessageContaining("column 'y': '2 mm'");
        assertThatThrownBy(() -> Factors.column(table("x,y;1,2;2,3o")))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("'column' to one of: x, y");
    }

    @Test
    void timesFollowTheClockAndRefuseDisorder() {
        assertThat(Factors.times(table("time,y;0.083,1;0.167,1;0.25,1;0.5,1"))).containsExactly(0, 1, 2, 5);
        assertThat(Factors.times(table("year,y;1,1;1,1;1,1;2,1"))).containsExactly(0, 1, 2, 3);
        assertThatThrownBy(() -> Factors.times(table("year,y;1993,1;1992,1;1991,1")))
                .hasMessageContaining("'1992' does not come after");
        assertThatThrownBy(() -> Factors.times(table("year,y;1,1;2,1;3,1;4e9,1")))
                .hasMessageContaining("'4e9' leaves");
    }

    @Test
    void aSeriesStartsAnewInEachGroupWithNoWarning() {
        Table data = table("who,year,y;a,1,1;a,2,2;a,3,3;b,1,4;b,2,5;c,7,6").groupedBy("who");

        List<Factor> factors = Factors.of(data, context).markov((theta, previous, random) -> previous[0]);

        assertThat(factors)
                .extracting(Factor::label)
                .containsExactly("who a, year 2", "who a, year 3", "who b, year 2");
        assertThat(factors).extracting(factor -> draw(factor, 0)).containsExactly(1.0, 2.0, 4.0);
        assertThat(simulated(Factors.of(data, context).blocks(2, PAIRS)).map(Factor.Simulated::observed))
                .containsExactly(new double[] {1, 2}, new double[] {4, 5});
        assertThat(warnings).isEmpty();
    }

    @Test
    void aModelThatFollowsTheTimesSeesAGapBetweenGroupsAndOnlyTrueLossesAreCounted() {
        Table data = table("who,x,y;1,0,1;1,0,2;2,0,3;2,0,4;3,NA,5;3,0,6").groupedBy("who");
        int[] times = Factors.times(data);

        List<Factor> factors = Factors.of(data, context, "y")
                .conditional(
                        row -> new double[] {row > 0 && times[row] == times[row - 1] + 1 ? data.number(row - 1, 2) : NA
                        },
                        (theta, given, random) -> given[0]);

        assertThat(factors).extracting(factor -> draw(factor, 0)).containsExactly(1.0, 3.0, 5.0);
        assertThat(warnings).singleElement().asString().contains("1 row has no factor");
    }

    @Test
    void theColumnsOfGroupsAndLevelsAndACountOfTrialsAreNotFitted() {
        Table data = table("who,dose,trial,y;7,5,1,0;8,5,1,2;7,9,2,3;8,9,2,1")
                .groupedBy("who")
                .labelledBy("dose");

        assertThat(Factors.column(data)).isEqualTo("y");
        assertThat(Factors.column(data.select(2))).isEqualTo("y");
    }

    @ParameterizedTest
    @ValueSource(strings = {"9999", "999.9", "99.99", "-99", "-9", "998", "8888", "-32768", "9.96921e36"})
    void aCodeForAMissingValueIsNamed(String code) {
        Factors.of(table("y;31;2.5;" + code + ";48;17;" + code), context).iid((theta, random) -> 0);

        assertThat(warnings).singleElement().asString().contains(code + " on line 4 and 1 more", "tables.missing");
    }

    @Test
    void aCodeCountsOnlyWhereItStandsApartAndIsUsed() {
        Table data = table("y,x,z;850,1,9999;999,2,1;1070,999,2;740,3,3;930,4,4");
        Factors.of(data, context, "y").iid((theta, random) -> 0);
        assertThat(warnings).isEmpty();

        Factors.of(data, context, "y").conditional(row -> new double[] {data.number(row, 1)}, (theta, x, random) -> 0);
        assertThat(warnings).singleElement().asString().contains("column 'x': the value 999");
    }

    private Factors column(double... values) {
        return Factors.of(Table.ofColumn("y", values), context);
    }

    private static Stream<Factor.Simulated> simulated(List<Factor> factors) {
        return factors.stream().map(Factor.Simulated.class::cast);
    }

    private static double draw(Factor factor, double theta) {
        double[] chunk = new double[1];
        ((Factor.Simulated) factor).simulator().simulate(new double[][] {{theta}}, 1, new SplittableRandom(1), chunk);
        return chunk[0];
    }
}
