package org.epabc.internal.likelihood.counted.matching;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.epabc.internal.run.Norm;
import org.epabc.internal.simulation.Summaries;
import org.epabc.internal.sites.Sites;
import org.epabc.internal.tasks.Packet;

/** Which simulated summaries are accepted: those within {@code epsilon} of the observed one. */
public record Ball(double epsilon, Norm norm, boolean scaled, Axes axes) {
    /** The bits of the flags in a task. */
    private static final int SCALED = 1;

    private static final int HAS_AXES = 2;

    public Ball(double epsilon, Norm norm, boolean scaled) {
        this(epsilon, norm, scaled, Axes.NONE);
    }

    public Ball withEpsilon(double value) {
        return new Ball(value, norm, scaled, axes);
    }

    public Ball withScaling() {
        return new Ball(epsilon, norm, true, axes);
    }

    public Ball withAxes(Axes value) {
        return new Ball(epsilon, norm, scaled, value);
    }

    /** The ball in which an atom is a value like any other, so that no valid draw is infinitely far. */
    public Ball withoutAtoms() {
        return withAxes(axes.withoutAtoms());
    }

    public boolean hasAtoms() {
        return axes.hasAtoms();
    }

    /** The components of an observed summary that are matched within epsilon. The others are atoms. */
    public int[] inexact(double[] observed) {
        return IntStream.range(0, observed.length)
                .filter(j -> observed.length != axes.length() || axes.atom(j, observed[j]) == 0)
                .toArray();
    }

    /** What each component of a site's summary is divided by. */
    public double[] scales(Sites data, int site) {
        if (data.observed(site).length == axes.length()) {
            return axes.scales();
        }
        double[] scales = data.scales(site).clone();
        if (!scaled) {
            Arrays.fill(scales, 1);
        }
        return scales;
    }

    /** The distance from {@code observed} to the summary at {@code offset}; NaN if that summary is invalid. */
    public double distance(double[] observed, double[] scales, double[] summaries, int offset) {
        if (observed.length == axes.length() && axes.pattern(observed, 0) != axes.pattern(summaries, offset)) {
            return Double.isNaN(summaries[offset]) ? Double.NaN : Double.POSITIVE_INFINITY;
        }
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
            int[] inexact = inexact(data.observed(site));
            total += norm.logVolume(inexact.length, epsilon)
                    + Arrays.stream(inexact)
                            .mapToDouble(j -> Math.log(scales[j]))
                            .sum();
        }
        return total;
    }

    public void write(Packet.Writer out) {
        boolean hasAxes = axes.length() > 0;
        out.number(epsilon).count(norm == Norm.MAXIMUM ? 1 : 0).count((scaled ? SCALED : 0) | (hasAxes ? HAS_AXES : 0));
        if (hasAxes) {
            axes.write(out);
        }
    }

    public static Ball read(Packet.Reader in) {
        double epsilon = in.number();
        Norm norm = in.count() == 1 ? Norm.MAXIMUM : Norm.EUCLIDEAN;
        int flags = in.count();
        return new Ball(epsilon, norm, (flags & SCALED) != 0, (flags & HAS_AXES) != 0 ? Axes.read(in) : Axes.NONE);
    }
}
