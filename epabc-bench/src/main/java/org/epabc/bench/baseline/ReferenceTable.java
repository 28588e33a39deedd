package org.epabc.bench.baseline;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.epabc.bench.harness.CpuClock;
import org.epabc.internal.random.Streams;

/**
 * Independent draws from the prior, each with the summary of one simulated data set less the observed summary. Disjoint
 * stretches of it are independent runs of standard ABC.
 *
 * @param pilot summaries simulated at the known posterior mean, which tell how the summary varies where it matters
 * @param seconds the CPU time of the draws and their summaries alone
 */
record ReferenceTable(double[][] thetas, double[][] offsets, double[][] pilot, double seconds) {
    private static final int PILOT = 1000;

    static ReferenceTable simulate(WholeData model, GlobalSummary summary, Answer known, int size) {
        RandomGenerator random = Streams.open(Streams.key(1, summary.name()));
        // The pilot also warms up the compiler.
        double[][] pilot = new double[PILOT][];
        Arrays.setAll(pilot, m -> summary.of(model.simulate(known.mean(), random)));
        double[] observed = summary.of(model.observed());
        double[][] thetas = new double[size][];
        double[][] offsets = new double[size][];
        CpuClock clock = new CpuClock();
        for (int m = 0; m < size; m++) {
            thetas[m] = model.drawPrior(random);
            offsets[m] = summary.of(model.simulate(thetas[m], random));
            for (int j = 0; j < observed.length; j++) {
                offsets[m][j] -= observed[j];
            }
        }
        return new ReferenceTable(thetas, offsets, pilot, clock.seconds());
    }

    int size() {
        return thetas.length;
    }
}
