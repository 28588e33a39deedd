package org.epabc.extremes.internal.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.epabc.extremes.Fixtures.edited;
import static org.epabc.extremes.Fixtures.table;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epabc.api.Factor;
import org.epabc.api.InputException;
import org.epabc.api.Model;
import org.epabc.api.Table;
import org.epabc.extremes.Fixtures;
import org.epabc.extremes.internal.data.Stations;
import org.epabc.extremes.internal.margins.Gev;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MaxStableModelTest {
    private static final double[] THETA = {1.5, 12};
    private static final Table STATIONS = Fixtures.stations(6);
    private static final Table FRECHET = simulate(STATIONS, 40);
    private static final Table RAIN = edited(
            FRECHET,
            (row, column) -> column.equals("year")
                    ? null
                    : String.valueOf(new Gev(30, 8, 0.1).fromFrechet(FRECHET.number(row, FRECHET.column(column)))));

    private final Fixtures.Told told = new Fixtures.Told();

    @ParameterizedTest
    @ValueSource(strings = {"gev", "gumbel", "frechet", "ranks"})
    void everyKindOfMarginBringsCleanDataNearTheTrueFields(String margins) {
        List<Factor.Simulated> years = factors(STATIONS, margins, margins.equals("frechet") ? FRECHET : RAIN);
        assertThat(told.warnings).isEmpty();
        assertThat(told.notes).containsKeys("kernel", "margins");
        assertThat(years)
                .hasSize(40)
                .allMatch(year -> year.simulator().equals(years.get(0).simulator()));
        assertThat(years.get(4).label()).isEqualTo("year 5");
        for (int year = 0; year < 40; year++) {
            // An estimated distribution function is within 1.63 / sqrt(40) of the true one, at the level 0.01.
            assertThat(Math.exp(-1 / years.get(year).observed()[2]))
                    .isCloseTo(Math.exp(-1 / FRECHET.number(year, 3)), within(0.26));
        }
    }

    @Test
    void onlyFrechetMarginsAreNotEstimated() {
        assertThat(Stream.of("gev", "gumbel", "ranks", "frechet")
                        .map(margins -> Fixtures.model("brown-resnick", STATIONS, margins)
                                .plugsInEstimates()))
                .containsExactly(true, true, true, false);
    }

    @Test
    void ranksPutOneValueInEachCellEvenWhereTheDataTie() {
        Table rounded =
                edited(RAIN, (row, column) -> String.valueOf(Math.round(RAIN.number(row, RAIN.column(column)) / 5)));
        List<Factor.Simulated> years = factors(STATIONS, "ranks", rounded);
        assertThat(years.stream().map(year -> (int) (40 * Math.exp(-1 / year.observed()[0]))))
                .doesNotHaveDuplicates();
        assertThat(told.warnings).isEmpty();
    }

    @Test
    void columnsAreMatchedByNameAsPeopleAndRWriteIt() {
        Table stations = table("stations.csv", "Station,X,Y,height", "007,0,0,", "7,3,0,", "De Kooy,0,4,", "unused,,,");
        Table data = table("data.csv", "De.Kooy, 7 ,YEAR,X007", "3,2,1990,1", "1,3,1991,2");
        Factor.Simulated year = factors(stations, "frechet", data).get(0);
        assertThat(year.observed()).containsExactly(1, 2, 3);
        assertThat(year.layout().distances().orElseThrow()[1]).containsExactly(3, 0, 5);
    }

    @Test
    void longitudeAndLatitudeGiveGreatCircles() {
        Table stations = table("stations.csv", "station,lon,lat", "a,179,0", "b,-179,0", "c,20,90");
        double[][] distances =
                new Stations(stations).network(new int[] {0, 1, 2}).distances();
        assertThat(distances[0])
                .containsExactly(new double[] {0, 6371 * Math.PI / 90, 6371 * Math.PI / 2}, within(1e-8));
    }

    @Test
    void yearsWithEqualGapsHaveEqualSummaries() {
        List<Factor.Simulated> years =
                factors(STATIONS, "gev", edited(RAIN, (row, column) -> row < 2 && column.equals("S1") ? "NA" : null));
        assertThat(years.get(0).observed()[1]).isNaN();
        assertThat(years.get(0).summary())
                .isEqualTo(years.get(1).summary())
                .isNotEqualTo(years.get(2).summary());
        assertWarned("missing-values", "2 of the 240 values");
    }

    @Test
    void aYearWithTooFewStationsIsLeftOutByName() {
        Table data = edited(RAIN, (row, column) -> row == 3 && column.matches("S[2-5]") ? "" : null);
        assertThat(factors(STATIONS, "gev", data)).hasSize(39);
        assertWarned("years-left-out", "year 4.");
        assertThat(Fixtures.model("schlather-pairwise", STATIONS, "gev").factors(data, told))
                .hasSize(40);
    }

    @Test
    void constantEmptyAndShortStationsAreLeftOutByName() {
        Table data = edited(
                RAIN,
                (row, column) -> column.equals("S0")
                        ? "5"
                        : column.equals("S1") || (column.equals("S2") && row > 1) ? "" : null);
        assertThat(factors(STATIONS, "gev", data).get(0).observed()).hasSize(3);
        assertWarned("stations-left-out", "'S0' (constant), 'S1' (no values), 'S2' (only 2 values)");
    }

    @Test
    void aFailedGevFitFallsBackToGumbelByName() {
        factors(STATIONS, "gev", edited(RAIN, (row, column) -> column.equals("S4") && row > 5 ? "0" : null));
        assertWarned("gev-fit-failed", "'S4'");
    }

    @Test
    void dataThatLookWrongAreQuestioned() {
        factors(STATIONS, "gumbel", edited(RAIN, (row, column) -> row == 7 && column.equals("S3") ? "-999" : null));
        assertWarned("suspect-values", "-999 at 'S3' in year 8");
        factors(STATIONS, "frechet", RAIN);
        assertWarned("not-frechet", "not on the unit Frechet scale");
        factors(STATIONS, "gev", edited(RAIN, (row, column) -> column.equals("S1") ? RAIN.text(row, 1) : null));
        assertWarned("tied-values", "'S0' and 'S1' in year 1");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "station,x,y;a,0,0;b,1,0;c,1,0 | a,b,c;1,2,3 | lines 3 and 4: stations 'b' and 'c' are at the same place",
                "station,lon,lat;a,0,0;b,180,5;c,-180,5 | a,b,c;1,2,3 | stations 'b' and 'c' are at the same place",
                "station,x,y;a,0,0;b,1,0;c,3,0 | a,b;1,2 | data.csv has 2 usable stations",
                "station,x,y;a,0,0;b,1,0;c,3,0 | a,b,c;1,2, | without 'c' (no values), has 2 usable stations",
                "station,x,y;a,0,0;b,1,0;c,3,0 | a,b,c;1,2,;,3,4 | no year with 3 observed stations",
                "station,x,y;a,0,0;b,1,0;c,3,0 | a,b,c,d;1,2,3,4 | without coordinates in stations.csv: 'd'",
                "station,x,y;a,0,0;b,1,0;c,3,0 | a,b,c,A;1,2,3,4 | two columns for station 'a'",
                "station,x,y;a,0,0;b,1,0;c,3,0 | a,b,c;1,two,3 | column 'b': 'two' is not a finite number",
                "station,x,y;a,0,0;b,1,0;c,3,0 | a,b,c;1,0,3 | column 'b': '0' is not positive",
                "station,x,y;a,0,0;b,1,0;c,3, | a,b,c;1,2,3 | station 'c' without coordinates",
                "station,x,y;a,0,0;b,1,0;a,3,0 | a,b,c;1,2,3 | 'a' is also on line 2",
                "station,lon,lat;a,0,0;b,1,0;c,3,90.5 | a,b,c;1,2,3 | '90.5' is no latitude for station 'c'",
                "station,lon,lat;a,0,0;b,661,0;c,3,9 | a,b,c;1,2,3 | '661' is no longitude for station 'b'",
                "station,east,north;a,0,0 | a,b,c;1,2,3 | needs the columns x and y, or lon and lat",
                "station,x,y,lon,lat;a,0,0,0,0 | a,b,c;1,2,3 | has both x, y and lon, lat",
                "town,x,y;a,0,0 | a,b,c;1,2,3 | has no column 'station'"
            })
    void badInputIsRefusedByName(String stations, String data, String message) {
        assertThatThrownBy(() -> factors(
                        table("stations.csv", stations.split(";", -1)),
                        "frechet",
                        table("data.csv", data.split(";", -1))))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void oneStationPastTheLimitIsRefused() {
        Table stations = Fixtures.stations(Stations.LIMIT + 1);
        Table data = Table.ofRows(
                IntStream.rangeClosed(0, Stations.LIMIT).mapToObj(j -> "S" + j).toList(), new double[0][]);
        assertThatThrownBy(() -> factors(stations, "gev", data))
                .hasMessageContaining("2001 stations, and the limit is 2000");
        assertThatThrownBy(() -> simulate(stations, 5)).hasMessageContaining("2001 stations, and the limit is 2000");
        assertThatThrownBy(() -> simulate(STATIONS, 2_000_000)).hasMessageContaining("Ask for fewer years");
    }

    @Test
    void anImitationKeepsTheColumnsTheGapsAndTheScale() {
        Table like = edited(RAIN, (row, column) -> row == 2 && column.equals("S1") ? "NA" : null);
        Model model = Fixtures.model("schlather", STATIONS, "gev");
        RandomGenerator random = Fixtures.random(2);
        Gev fitted = Gev.fit(RAIN.numbers(1)).orElseThrow();
        double sum = 0;
        for (int copy = 0; copy < 50; copy++) {
            Table imitation = model.simulate(THETA, 1, like, random).orElseThrow();
            assertThat(imitation.columns()).isEqualTo(like.columns());
            assertThat(imitation.numbers(0)).isEqualTo(like.numbers(0));
            assertThat(imitation.isMissing(2, 2)).isTrue();
            sum += Arrays.stream(imitation.numbers(1))
                    .map(y -> 1 / fitted.toFrechet(y))
                    .sum();
        }
        assertThat(sum / 2000).isCloseTo(1, within(4.5 / Math.sqrt(2000)));
    }

    @Test
    void theCheckShowsTheExtremalCoefficientOfTheTruth() {
        Table stations = Fixtures.stations(100);
        Model.Curve curve = Fixtures.model("schlather", stations, "frechet")
                .checks(simulate(stations, 400), new double[][] {THETA})
                .get(0);
        DoubleUnaryOperator truth = h -> 1 + Math.sqrt((1 - (1 + h / 12) * Math.exp(-h / 12)) / 2);
        for (double[] row : curve.fitted()) {
            assertThat(row[2]).isCloseTo(truth.applyAsDouble(row[0]), within(1e-6));
        }
        assertThat(curve.observed().length).isBetween(3000, 3200);
        for (double[] point : curve.observed()) {
            // One pair's estimate has a standard error of at most 0.041 over 400 years.
            assertThat(point[1]).isCloseTo(truth.applyAsDouble(point[0]), within(0.2));
        }
    }

    private static Table simulate(Table stations, int years) {
        return Fixtures.model("schlather", stations, "frechet")
                .simulate(THETA, years, null, Fixtures.random(1))
                .orElseThrow();
    }

    private List<Factor.Simulated> factors(Table stations, String margins, Table data) {
        return Fixtures.model("schlather", stations, margins).factors(data, told).stream()
                .map(Factor.Simulated.class::cast)
                .toList();
    }

    private void assertWarned(String code, String text) {
        assertThat(told.warnings).containsKey(code);
        assertThat(told.warnings.get(code).message()).contains(text);
    }
}
