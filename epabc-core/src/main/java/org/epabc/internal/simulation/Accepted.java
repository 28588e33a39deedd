package org.epabc.internal.simulation;

import java.util.Arrays;
import org.epabc.api.Simulations;
import org.epabc.api.SiteUpdater;

/** The running sums of one site's rejection sample. */
final class Accepted implements Simulations.Sample {
    private final int site;
    private final int group;
    private final Ball ball;
    private final double[] cavity;
    private final double[] origin;
    private final long sequence;
    private final Observations observations;
    private final double[][] sums;
    private SiteUpdater.Acceptance acceptance = SiteUpdater.Acceptance.NONE;

    Accepted(
            int site,
            int group,
            Ball ball,
            double[] cavity,
            double[] origin,
            long sequence,
            Observations observations) {
        this.site = site;
        this.group = group;
        this.ball = ball;
        this.cavity = cavity.clone();
        this.origin = origin;
        this.sequence = sequence;
        this.observations = observations;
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

    int group() {
        return group;
    }

    /** Writes what all tasks of this sample have in common. */
    void write(Packet.Writer out) {
        ball.write(out.key(sequence).count(site));
        out.numbers(origin).numbers(cavity);
    }

    /** Adds the result of a {@link RejectTask}. */
    void add(int draws, Packet.Reader in) {
        observations.invalid(in.count());
        double nearest = in.number();
        observations.distance(nearest);
        long accepted = 0;
        for (double[] sum : sums) {
            double[] more = in.numbers();
            Arrays.setAll(sum, j -> sum[j] + more[j]);
            accepted += (long) more[cavity.length];
        }
        acceptance = acceptance.plus(new SiteUpdater.Acceptance(accepted, draws, nearest));
    }
}
