package org.epabc.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.epabc.api.Table;
import org.epabc.internal.cli.table.TableFormat;
import org.epabc.internal.cli.table.Tables;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Margins as surfaces, on examples/rainfall. The reference estimates are from fitspatgev in SpatialExtremes 2.1-0, after
 * one Newton step on numerical derivatives in R. Those also gave the errors, as a sandwich over years with the divisor n - 1.
 */
class SurfacesTest {
    private static final Path EXAMPLE = Path.of("..", "examples", "rainfall");
    private static final Path RUN = EXAMPLE.resolve("surfaces.yaml");
    private static final String TREND = "model.location=1 + x + y + year";

    /** The reference law at the town, at (33, 24), in the last year. */
    private static final double LOCATION = 24.86105 + 33 * 0.0953944 - 24 * 0.0324662 - 20 * 0.00763837;

    private static final double SCALE = 9.67187 - 33 * 0.0168024;
    private static final double SHAPE = 0.1549154;

    @TempDir
    static Path fitted;

    private static JsonNode result;

    @TempDir
    Path folder;

    @BeforeAll
    static void fit() throws IOException {
        Cli.run("run", RUN, "--out", fitted, "--set", TREND, "--set", "accuracy=0.3")
                .succeeded();
        result = new ObjectMapper().readTree(fitted.resolve("result.json").toFile());
    }

    @ParameterizedTest
    @CsvSource({
        "location/x, 0.0953944, 0.0226011",
        "location/y, -0.0324662, 0.0177731",
        "location/year, -0.00763837, 0.0731894",
        "scale/intercept, 9.67187, 1.15449",
        "scale/x, -0.0168024, 0.0182948",
        "shape/intercept, 0.1549154, 0.0902326"
    })
    void coefficientsMatchTheReference(String name, double estimate, double se) {
        JsonNode coefficient = result.at("/notes/surfaces/" + name);

        assertThat(coefficient.get("estimate").asDouble()).isCloseTo(estimate, within(0.001 * se));
        assertThat(coefficient.get("se").asDouble()).isCloseTo(se, withinPercentage(0.5));
    }

    @Test
    void theFileHasTheLevelOfAPlaceWithNoGaugeInTheLastYear() throws IOException {
        List<String> lines = Files.readAllLines(fitted.resolve("return-levels.csv"));
        String[] town = lines.stream()
                .filter(line -> line.startsWith("Town,33.0,24.0,false,false,100"))
                .findFirst()
                .orElseThrow()
                .split(",", -1);

        assertThat(lines).hasSize(1 + 3 * 89).startsWith("station,x,y,gauged,extrapolated,period,median,lower,upper");
        assertThat(Double.parseDouble(town[6]))
                .isCloseTo(quantile(0.99), within(0.01))
                .isStrictlyBetween(Double.parseDouble(town[7]), Double.parseDouble(town[8]));
        assertThat(lines).anyMatch(line -> line.startsWith("E0N0,0.0,0.0,false,true,"));
        assertThat(lines).anyMatch(line -> line.startsWith("R01,5.0,38.5,true,false,"));
        assertThat(result.get("warnings").toString()).contains("'E0N0' (in x and y)");
    }

    /** The trend moves the location by 0.03 scales over the record, and 1,000 values give a share to 0.016. */
    @Test
    void aPlaceWithNoGaugeIsSimulatedFromItsLaw() {
        Path file = folder.resolve("simulated.csv");
        Cli.run("simulate", "--from", fitted, "--datasets", 25, "--out", file).succeeded();

        Table table = Tables.read(file, TableFormat.AUTO);
        for (double chance : new double[] {0.1, 0.5, 0.9}) {
            long below = IntStream.range(0, table.rows())
                    .filter(row -> table.number(row, table.find("Town")) < quantile(chance))
                    .count();
            assertThat(below / 1000.0).isCloseTo(chance, within(0.05));
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Far,900,20,3 | 1 + x          | makes the scale negative at 'Far'
            New,30,20,   | 1 + zone       | line 42
            New,30,20,3  | 1 + x + slope  | slope
            New,30,20,3  | 1 + x + again  | again
            """)
    void aBadSurfaceGetsOneMessage(String place, String scale, String cause) throws IOException {
        List<String> gauges = Files.readAllLines(EXAMPLE.resolve("stations.csv"));
        String rows = IntStream.range(1, gauges.size())
                .mapToObj(j -> gauges.get(j) + "," + j % 7 + "," + gauges.get(j).split(",", -1)[1])
                .collect(Collectors.joining("\n", "station,x,y,zone,again\n", "\n" + place + ",30\n"));
        Path stations = Files.writeString(folder.resolve("stations.csv"), rows);

        Cli.run(
                        "run",
                        RUN,
                        "--out",
                        folder.resolve("out"),
                        "--set",
                        "model.stations=" + stations,
                        "--set",
                        "model.scale=" + scale)
                .refused("The option 'scale'", cause);
    }

    private static double quantile(double chance) {
        return LOCATION + SCALE * (Math.pow(-Math.log(chance), -SHAPE) - 1) / SHAPE;
    }
}
