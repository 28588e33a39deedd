package org.epabc.internal.checks;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.epabc.api.SiteUpdater;
import org.epabc.internal.numerics.Spread;
import org.epabc.internal.simulation.Summaries;
import org.epabc.internal.simulation.SummarySampler;
import org.epabc.internal.sites.Sites;
import org.epabc.result.Diagnostics;

/**
 * Posterior predictive checks: where each site's observed summary falls among simulated ones.
 *
 * @param shares for each site and component, the share of draws below the observed value; empty if none were made
 * @param spreads for each site and component, the spread of the draws; empty if none were made
 * @param failures the share of the draws that were invalid; NaN if none were made
 */
public record Predictive(double[][] shares, int draws, double[][] spreads, double failures) {
    private static final int MOST_DRAWS = 4096;
    private static final int FEWEST_DRAWS = 64;
    private static final int MOST_POINTS = 256;

    /** The share of a run's simulations that the check may add. */
    private static final double COST = 0.02;

    /** {@code posterior} turns points of the unit cube into draws of the parameters, measured from {@code origin}. */
    public static Predictive of(SummarySampler sampler, UnaryOperator<double[][]> posterior, double[] origin) {
        Sites data = sampler.sites();
        double affordable = COST * (double) sampler.runner().budget().used() / Math.max(1, data.simulators());
        int draws = Integer.highestOneBit((int) Math.max(FEWEST_DRAWS, Math.min(MOST_DRAWS, affordable)));
        double[][] points = posterior.apply(sampler.keys().unitPoints(Math.min(draws, MOST_POINTS)));
        int[] all = IntStream.range(0, data.simulated()).toArray();
        Map<Integer, double[]> bySite = new LinkedHashMap<>();
        long invalid = sampler.invalidDraws().count();
        for (Summaries group : sampler.at(all, points, origin, draws / points.length)) {
            Arrays.stream(group.sites()).forEach(site -> bySite.put(site, group.of(site)));
        }
        return of(
                data, bySite, draws, (sampler.invalidDraws().count() - invalid) / ((double) draws * data.simulators()));
    }

    /** From a learned law, which needs no draws. */
    public static Predictive ofShares(double[][] shares) {
        return new Predictive(shares, 1 << 20, new double[shares.length][0], Double.NaN);
    }

    /** {@code seen} gives the counts behind each site's last update. */
    public List<Diagnostics.Site> sites(Sites data, IntFunction<SiteUpdater.Acceptance> seen) {
        return IntStream.range(0, data.simulated())
                .mapToObj(site -> {
                    SiteUpdater.Acceptance own = seen.apply(site);
                    return new Diagnostics.Site(
                            data.label(site),
                            own.accepted(),
                            own.simulated(),
                            own.nearest(),
                            shares[site],
                            pValue(site));
                })
                .toList();
    }

    private static Predictive of(Sites data, Map<Integer, double[]> bySite, int draws, double failures) {
        double[][] shares = new double[data.simulated()][0];
        double[][] spreads = new double[shares.length][0];
        double[] last = null;
        double[][] columns = new double[0][];
        double[] spread = new double[0];
        for (Map.Entry<Integer, double[]> entry : bySite.entrySet()) {
            int site = entry.getKey();
            double[] observed = data.observed(site);
            if (entry.getValue() != last) {
                last = entry.getValue();
                columns = sortedColumns(last, observed.length);
                spread = Arrays.stream(columns)
                        .filter(column -> column.length > 0)
                        .mapToDouble(Spread::of)
                        .toArray();
            }
            spreads[site] = spread;
            shares[site] = new double[columns[0].length == 0 ? 0 : observed.length];
            for (int j = 0; j < shares[site].length; j++) {
                shares[site][j] = (below(columns[j], observed[j]) + below(columns[j], Math.nextUp(observed[j])))
                        / (2.0 * columns[j].length);
            }
        }
        boolean none = Arrays.stream(spreads).allMatch(each -> each.length == 0);
        return new Predictive(shares, draws, spreads, none ? Double.NaN : failures);
    }

    /** The two-sided tail probability of a site's most extreme component, allowing for their number. */
    public double pValue(int site) {
        double tail = Arrays.stream(shares[site])
                .map(share -> Math.min(share, 1 - share))
                .min()
                .orElse(Double.NaN);
        return Math.min(1, 2 * Math.max(tail, 0.5 / draws) * shares[site].length);
    }

    private static double[][] sortedColumns(double[] summaries, int dimension) {
        return IntStream.range(0, dimension)
                .mapToObj(j -> IntStream.range(0, summaries.length / dimension)
                        .mapToDouble(k -> summaries[k * dimension + j])
                        .filter(Double::isFinite)
                        .sorted()
                        .toArray())
                .toArray(double[][]::new);
    }

    private static int below(double[] sorted, double value) {
        int low = 0;
        for (int high = sorted.length; low < high; ) {
            int middle = (low + high) >>> 1;
            if (sorted[middle] < value) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }
}
