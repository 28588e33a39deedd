package org.epabc.internal.fit;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.epabc.internal.engine.Outcome;
import org.epabc.internal.simulation.Dispatcher;
import org.epabc.internal.simulation.Likelihood;
import org.epabc.internal.simulation.Spread;
import org.epabc.internal.simulation.Summaries;

/**
 * Posterior predictive checks: where each site's observed summary falls among simulated ones.
 *
 * @param shares for each site and component, the share of draws below the observed value; empty if none were made
 * @param spread the spread of the widest component of the simulated summaries at a typical site, or NaN
 * @param anyInvalid whether a draw was invalid, or none was made
 */
record Predictive(double[][] shares, int draws, double spread, boolean anyInvalid) {
    private static final int MOST_DRAWS = 4096;
    private static final int FEWEST_DRAWS = 64;
    private static final int MOST_POINTS = 256;

    /** The share of a run's simulations that the check may add. */
    private static final double COST = 0.02;

    static Predictive of(Dispatcher dispatcher, Outcome outcome) {
        Likelihood likelihood = dispatcher.likelihood();
        double affordable = COST * (double) dispatcher.budget().used() / Math.max(1, likelihood.simulators());
        int draws = Integer.highestOneBit((int) Math.max(FEWEST_DRAWS, Math.min(MOST_DRAWS, affordable)));
        double[][] points = outcome.q().draw(dispatcher.unitPoints(Math.min(draws, MOST_POINTS)));
        double[][] shares = new double[likelihood.sites()][0];
        DoubleStream.Builder spreads = DoubleStream.builder();
        long invalid = dispatcher.observations().invalid();
        int[] all = IntStream.range(0, shares.length).toArray();
        for (Summaries group : dispatcher.summaries(all, points, outcome.q().origin(), draws / points.length)) {
            double[] last = null;
            double[][] columns = new double[0][];
            for (int site : group.sites()) {
                double[] observed = likelihood.observed(site);
                if (group.of(site) != last) {
                    last = group.of(site);
                    columns = sortedColumns(last, observed.length);
                    if (columns[0].length > 0) {
                        spreads.add(widest(columns, outcome.ball().scales(likelihood, site)));
                    }
                }
                shares[site] = new double[columns[0].length == 0 ? 0 : observed.length];
                for (int j = 0; j < shares[site].length; j++) {
                    shares[site][j] = (below(columns[j], observed[j]) + below(columns[j], Math.nextUp(observed[j])))
                            / (2.0 * columns[j].length);
                }
            }
        }
        double[] widths = spreads.build().toArray();
        return new Predictive(
                shares,
                draws,
                widths.length == 0 ? Double.NaN : Spread.median(widths),
                widths.length == 0 || dispatcher.observations().invalid() > invalid);
    }

    /** The two-sided tail probability of a site's most extreme component, allowing for their number. */
    double pValue(int site) {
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

    private static double widest(double[][] columns, double[] scales) {
        return IntStream.range(0, scales.length)
                .mapToDouble(j -> Spread.of(columns[j]) / scales[j])
                .max()
                .orElseThrow();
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
