package org.epabc.internal.simulation;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.epabc.api.SummaryStatistic;

/** Simulated summaries for some sites of one group: {@code draws} at each point, point by point. */
public final class Summaries {
    private final Likelihood likelihood;
    private final int[] sites;
    private final double[][] points;
    private final double[] origin;
    private final int draws;
    private final Observations observations;
    private final int[] representatives;
    private final Map<SummaryStatistic, double[]> values = new LinkedHashMap<>();

    Summaries(
            Likelihood likelihood,
            int[] sites,
            double[][] points,
            double[] origin,
            int draws,
            Observations observations) {
        this.likelihood = likelihood;
        this.sites = sites;
        this.points = points;
        this.origin = origin;
        this.draws = draws;
        this.observations = observations;
        IntStream.Builder firsts = IntStream.builder();
        for (int site : sites) {
            SummaryStatistic summary = likelihood.summary(site);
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
        return Objects.requireNonNull(values.get(likelihood.summary(site)));
    }

    /** The distance of each draw from a site's observed summary; infinite for an invalid draw. */
    public double[] distances(int site, Ball ball) {
        double[] observed = likelihood.observed(site);
        double[] scales = ball.scales(likelihood, site);
        double[] summaries = of(site);
        double[] distances = new double[size()];
        for (int k = 0; k < distances.length; k++) {
            double distance = ball.distance(observed, scales, summaries, k * observed.length);
            distances[k] = Double.isNaN(distance) ? Double.POSITIVE_INFINITY : distance;
        }
        return distances;
    }

    int group() {
        return likelihood.groupOf(sites[0]);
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
            observations.point(draws, in.count());
            for (double[] all : values.values()) {
                double[] some = in.numbers();
                System.arraycopy(some, 0, all, m * some.length, some.length);
            }
        }
    }
}
