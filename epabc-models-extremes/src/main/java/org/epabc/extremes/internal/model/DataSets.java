package org.epabc.extremes.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epabc.api.InputException;
import org.epabc.api.Simulator;
import org.epabc.api.Table;
import org.epabc.extremes.internal.data.Imitation;
import org.epabc.extremes.internal.data.Maxima;
import org.epabc.extremes.internal.data.Stations;
import org.epabc.extremes.internal.kernel.Kernel;
import org.epabc.extremes.internal.margins.Gev;
import org.epabc.extremes.internal.network.Network;
import org.epabc.extremes.internal.process.MaxStableProcess;
import org.jspecify.annotations.Nullable;

/** Draws whole tables from a process. Not thread-safe. */
final class DataSets {
    private static final int MOST_VALUES = 10_000_000;

    private record Prepared(Network network, double[] theta, Simulator.Sampler sampler) {}

    private final MaxStableProcess process;
    private final Kernel kernel;

    /** An adjustment asks for many tables at one parameter value, whose set-up costs the cube of the stations. */
    private @Nullable Prepared last;

    DataSets(MaxStableProcess process, Kernel kernel) {
        this.process = process;
        this.kernel = kernel;
    }

    /** A wide table of every station, each with the same law. */
    Table everywhere(Stations stations, Gev law, double[] theta, int years, RandomGenerator random) {
        int size = stations.count();
        double[] fields = fields(stations.network(IntStream.range(0, size).toArray()), theta, years, random);
        double[][] rows = new double[years][1 + size];
        for (int year = 0; year < years; year++) {
            rows[year][0] = year + 1;
            for (int j = 0; j < size; j++) {
                rows[year][1 + j] = law.fromFrechet(fields[year * size + j]);
            }
        }
        Stream<String> names = IntStream.range(0, size).mapToObj(stations::name);
        return Table.ofRows(Stream.concat(Stream.of("year"), names).toList(), rows);
    }

    /** A table with the shape, the gaps and the margins of another, and with these places that it lacks. */
    Table like(Maxima maxima, int[] ungauged, double[] theta, RandomGenerator random) {
        Stations stations = maxima.sheet().stations();
        List<Maxima.Series> series = maxima.series();
        if (series.size() + ungauged.length > Stations.LIMIT) {
            throw new InputException(stations.source() + " has " + stations.count() + " places, and at most "
                    + Stations.LIMIT + " can be simulated together. Give a table of stations with a coarser grid.");
        }
        List<Integer> drawn =
                new ArrayList<>(series.stream().map(Maxima.Series::station).toList());
        int[] slots = slots(stations, ungauged, drawn);
        Network network =
                stations.network(drawn.stream().mapToInt(Integer::intValue).toArray());
        double[] fields = fields(network, theta, maxima.years().size(), random);
        Imitation imitation = new Imitation(maxima);
        IntStream.range(0, series.size())
                .forEach(j -> imitation.replace(series.get(j), year -> fields[year * network.size() + j]));
        IntStream.range(0, ungauged.length)
                .forEach(k -> imitation.add(ungauged[k], year -> fields[year * network.size() + slots[k]]));
        return imitation.table();
    }

    /** Adds places to those drawn, and gives the position of each. A grid's node may fall on a gauge, and then shares its field. */
    private static int[] slots(Stations stations, int[] places, List<Integer> drawn) {
        List<double[]> taken =
                new ArrayList<>(drawn.stream().map(stations::place).toList());
        int[] slots = new int[places.length];
        for (int k = 0; k < places.length; k++) {
            double[] place = stations.place(places[k]);
            slots[k] = IntStream.range(0, taken.size())
                    .filter(j -> stations.distance(taken.get(j), place) == 0)
                    .findFirst()
                    .orElse(taken.size());
            if (slots[k] == taken.size()) {
                taken.add(place);
                drawn.add(places[k]);
            }
        }
        return slots;
    }

    private double[] fields(Network network, double[] theta, int years, RandomGenerator random) {
        if (!process.accepts(theta)) {
            throw new InputException("The parameters must lie in their ranges, "
                    + process.parameters().stream()
                            .map(p -> p.name() + " in " + p.range())
                            .collect(Collectors.joining(" and "))
                    + ", and are " + Arrays.toString(theta) + ".");
        }
        if ((long) years * network.size() > MOST_VALUES) {
            throw new InputException(years + " years at " + network.size() + " stations are more than the "
                    + MOST_VALUES + " values that one simulated table may hold. Ask for fewer years.");
        }
        if (last == null || !last.network().equals(network) || !Arrays.equals(last.theta(), theta)) {
            last = new Prepared(
                    network, theta.clone(), process.simulator(network, kernel).at(theta));
        }
        double[] fields = new double[years * network.size()];
        last.sampler().draw(random, years, fields, 0);
        return fields;
    }
}
