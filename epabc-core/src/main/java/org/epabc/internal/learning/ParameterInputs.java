package org.epabc.internal.learning;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.epabc.api.Range;

/**
 * What an emulator is told about theta: each parameter that varies on the unbounded scale of its range, and a bounded one in
 * natural units too. A likelihood is often smooth on one of those scales and flat or steep on the other.
 *
 * @param varying the places in theta of the parameters that vary
 * @param ranges one for each of those
 * @param constants a theta with the values of the others
 */
public record ParameterInputs(int[] varying, Range[] ranges, double[] constants) {
    private static final double FARTHEST = 150;

    /** The inputs at several parameter values, by member, input and point. */
    public record Points(double[][][] inputs, int size) {}

    /** For the parameters that differ among these values. */
    public static ParameterInputs of(List<Range> ranges, List<double[]> thetas) {
        double[] first = thetas.get(0);
        int[] varying = IntStream.range(0, first.length)
                .filter(j -> thetas.stream().anyMatch(theta -> theta[j] != first[j]))
                .toArray();
        return new ParameterInputs(
                varying, Arrays.stream(varying).mapToObj(ranges::get).toArray(Range[]::new), first);
    }

    public int dimension() {
        return varying.length;
    }

    /** The number of inputs. */
    public int size() {
        return varying.length
                + (int) Arrays.stream(ranges).filter(ParameterInputs::isBounded).count();
    }

    /** The parameters that vary, by the identity, the logarithm or the logit. Beyond a bound, one lies as far out as any can. */
    public double[] unbounded(double[] theta) {
        double[] free = new double[varying.length];
        for (int j = 0; j < free.length; j++) {
            Range range = ranges[j];
            double value = theta[varying[j]];
            double above = Double.isFinite(range.low()) ? value - range.low() : 1;
            double below = Double.isFinite(range.high()) ? range.high() - value : 1;
            double log =
                    !isBounded(range) ? 0 : above <= 0 ? -FARTHEST : below <= 0 ? FARTHEST : Math.log(above / below);
            free[j] = !isBounded(range) ? value : log < -FARTHEST ? -FARTHEST : log > FARTHEST ? FARTHEST : log;
        }
        return free;
    }

    /** The inverse of {@link #unbounded}. */
    public double[] natural(double[] free) {
        double[] theta = constants.clone();
        for (int j = 0; j < free.length; j++) {
            theta[varying[j]] = natural(j, free[j]);
        }
        return theta;
    }

    /** The same for one parameter. */
    public double natural(int j, double free) {
        Range range = ranges[j];
        if (Double.isFinite(range.high() - range.low())) {
            return range.low() + (range.high() - range.low()) / (1 + Math.exp(-free));
        }
        return !isBounded(range)
                ? free
                : Double.isFinite(range.low()) ? range.low() + Math.exp(free) : range.high() - Math.exp(-free);
    }

    /** The inputs at each theta, once for each of these shifts on the unbounded scale. */
    public Points at(double[][] thetas, double[][] shifts) {
        int size = thetas.length;
        double[][] free = new double[size][];
        for (int m = 0; m < size; m++) {
            free[m] = unbounded(thetas[m]);
        }
        double[][][] inputs = new double[shifts.length][][];
        for (int k = 0, count = size(); k < shifts.length; k++) {
            inputs[k] = new double[count][];
        }
        double[] values = new double[size];
        double[] odds = new double[size];
        for (int j = 0, extra = varying.length; j < varying.length; j++) {
            int sign = Double.isFinite(ranges[j].low()) ? 1 : -1;
            boolean bounded = isBounded(ranges[j]);
            for (int m = 0; m < size; m++) {
                values[m] = free[m][j];
                odds[m] = bounded ? Math.exp(sign * values[m]) : 0;
            }
            for (int k = 0; k < shifts.length; k++) {
                inputs[k][j] = shifted(values, shifts[k][j]);
                if (bounded) {
                    inputs[k][extra] = scaled(
                            odds, Math.exp(sign * shifts[k][j]), Double.isFinite(ranges[j].high() - ranges[j].low()));
                }
            }
            extra += bounded ? 1 : 0;
        }
        return new Points(inputs, size);
    }

    private static double[] shifted(double[] values, double shift) {
        double[] moved = new double[values.length];
        for (int m = 0; m < moved.length; m++) {
            moved[m] = values[m] + shift;
        }
        return moved;
    }

    private static double[] scaled(double[] odds, double factor, boolean asShare) {
        double[] values = new double[odds.length];
        for (int m = 0; m < values.length; m++) {
            values[m] = asShare ? factor * odds[m] / (1 + factor * odds[m]) : factor * odds[m];
        }
        return values;
    }

    private static boolean isBounded(Range range) {
        return Double.isFinite(range.low()) || Double.isFinite(range.high());
    }
}
