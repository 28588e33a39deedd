package org.epabc.internal.likelihood.counted;

import java.util.Arrays;
import org.epabc.api.Simulations;
import org.epabc.api.SiteUpdater;
import org.epabc.internal.likelihood.counted.matching.Ball;
import org.epabc.internal.tasks.Packet;

/** The running sums of one site's rejection sample. */
final class Accepted implements Simulations.Sample {
    private final int site;
    private final int simulator;
    private final Ball ball;
    private final double[] cavity;
    private final double[] origin;
    private final long sequence;
    private final Counter counter;
    private final double[][] sums;
    private SiteUpdater.Acceptance acceptance = SiteUpdater.Acceptance.NONE;

    Accepted(int site, int simulator, Ball ball, double[] cavity, double[] origin, long sequence, Counter counter) {
        this.site = site;
        this.simulator = simulator;
        this.ball = ball;
        this.cavity = cavity.clone();
        this.origin = origin;
        this.sequence = sequence;
        this.counter = counter;
        sums = new double[SiteUpdater.REPLICATES][cavity.length + 1];
    }

    @Override
    public double[][] sums() {
        return sums;
    }

    @Override
    public SiteUpdater.Acceptance acceptance() {
        return acceptance;
    }

    int simulator() {
        return simulator;
    }

    /** Writes what all tasks of this sample have in common. */
    void write(Packet.Writer out) {
        ball.write(out.key(sequence).count(site));
        out.numbers(origin).numbers(cavity);
    }

    /** Adds the result of a {@link RejectTask}. */
    void add(int draws, Packet.Reader in) {
        counter.invalidDraws().add(in.count());
        double nearest = in.number();
        counter.saw(nearest);
        long accepted = 0;
        for (double[] sum : sums) {
            double[] more = in.numbers();
            Arrays.setAll(sum, j -> sum[j] + more[j]);
            accepted += (long) more[cavity.length];
        }
        acceptance = acceptance.plus(new SiteUpdater.Acceptance(accepted, draws, nearest));
    }
}
