package org.epabc.extremes;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epabc.api.Model;
import org.epabc.api.Options;
import org.epabc.api.Simulator;
import org.epabc.api.Table;
import org.epabc.extremes.internal.data.Maxima;
import org.epabc.extremes.internal.data.Sheet;
import org.epabc.extremes.internal.data.Stations;
import org.epabc.extremes.internal.data.Surfaces;
import org.epabc.extremes.internal.kernel.KernelChoice;
import org.epabc.extremes.internal.margins.Gev;
import org.epabc.extremes.internal.margins.Margins;
import org.epabc.extremes.internal.process.BrownResnick;
import org.epabc.extremes.internal.surface.Formulas;
import org.epabc.extremes.internal.surface.SurfaceLevels;

/**
 * A made-up network on a square of side 80, with Brown-Resnick rainfall. The last row of its stations, {@code NEW}, has no
 * data.
 *
 * @param ungauged the true law there
 */
public record Region(Table stations, Table data, Gev ungauged) {
    public static final double SMOOTHNESS = 0.8;
    public static final double RANGE = 25;
    public static final Map<String, Object> SURFACES = Map.of("location", "1 + x + y + height", "scale", "1 + height");

    /** The unit Frechet value of a 100-year level. */
    public static final double CENTURY = -1 / Math.log(0.99);

    public static Region of(int gauges, int years, long seed) {
        return of(gauges, years, 0, seed);
    }

    /** Each place's law lies off the surfaces by a factor whose log has the sd {@code scatter}. */
    public static Region of(int gauges, int years, double scatter, long seed) {
        RandomGenerator random = Fixtures.random(seed);
        List<String> lines = new ArrayList<>(List.of("station,x,y,height"));
        List<Gev> laws = new ArrayList<>();
        for (int j = 0; j <= gauges; j++) {
            double x = random.nextDouble(80);
            double y = random.nextDouble(80);
            int height = random.nextInt(300, 1300);
            lines.add((j < gauges ? "S" + j : "NEW") + "," + x + "," + y + "," + height);
            double factor = StrictMath.exp(scatter * random.nextGaussian());
            laws.add(
                    new Gev(factor * (24 + 0.05 * x - 0.08 * y + 0.008 * height), factor * (8 + 0.002 * height), 0.15));
        }
        Table stations = Fixtures.table("stations.csv", lines.toArray(String[]::new));
        Table frechet = Fixtures.model("brown-resnick", stations, "frechet")
                .simulate(new double[] {SMOOTHNESS, RANGE}, years, null, random)
                .orElseThrow();
        double[][] rows = new double[years][1 + gauges];
        for (int year = 0; year < years; year++) {
            rows[year][0] = 1961 + year;
            for (int j = 0; j < gauges; j++) {
                rows[year][1 + j] = laws.get(j).fromFrechet(frechet.number(year, 1 + j));
            }
        }
        List<String> columns = Stream.concat(
                        Stream.of("year"), IntStream.range(0, gauges).mapToObj(j -> "S" + j))
                .toList();
        return new Region(stations, Table.ofRows(columns, rows), laws.get(gauges));
    }

    /** The data under {@link #SURFACES}. */
    public Maxima maxima() {
        return Maxima.read(
                Sheet.of(data, new Stations(stations), Optional.empty()),
                Margins.GEV,
                Formulas.of(Options.of(SURFACES), Margins.GEV).map(Surfaces::new));
    }

    /** Their return levels, if the dependence was found to be {@code theta}. */
    public SurfaceLevels levels(double[] theta, double coverage, long seed) {
        Maxima maxima = maxima();
        Simulator simulator = new BrownResnick()
                .simulator(maxima.network(), KernelChoice.current().kernel());
        RandomGenerator random = Fixtures.random(-seed);
        return new SurfaceLevels(
                maxima.surfaces().orElseThrow(),
                () -> Fixtures.fields(simulator, theta, data.rows(), random.nextLong()),
                coverage);
    }

    /** A model of these stations, with GEV margins unless the options say otherwise. */
    public Model model(String name, Map<String, Object> options) {
        Map<String, Object> all = new HashMap<>(
                Map.of("stations", stations, "margins", "gev", "simulator", "fast", "return-periods", List.of("100")));
        all.putAll(options);
        return new ExtremesPlugin()
                .models().stream()
                        .filter(provider -> provider.name().equals(name))
                        .findFirst()
                        .orElseThrow()
                        .create(Options.of(all));
    }
}
