package org.epabc.extremes.internal.data;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.function.BiPredicate;
import org.epabc.api.Table;
import org.epabc.api.Warning;
import org.epabc.extremes.Fixtures;
import org.epabc.extremes.Region;
import org.junit.jupiter.api.Test;

class FindingsTest {
    private static final Region REGION = Region.of(20, 40, 1);

    @Test
    void soundNetworksRaiseNoAlarm() {
        for (int seed = 1; seed <= 20; seed++) {
            assertThat(warnings(Region.of(20, 40, seed), Region.SURFACES).keySet())
                    .isSubsetOf("places-extrapolated");
        }
    }

    @Test
    void aChangeOfUnitIsNamedWithItsYears() {
        Region inches = scaled(1 / 25.4, (row, column) -> row < 15 && column.equals("S5"));

        assertThat(warnings(inches, Map.of()).get("station-shifts").message()).contains("'S5' in", "1961", "1975");
    }

    @Test
    void anIncompleteLastYearIsNamed() {
        Region dry = scaled(0.25, (row, column) -> row == 39 && !column.equals("year"));

        assertThat(warnings(dry, Map.of()).get("suspect-years").message()).contains("2000");
    }

    @Test
    void aStationThatTheSurfacesMissIsNamedAlone() {
        Region wet = scaled(1.6, (row, column) -> column.equals("S7"));

        assertThat(warnings(wet, Region.SURFACES).get("surfaces-miss").message())
                .endsWith(": 'S7'.");
    }

    @Test
    void aStationFarFromTheRestIsNamed() {
        assertThat(warnings(withStation("x", "-900"), Map.of())
                        .get("remote-stations")
                        .message())
                .contains("'S3' at (-900");
    }

    @Test
    void aCodeAmongTheCovariatesIsNamed() {
        assertThat(warnings(withStation("height", "-9999"), Region.SURFACES)
                        .get("suspect-covariates")
                        .message())
                .contains("-9999 for height at 'S3'");
    }

    private static Region withStation(String covariate, String text) {
        Table stations =
                Fixtures.edited(REGION.stations(), (row, column) -> row == 3 && column.equals(covariate) ? text : null);
        return new Region(stations, REGION.data(), REGION.ungauged());
    }

    private static Region scaled(double factor, BiPredicate<Integer, String> where) {
        Table data = REGION.data();
        Table edited = Fixtures.edited(
                data,
                (row, column) ->
                        where.test(row, column) ? String.valueOf(factor * data.number(row, data.find(column))) : null);
        return new Region(REGION.stations(), edited, REGION.ungauged());
    }

    private static Map<String, Warning> warnings(Region region, Map<String, Object> options) {
        Fixtures.Told told = new Fixtures.Told();
        region.model("brown-resnick-pairwise", options).factors(region.data(), told);
        return told.warnings;
    }
}
