package org.epabc.bench.experiments;

import java.util.Locale;
import org.epabc.result.Diagnostics;
import org.epabc.result.Result;

/**
 * What the figures need of one fit. Moments are those of {@code (log nu, log c)}.
 *
 * @param path after each block, the passes made so far and the two means
 */
record Run(
        String scheduler,
        double epsilon,
        double accuracy,
        long seed,
        String status,
        int passes,
        long simulations,
        double[] mean,
        double[][] covariance,
        double[] monteCarloError,
        double[][] path) {
    static final String SEQUENTIAL = "sequential";
    static final String BLOCK_PARALLEL = "block-parallel";

    static Run of(String scheduler, double accuracy, long seed, Result result) {
        Diagnostics diagnostics = result.diagnostics();
        double sites = diagnostics.sites().size();
        return new Run(
                scheduler,
                result.epsilon(),
                accuracy,
                seed,
                result.status().name().toLowerCase(Locale.ROOT),
                result.passes(),
                result.simulations(),
                result.posterior().mean(),
                result.posterior().covariance(),
                result.posterior().monteCarloError(),
                diagnostics.trace().stream()
                        .map(step -> new double[] {(double) step.updates() / sites, step.mean()[0], step.mean()[1]})
                        .toArray(double[][]::new));
    }

    double sd(int j) {
        return Math.sqrt(covariance[j][j]);
    }

    double correlation() {
        return covariance[0][1] / (sd(0) * sd(1));
    }

    /** The number of passes after which both means stay within {@code sds} posterior sds of their final values. */
    double passesToSettle(double sds) {
        int step = path.length - 1;
        while (step > 0 && isNear(path[step - 1], sds)) {
            step--;
        }
        return path[step][0];
    }

    private boolean isNear(double[] step, double sds) {
        return Math.abs(step[1] - mean[0]) <= sds * sd(0) && Math.abs(step[2] - mean[1]) <= sds * sd(1);
    }
}
