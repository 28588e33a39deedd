package org.epabc.emulator.internal.linear;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import org.apache.commons.numbers.gamma.Erfc;

/** A location that is linear in the inputs and in parameters times conditions, and a log scale that is linear in the inputs. */
final class Regression {
    private static final int MOST_PRODUCTS = 600;
    private static final int FEWEST_ROWS = 500;
    private static final int QUARTILE_ROWS = 128;
    private static final int MOST_STEPS = 30;
    private static final int SCALE_PASSES = 5;

    /** A log deviation this far above the fit would drag least squares with it. */
    private static final double WILD = 5;

    private static final double ROBUST = 1.5;
    private static final double EFFICIENT = 4;

    /** How many of the first inputs are multiplied with each of the others. */
    private final int parameters;

    private final double[] location;
    private final double[] logScale;

    /** The lowest and the highest log scale, which keep it sane beyond the cases. */
    private final double[] limits;

    Regression(int parameters, int width) {
        this.parameters = parameters * (width - parameters) <= MOST_PRODUCTS ? parameters : 0;
        location = new double[1 + width + this.parameters * (width - this.parameters)];
        logScale = new double[1 + width];
        limits = new double[] {-300, 300};
    }

    private Regression(int parameters, double[] location, double[] logScale, double[] limits) {
        this.parameters = parameters;
        this.location = location;
        this.logScale = logScale;
        this.limits = limits;
    }

    int parameters() {
        return parameters;
    }

    double location(double[] x) {
        double sum = location[0] + dot(location, 1, x, 0);
        for (int j = 0; j < parameters; j++) {
            sum += x[j] * slope(j, x);
        }
        return sum;
    }

    /** The locations and the log scales of cases in columns, into the first two rows of {@code into}. The third is scratch. */
    void at(double[][] x, double[][] squashed, int size, double[][] into) {
        Arrays.fill(into[0], 0, size, location[0]);
        Arrays.fill(into[1], 0, size, logScale[0]);
        for (int j = 0; j < x.length; j++) {
            LeastSquares.addTo(into[0], location[1 + j], x[j], size);
            if (logScale[1 + j] != 0) {
                LeastSquares.addTo(into[1], logScale[1 + j], (j < parameters ? x : squashed)[j], size);
            }
        }
        for (int j = 0, at = 1 + x.length; j < parameters && parameters < x.length; j++) {
            Arrays.fill(into[2], 0, size, 0);
            for (int k = parameters; k < x.length; k++) {
                LeastSquares.addTo(into[2], location[at++], x[k], size);
            }
            addProducts(into[0], x[j], into[2], size);
        }
        limit(into[1], size);
    }

    private static void addProducts(double[] sums, double[] a, double[] b, int size) {
        for (int m = 0; m < size; m++) {
            sums[m] += a[m] * b[m];
        }
    }

    private void limit(double[] logs, int size) {
        for (int m = 0; m < size; m++) {
            logs[m] = logs[m] < limits[0] ? limits[0] : logs[m] > limits[1] ? limits[1] : logs[m];
        }
    }

    private double slope(int parameter, double[] x) {
        return dot(location, 1 + x.length + parameter * (x.length - parameters), x, parameters);
    }

    /** The coefficients from {@code first} on, times the inputs from {@code from} on. Two sums halve the wait for additions. */
    private static double dot(double[] coefficients, int first, double[] x, int from) {
        double even = 0;
        double odd = 0;
        int k = from;
        for (int at = first; k + 1 < x.length; k += 2, at += 2) {
            even += coefficients[at] * x[k];
            odd += coefficients[at + 1] * x[k + 1];
        }
        return even + odd + (k < x.length ? coefficients[first + k - from] * x[k] : 0);
    }

    double logScale(double[] x) {
        double sum = logScale[0];
        for (int j = 0; j < x.length; j++) {
            sum += logScale[1 + j] * (j < parameters ? x[j] : Whitening.squash(x[j]));
        }
        return sum < limits[0] ? limits[0] : sum > limits[1] ? limits[1] : sum;
    }

    /** Huber's estimates, from a start that holds however far apart the cases' scales are. */
    void fit(double[][] inputs, double[][] values, boolean gaussian) {
        double[] firsts = new double[Math.min(values.length, QUARTILE_ROWS)];
        Arrays.setAll(firsts, m -> values[(int) ((long) m * values.length / firsts.length)][0]);
        Arrays.sort(firsts);
        location[0] = firsts[firsts.length / 2];
        double size = Math.max(Math.abs(firsts[firsts.length / 4]), Math.abs(firsts[3 * firsts.length / 4]));
        limits[0] = Math.log(Math.max(1e-13 * size, 1e-100));
        int stride = Math.max(1, inputs.length / Math.max(FEWEST_ROWS, 20 * location.length));
        double before = Double.POSITIVE_INFINITY;
        for (int step = 0; step < MOST_STEPS; step++) {
            double level = startScale(inputs, values, stride);
            if (before - level < 0.01) {
                break;
            }
            before = level;
            improve(inputs, values, stride, ROBUST, false);
        }
        for (int step = 0; step < 5; step++) {
            // A regression that only starts a network off needs no more than a part of a large sample.
            int every = step < 3 ? stride : gaussian && step == 4 ? 1 : Math.max(1, stride / 4);
            improve(inputs, values, every, gaussian && step > 1 ? EFFICIENT : ROBUST, true);
        }
        DoubleSummaryStatistics seen = new DoubleSummaryStatistics();
        for (double[] x : inputs) {
            seen.accept(logScale(x));
        }
        limits[0] = seen.getMin() - 1;
        limits[1] = seen.getMax() + 1;
    }

