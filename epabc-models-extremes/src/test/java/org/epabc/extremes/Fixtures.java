package org.epabc.extremes;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epabc.api.Layout;
import org.epabc.api.Model;
import org.epabc.api.Options;
import org.epabc.api.Simulator;
import org.epabc.api.SummaryStatistic;
import org.epabc.api.Table;
import org.epabc.api.Warning;
import org.epabc.extremes.internal.data.Stations;
import org.epabc.extremes.internal.kernel.Kernel;
import org.epabc.extremes.internal.network.CorrelationFamily;
import org.epabc.extremes.internal.network.Network;
import org.epabc.extremes.internal.process.Schlather;
import org.epabc.extremes.internal.summary.BinnedMadogram;
import org.epabc.extremes.internal.summary.Madogram;
import org.jspecify.annotations.Nullable;

/** Networks, tables and models for the tests. */
public final class Fixtures {
    private Fixtures() {}

    /** A generator whose exponential and normal draws are the same on every JDK. */
    public static RandomGenerator random(long seed) {
        SplittableRandom bits = new SplittableRandom(seed);
        return new RandomGenerator() {
            @Override
            public long nextLong() {
                return bits.nextLong();
            }

            @Override
            public double nextExponential() {
                return -StrictMath.log(1 - nextDouble());
            }

            @Override
            public double nextGaussian() {
                return Math.sqrt(2 * nextExponential()) * StrictMath.cos(2 * Math.PI * nextDouble());
            }
        };
    }

    /** A table from lines of comma-separated cells. */
    public static Table table(String source, String... lines) {
        List<List<String>> rows =
                Arrays.stream(lines).map(line -> List.of(line.split(",", -1))).toList();
        return Table.ofText(
                source,
                rows.get(0),
                rows.subList(1, rows.size()),
                IntStream.rangeClosed(2, lines.length).toArray());
    }

    /** Stations S0, S1, ... scattered over a square of side 80. */
    public static Table stations(int count) {
        RandomGenerator random = random(count);
        Stream<String> rows = IntStream.range(0, count)
                .mapToObj(j -> "S" + j + "," + 80 * random.nextDouble() + "," + 80 * random.nextDouble());
        return table(
                "stations.csv", Stream.concat(Stream.of("station,x,y"), rows).toArray(String[]::new));
    }

    public static Network network(int count) {
        return new Stations(stations(count)).network(IntStream.range(0, count).toArray());
    }

    public static Model model(String name, Table stations, String margins) {
        return new ExtremesPlugin()
                .models().stream()
                        .filter(provider -> provider.name().equals(name))
                        .findFirst()
                        .orElseThrow()
                        .create(Options.of(Map.of(
                                "stations",
                                stations,
                                "margins",
                                margins,
                                "simulator",
                                "fast",
                                "return-periods",
                                List.of("10"))));
    }

    public static Simulator schlather(Network network, boolean exact, Kernel kernel) {
        return new Schlather(CorrelationFamily.MATERN, exact).simulator(network, kernel);
    }

    public static double[] fields(Simulator simulator, double smoothness, double range, int count, long seed) {
        return fields(simulator, new double[] {smoothness, range}, count, seed);
    }

    public static double[] fields(Simulator simulator, double[] theta, int count, long seed) {
        double[] fields = new double[count * simulator.length()];
        simulator.simulate(new double[][] {theta}, count, random(seed), fields);
        return fields;
    }

    public static double[] summaries(SummaryStatistic summary, double[] fields, int stations) {
        double[] summaries = new double[summary.dimension() * (fields.length / stations)];
        summary.summarise(fields, fields.length / stations, summaries);
        return summaries;
    }

    public static SummaryStatistic madogram(Network network, Kernel kernel) {
        return new Madogram.Factory(kernel)
                .create(Layout.of(new double[network.size()]).withDistances(network.distances()));
    }

    public static SummaryStatistic binnedMadogram(Network network, Kernel kernel) {
        return new BinnedMadogram.Factory(kernel)
                .create(Layout.of(new double[network.size()]).withDistances(network.distances()));
    }

    /** The table with the cells for which {@code edit} returns a text replaced by it. */
    public static Table edited(Table table, CellEdit edit) {
        List<List<String>> rows = IntStream.range(0, table.rows())
                .mapToObj(row -> IntStream.range(0, table.columns().size())
                        .mapToObj(column -> Objects.requireNonNullElse(
                                edit.at(row, table.columns().get(column)), table.text(row, column)))
                        .toList())
                .toList();
        return Table.ofText(
                "data.csv",
                table.columns(),
                rows,
                IntStream.range(2, rows.size() + 2).toArray());
    }

    public interface CellEdit {
        @Nullable
        String at(int row, String column);
    }

    /** Keeps what a model tells. */
    public static final class Told implements Model.Context {
        public final Map<String, Warning> warnings = new LinkedHashMap<>();
        public final Map<String, Object> notes = new LinkedHashMap<>();
        private final RandomGenerator random = Fixtures.random(7);

        @Override
        public RandomGenerator random() {
            return random;
        }

        @Override
        public void warn(Warning warning) {
            warnings.put(warning.code(), warning);
        }

        @Override
        public void note(String key, Object value) {
            notes.put(key, value);
        }
    }
}
