package org.epabc.extremes.internal.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.epabc.extremes.Fixtures.table;

import java.util.List;
import java.util.Optional;
import org.epabc.api.InputException;
import org.epabc.api.Table;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class StationsTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "station.id,lon,lat",
                "STAID,LON,LAT",
                "Station ID,Longitude (x),Latitude (y)",
                "site_no,dec_long_va,dec_lat_va",
                "Stations_id,geoLaenge,geoBreite",
                "id,lng,lat",
                "name,long,lat",
                "STN,LON(east),LAT(north)"
            })
    void columnsAreFoundUnderTheirUsualNames(String header) {
        Stations stations = new Stations(table("stations.csv", header, "a,8,47"));
        assertThat(stations.name(0)).isEqualTo("a");
        assertThat(stations.isOnGlobe()).isTrue();
        assertThat(stations.place(0)).containsExactly(8, 47);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "+47:30:36 | 47.51",
                "-00:30:36 | -0.51",
                "47°30'36\"S | -47.51",
                "47° 30′ 36″ N | 47.51",
                "S 47 30.6 | -47.51",
                "47d30m36s | 47.51",
                "47d30m36sS | -47.51",
                "47-30-36S | -47.51",
                "47.51s | -47.51",
                "47,51° | 47.51",
                "−47°30' | -47.5"
            })
    void anglesAreReadInDegreesMinutesAndSeconds(String latitude, double degrees) {
        assertThat(place("8 30 W", latitude)).containsExactly(new double[] {-8.5, degrees}, within(1e-12));
    }

    @ParameterizedTest
    @CsvSource({
        "47:75:00, is no angle",
        "47.5:30, is no angle",
        "-47:30 S, is no angle",
        "north, is no angle",
        "47 30 O, is no angle",
        "47 30 E, not swapped",
        "473036, is no latitude"
    })
    void doubtfulAnglesAreRefused(String latitude, String message) {
        assertThatThrownBy(() -> place("8", latitude))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll(latitude, message);
    }

    @Test
    void idsMatchAsNumbersWhereOnlyOneStationDoes() {
        Stations stations =
                new Stations(table("stations.csv", "station,x,y", "001200,0,0", "37,1,0", "007,2,0", "7,3,0", "0,4,0"));
        assertThat(List.of("1200", "X1200", "1200.0", "0037", "007", "7", "000", "12", "07"))
                .map(stations::find)
                .containsExactly(0, 0, 0, 1, 2, 3, 4, -1, -1);
        assertThatThrownBy(() -> Sheet.of(table("data.csv", "1200,37,0,07", "1,2,3,4"), stations, Optional.empty()))
                .hasMessageContaining("'07', which could be any of '007', '7'");
    }

    @Test
    void theDataChooseBetweenIdsAndNames() {
        Stations stations = new Stations(table("stations.csv", "name,id,x,y", "Aach,1,0,0", "Brig,2,1,0"));
        assertThat(stations.namedAs(List.of("Brig")).name(1)).isEqualTo("Brig");
        assertThat(stations.namedAs(List.of("2")).name(1)).isEqualTo("2");
    }

    private static double[] place(String longitude, String latitude) {
        List<List<String>> rows = List.of(List.of("a", longitude, latitude));
        return new Stations(Table.ofText("stations.csv", List.of("station", "lon", "lat"), rows, new int[] {2}))
                .place(0);
    }
}