    /** Newton's method for the logit of values that are 0 or 1. */
    void fitLogistic(double[][] inputs, double[][] values) {
        double[] terms = new double[location.length];
        for (int step = 0; step < MOST_STEPS; step++) {
            LeastSquares newton = new LeastSquares(terms.length);
            for (int m = 0; m < inputs.length; m++) {
                double p = 1 / (1 + Math.exp(-location(inputs[m])));
                double score = 0;
                for (double y : values[m]) {
                    score += y - p;
                }
                newton.add(locationTerms(inputs[m], terms), values[m].length * (p * (1 - p) + 1e-9), score);
            }
            LeastSquares.addTo(location, 1, newton.solve(), terms.length);
            if (newton.explained() < 0.01) {
                return;
            }
        }
    }

    /** Regresses the log of each row's mean deviation, and returns the mean of those logs. */
    private double startScale(double[][] inputs, double[][] values, int stride) {
        double[] logs = new double[(inputs.length + stride - 1) / stride];
        for (int r = 0; r < logs.length; r++) {
            logs[r] = logDeviation(values[r * stride], location(inputs[r * stride]));
        }
        // Under a vague prior, some rows can be wider than the rest by hundreds of powers of ten.
        double[] weights = Projection.constant(logs.length, 1);
        double[] terms = new double[logScale.length];
        boolean isWild = true;
        for (int pass = 0; pass < SCALE_PASSES && isWild; pass++) {
            LeastSquares fit = new LeastSquares(logScale.length);
            for (int r = 0; r < logs.length; r++) {
                fit.add(scaleTerms(inputs[r * stride], terms), weights[r], weights[r] * logs[r]);
            }
            System.arraycopy(fit.solve(), 0, logScale, 0, terms.length);
            isWild = false;
            for (int r = 0; r < logs.length; r++) {
                double gap = logs[r] - logScale(inputs[r * stride]);
                weights[r] = 1 / (1 + gap * gap);
                isWild |= gap > WILD;
            }
        }
        return Arrays.stream(logs).average().orElseThrow();
    }

    private double logDeviation(double[] values, double centre) {
        double deviation = 0;
        for (double y : values) {
            deviation += Math.abs(y - centre) / values.length;
        }
        return Math.min(limits[1], Math.max(limits[0], Math.log(deviation))) + 0.2 + 0.4 / values.length;
    }

    /** One step of reweighted least squares, with residuals clipped at this many scales. */
    private void improve(double[][] inputs, double[][] values, int stride, double clip, boolean scaleToo) {
        double outside = Erfc.value(clip / Math.sqrt(2));
        double inner = 1 - outside - 2 * clip * Math.exp(-clip * clip / 2) / Math.sqrt(2 * Math.PI);
        double expectedSquare = inner + clip * clip * outside;
        LeastSquares ofLocation = new LeastSquares(location.length);
        LeastSquares ofScale = new LeastSquares(logScale.length);
        double[] terms = new double[location.length];
        double[] fewer = new double[logScale.length];
        for (int m = 0; m < inputs.length; m += stride) {
            double centre = location(inputs[m]);
            double precision = Math.exp(-logScale(inputs[m]));
            double weight = 0;
            double sum = 0;
            double squares = 0;
            for (double y : values[m]) {
                double z = (y - centre) * precision;
                double clipped = z > clip ? clip : z < -clip ? -clip : z;
                weight += clipped == z ? 1 : clipped / z;
                sum += clipped;
                squares += clipped * clipped - expectedSquare;
            }
            ofLocation.add(locationTerms(inputs[m], terms), weight * precision * precision, sum * precision);
            if (scaleToo) {
                ofScale.add(scaleTerms(inputs[m], fewer), 2 * inner * values[m].length, squares);
            }
        }
        LeastSquares.addTo(location, 1, ofLocation.solve(), location.length);
        LeastSquares.addTo(logScale, 1, ofScale.solve(), logScale.length);
    }

    private double[] locationTerms(double[] x, double[] terms) {
        terms[0] = 1;
        System.arraycopy(x, 0, terms, 1, x.length);
        for (int j = 0, product = 1 + x.length; j < parameters; j++) {
            for (int k = parameters; k < x.length; k++) {
                terms[product++] = x[j] * x[k];
            }
        }
        return terms;
    }

    private double[] scaleTerms(double[] x, double[] terms) {
        terms[0] = 1;
        for (int j = 0; j < x.length; j++) {
            terms[1 + j] = j < parameters ? x[j] : Whitening.squash(x[j]);
        }
        return terms;
    }

    void write(Bytes out) {
        out.integer(parameters);
        out.doubles(location);
        out.doubles(logScale);
        out.doubles(limits);
    }

    static Regression read(ByteBuffer in) {
        return new Regression(in.getInt(), Bytes.doubles(in), Bytes.doubles(in), Bytes.doubles(in));
    }
}
