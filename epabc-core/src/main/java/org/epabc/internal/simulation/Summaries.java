package org.epabc.internal.simulation;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.epabc.api.SummaryStatistic;
import org.epabc.internal.sites.Sites;
import org.epabc.internal.tasks.Packet;

/** Simulated summaries for some sites of one simulator: {@code draws} at each point, point by point. */
public final class Summaries {
    private final Sites data;
    private final int[] sites;
    private final double[][] points;
    private final double[] origin;
    private final int draws;
    private final InvalidDraws invalidDraws;
    private final int[] representatives;
    private final Map<SummaryStatistic, double[]> values = new LinkedHashMap<>();

    Summaries(Sites data, int[] sites, double[][] points, double[] origin, int draws, InvalidDraws invalidDraws) {
        this.data = data;
        this.sites = sites;
        this.points = points;
        this.origin = origin;
        this.draws = draws;
        this.invalidDraws = invalidDraws;
        IntStream.Builder firsts = IntStream.builder();
        for (int site : sites) {
            SummaryStatistic summary = data.summary(site);
            if (!values.containsKey(summary)) {
                values.put(summary, new double[size() * summary.dimension()]);
                firsts.add(site);
            }
        }
        representatives = firsts.build().toArray();
    }

    public int[] sites() {
        return sites;
    }

    /** The number of draws in all. */
    public int size() {
        return points.length * draws;
    }

    /** A site's summaries, one after another. Those of invalid draws are NaN. Sites with one summary share the array. */
    public double[] of(int site) {
        return Objects.requireNonNull(values.get(data.summary(site)));
    }

    int simulator() {
        return data.simulatorOf(sites[0]);
    }

    int draws() {
        return draws;
    }

    double[][] points() {
        return points;
    }

    double[] origin() {
        return origin;
    }

    /** One site for each distinct summary. */
    int[] representatives() {
        return representatives;
    }

    /** Adds the result of a {@link SummaryTask}. */
    void add(int from, int to, Packet.Reader in) {
        for (int m = from; m < to; m++) {
            invalidDraws.add(draws, in.count());
            for (double[] all : values.values()) {
                double[] some = in.numbers();
                System.arraycopy(some, 0, all, m * some.length, some.length);
            }
        }
    }
}
