package org.epabc.internal.correction;

import java.util.Arrays;
import org.apache.commons.math3.stat.StatUtils;
import org.epabc.internal.numerics.Spread;

/** The evidence by Meng and Wong's bridge sampling, between draws of a proposal and draws of the posterior. */
record Bridge(double logEvidence, double error) {

    /** Each array has, at the draws of one law, the log of the unnormalised posterior over the proposal. */
    static Bridge of(double[] ofProposal, double[] ofPosterior, double effectiveSize) {
        double low = Math.min(Spread.quantile(ofProposal, 0.5), Spread.quantile(ofPosterior, 0)) - 20;
        double high = Math.max(Spread.quantile(ofProposal, 1), Spread.quantile(ofPosterior, 1)) + 20;
        for (int step = 0; step < 60; step++) {
            double middle = (low + high) / 2;
            boolean above =
                    StatUtils.mean(terms(ofProposal, middle, 1)) > StatUtils.mean(terms(ofPosterior, middle, -1));
            low = above ? middle : low;
            high = above ? high : middle;
        }
        double[] first = terms(ofProposal, low, 1);
        double[] second = terms(ofPosterior, low, -1);
        double overlap = StatUtils.mean(first);
        double error = Math.sqrt(StatUtils.variance(first) / first.length + StatUtils.variance(second) / effectiveSize)
                / overlap;
        // Where the two samples do not meet, the answer may lie anywhere in the gap between them.
        double gap = Spread.quantile(ofPosterior, 0) - Spread.quantile(ofProposal, 1);
        return new Bridge(low, gap > 0 ? Math.max(1, gap / 2) : error);
    }

    private static double[] terms(double[] logs, double level, int sign) {
        return Arrays.stream(logs)
                .map(log -> 1 / (1 + Math.exp(sign * (level - log))))
                .toArray();
    }
}
