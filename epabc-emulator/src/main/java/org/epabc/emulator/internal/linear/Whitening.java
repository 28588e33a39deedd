package org.epabc.emulator.internal.linear;

import java.nio.ByteBuffer;
import java.util.Arrays;

/** Gives each input a spread near 1, and makes the parameters uncorrelated too. A constant input becomes 0. */
public final class Whitening {
    /** A parameter of which the earlier ones leave less than this share of the variance adds nothing. */
    private static final double COLLINEAR = 1e-13;

    private static final int MOST_ROWS = 1024;

    private final double[] centre;
    private final double[] factor;

    /** The lower triangle that whitens the standardised parameters. */
    private final double[][] triangle;

    private Whitening(double[] centre, double[] factor, double[][] triangle) {
        this.centre = centre;
        this.factor = factor;
        this.triangle = triangle;
    }

    public static Whitening of(double[][] inputs, int parameters) {
        int width = inputs[0].length;
        double[] centre = new double[width];
        double[] factor = new double[width];
        double[][] columns = new double[parameters][];
        for (int j = 0; j < width; j++) {
            double[] column = column(inputs, j);
            double spread = j < parameters ? 0 : locateRobustly(column, centre, j);
            if (spread == 0) {
                spread = locate(column, centre, j);
            }
            factor[j] = spread > 0 ? 1 / spread : 0;
            if (j < parameters) {
                standardise(column, centre[j], factor[j], column, column.length);
                columns[j] = column;
            }
        }
        return new Whitening(centre, factor, orthogonalise(columns));
    }

    public static double[] column(double[][] inputs, int j) {
        double[] column = new double[inputs.length];
        for (int m = 0; m < column.length; m++) {
            column[m] = inputs[m][j];
        }
        return column;
    }

    /** Sets the centre to the mean, and returns the standard deviation. The sums start from a value, so that they lose no digits. */
    private static double locate(double[] column, double[] centre, int j) {
        double sum = 0;
        for (double x : column) {
            sum += x - column[0];
        }
        centre[j] = column[0] + sum / column.length;
        double[] gaps = new double[column.length];
        standardise(column, centre[j], 1, gaps, gaps.length);
        return Math.sqrt(LeastSquares.dot(gaps, gaps) / gaps.length);
    }

    /** Sets the centre to the median, and returns a spread that heavy tails do not upset. */
    private static double locateRobustly(double[] column, double[] centre, int j) {
        int count = Math.min(MOST_ROWS, column.length);
        double[] sorted = new double[count];
        for (int m = 0; m < count; m++) {
            sorted[m] = column[(int) ((long) m * column.length / count)];
        }
        Arrays.sort(sorted);
        centre[j] = sorted[count / 2];
        return (sorted[count - 1 - count / 20] - sorted[count / 20]) / 3.3;
    }

    /** Gram and Schmidt's method, which unlike a Cholesky factor of the covariance keeps the digits of a narrow ridge. */
    private static double[][] orthogonalise(double[][] columns) {
        double[][] triangle = new double[columns.length][];
        for (int j = 0; j < columns.length; j++) {
            double[] column = columns[j];
            triangle[j] = new double[j + 1];
            triangle[j][j] = 1;
            for (int k = 0; k < j; k++) {
                double share = LeastSquares.dot(column, columns[k]) / column.length;
                LeastSquares.addTo(column, -share, columns[k], column.length);
                LeastSquares.addTo(triangle[j], -share, triangle[k], k + 1);
            }
            double variance = LeastSquares.dot(column, column) / column.length;
            double scale = variance > COLLINEAR ? 1 / Math.sqrt(variance) : 0;
            LeastSquares.addTo(column, scale - 1, column, column.length);
            LeastSquares.addTo(triangle[j], scale - 1, triangle[j], j + 1);
        }
        return triangle;
    }

    /** One that gives the parameters this spread. */
    public Whitening withParametersTimes(double spread) {
        double[] others = factor.clone();
        Arrays.setAll(others, j -> j < triangle.length ? spread * factor[j] : factor[j]);
        return new Whitening(centre, others, triangle);
    }

    public int width() {
        return centre.length;
    }

    /** The same as {@link #apply(double[])}, for cases in columns. */
    public void apply(double[][] inputs, double[][] x, int size) {
        for (int j = 0; j < x.length; j++) {
            standardise(inputs[j], centre[j], factor[j], x[j], size);
        }
        for (int j = triangle.length - 1; j >= 0; j--) {
            standardise(x[j], 0, triangle[j][j], x[j], size);
            for (int k = 0; k < j; k++) {
                LeastSquares.addTo(x[j], triangle[j][k], x[k], size);
            }
        }
    }

    private static void standardise(double[] values, double centre, double factor, double[] into, int size) {
        for (int b = 0; b < size; b++) {
            into[b] = (values[b] - centre) * factor;
        }
    }

    public static void squash(double[] x, double[] into, int size) {
        for (int b = 0; b < size; b++) {
            into[b] = squash(x[b]);
        }
    }

    public double[] apply(double[] inputs) {
        double[] x = new double[centre.length];
        for (int j = 0; j < x.length; j++) {
            x[j] = (inputs[j] - centre[j]) * factor[j];
        }
        for (int j = triangle.length - 1; j >= 0; j--) {
            x[j] = LeastSquares.dot(triangle[j], x);
        }
        return x;
    }

    /** Leaves a usual input as it is, and grows with the logarithm of a far one. */
    public static double squash(double x) {
        return Math.abs(x) <= 3 ? x : Math.copySign(3 + Math.log(Math.abs(x) - 2), x);
    }

    public void write(Bytes out) {
        out.doubles(centre);
        out.doubles(factor);
        out.integer(triangle.length);
        Arrays.stream(triangle).forEach(out::doubles);
    }

    public static Whitening read(ByteBuffer in) {
        double[] centre = Bytes.doubles(in);
        double[] factor = Bytes.doubles(in);
        double[][] triangle = new double[Bytes.count(in, Integer.BYTES)][];
        Arrays.setAll(triangle, j -> Bytes.doubles(in));
        return new Whitening(centre, factor, triangle);
    }
}
