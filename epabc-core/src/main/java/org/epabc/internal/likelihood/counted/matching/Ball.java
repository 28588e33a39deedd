package org.epabc.internal.likelihood.counted.matching;

import java.util.Arrays;
import org.epabc.internal.run.Norm;
import org.epabc.internal.simulation.Summaries;
import org.epabc.internal.sites.Sites;
import org.epabc.internal.tasks.Packet;

/** Which simulated summaries are accepted: those within {@code epsilon} of the observed one. */
public record Ball(double epsilon, Norm norm, boolean scaled) {
    public Ball withEpsilon(double value) {
        return new Ball(value, norm, scaled);
    }

    /** What each component of a site's summary is divided by. */
    public double[] scales(Sites data, int site) {
        double[] scales = data.scales(site).clone();
        if (!scaled) {
            Arrays.fill(scales, 1);
        }
        return scales;
    }

    /** The distance from {@code observed} to the summary at {@code offset}; NaN if that summary is invalid. */
    public double distance(double[] observed, double[] scales, double[] summaries, int offset) {
        if (observed.length == 1) {
            return Math.abs(summaries[offset] - observed[0]) / scales[0];
        }
        double total = 0;
        for (int j = 0; j < observed.length; j++) {
            double gap = (summaries[offset + j] - observed[j]) / scales[j];
            total = norm == Norm.MAXIMUM ? Math.max(total, Math.abs(gap)) : total + gap * gap;
        }
        return norm == Norm.MAXIMUM ? total : Math.sqrt(total);
    }

    /** The distance of each draw from a site's observed summary; infinite for an invalid draw. */
    public double[] distances(Sites data, int site, Summaries sample) {
        double[] observed = data.observed(site);
        double[] scales = scales(data, site);
        double[] summaries = sample.of(site);
        double[] distances = new double[sample.size()];
        for (int k = 0; k < distances.length; k++) {
            double distance = distance(observed, scales, summaries, k * observed.length);
            distances[k] = Double.isNaN(distance) ? Double.POSITIVE_INFINITY : distance;
        }
        return distances;
    }

    /** The sum over sites of the log volume of the ball, in the summaries' own units. */
    public double logVolume(Sites data) {
        double total = 0;
        for (int site = 0; site < data.simulated() && epsilon > 0; site++) {
            double[] scales = scales(data, site);
            total += norm.logVolume(scales.length, epsilon)
                    + Arrays.stream(scales).map(Math::log).sum();
        }
        return total;
    }

    public void write(Packet.Writer out) {
        out.number(epsilon).count(norm == Norm.MAXIMUM ? 1 : 0).count(scaled ? 1 : 0);
    }

    public static Ball read(Packet.Reader in) {
        return new Ball(in.number(), in.count() == 1 ? Norm.MAXIMUM : Norm.EUCLIDEAN, in.count() == 1);
    }
}
