package org.epabc.extremes.internal.data;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** Finds stations that lie several times as far from the middle of the network as any of the rest, as wrong coordinates do. */
final class RemoteStations {
    private static final double TIMES_AS_FAR = 3;

    /** A few stations may be spread very unevenly by chance, so the ratio grows by this over their number squared. */
    private static final double SMALL_NETWORK = 150;

    private RemoteStations() {}

    static List<String> in(Maxima maxima) {
        double[] fromMiddle = Arrays.stream(maxima.network().distances())
                .min(Comparator.comparingDouble(row -> Arrays.stream(row).sum()))
                .orElseThrow();
        double[] rising = Arrays.stream(fromMiddle).sorted().toArray();
        int size = rising.length;
        double ratio = TIMES_AS_FAR + SMALL_NETWORK / size / size;
        // More than a quarter of the stations are a second region, and no slip.
        int firstRemote = IntStream.range(Math.max(3, size - size / 4), size)
                .filter(rank -> rising[rank] > ratio * rising[rank - 1])
                .findFirst()
                .orElse(size);
        double reach = rising[firstRemote - 1];
        return IntStream.range(0, size)
                .filter(j -> fromMiddle[j] > reach)
                .mapToObj(j -> {
                    Maxima.Series station = maxima.series().get(j);
                    double[] place = maxima.sheet().stations().place(station.station());
                    return String.format(
                            Locale.ROOT,
                            "'%s' at (%s, %s), %.0f times as far from their middle as any of them",
                            station.name(),
                            place[0],
                            place[1],
                            fromMiddle[j] / reach);
                })
                .toList();
    }
}
