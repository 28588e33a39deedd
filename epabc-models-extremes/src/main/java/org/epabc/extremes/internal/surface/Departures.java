package org.epabc.extremes.internal.surface;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.util.FastMath;
import org.epabc.extremes.internal.margins.Gev;
import org.epabc.extremes.internal.margins.GevDerivatives;

/**
 * How far each gauge's own location and scale lie from the surfaces, in units of its scale.
 *
 * <p>Each gauge has a score test for those two shifts. A year's score is taken net of what that year does to the surfaces,
 * and its variance comes from the years, so a wet year at all stations counts against none of them.
 */
public final class Departures {
    /** The chance that sound surfaces are said to miss any station at all. */
    private static final double FALSE_ALARM = 0.01;

    /** Keeps the test defined for a station that has a term of its own, and so a score of 0. */
    private static final double RIDGE = 1e-8;

    private final SurfaceFit fit;
    private final List<Double> pValues = new ArrayList<>();

    /** Sums over the gauges: of the information on the shifts, and of what their squared scores have beyond noise. */
    private final double[][] information = new double[2][2];

    private final double[][] excess = new double[2][2];
    private long values;

    public Departures(SurfaceFit fit) {
        this.fit = fit;
        fit.series().forEach(this::test);
    }

    /** For a gauge by its place in the fit. */
    public double pValue(int gauge) {
        return pValues.get(gauge);
    }

    public boolean isMissed(int gauge) {
        return pValue(gauge) * pValues.size() < FALSE_ALARM;
    }

    /** The covariance of the true shifts, by moments. It is noisy where they are small, and may then be indefinite. */
    RealMatrix scatter() {
        int gauges = pValues.size();
        long fitted = Arrays.stream(fit.covariates().owners())
                .filter(owner -> owner == 0)
                .count();
        RealMatrix inverse = MatrixUtils.inverse(MatrixUtils.createRealMatrix(information));
        // The surfaces have absorbed a part of the shifts, and carry that part as an error of their own.
        double absorbed = (gauges + fitted) / Math.max(1.0, gauges - fitted);
        return inverse.multiply(MatrixUtils.createRealMatrix(excess))
                .multiply(inverse)
                .scalarMultiply(absorbed * values);
    }

    private void test(SurfaceFit.Series gauge) {
        double[][] scores = netScores(gauge);
        double[] sum = new double[2];
        double[][] squares = new double[2][2];
        for (double[] score : scores) {
            for (int a = 0; a < 2; a++) {
                sum[a] += score[a];
                squares[a][0] += score[a] * score[0];
                squares[a][1] += score[a] * score[1];
            }
        }
        long count = Arrays.stream(gauge.values()).filter(y -> !Double.isNaN(y)).count();
        values += count;
        for (int a = 0; a < 2; a++) {
            for (int b = 0; b < 2; b++) {
                excess[a][b] += (sum[a] * sum[b] - squares[a][b]) / Math.max(1, count - 1);
            }
            squares[a][a] += RIDGE * count;
        }
        // Hotelling's test, in the form whose statistic over the number of years has a Beta law.
        double statistic = (sum[0] * sum[0] * squares[1][1]
                        - 2 * sum[0] * sum[1] * squares[0][1]
                        + sum[1] * sum[1] * squares[0][0])
                / (squares[0][0] * squares[1][1] - squares[0][1] * squares[0][1]);
        int years = fit.replicates();
        pValues.add(FastMath.pow(Math.max(0, 1 - statistic / years), (years - 2) / 2.0));
    }

    private double[][] netScores(SurfaceFit.Series gauge) {
        int[] owners = fit.covariates().owners();
        double[][] scores = new double[fit.years().length][2];
        double[][] shared = new double[2][owners.length];
        GevDerivatives one = new GevDerivatives();
        for (int year = 0; year < scores.length; year++) {
            if (Double.isNaN(gauge.values()[year])) {
                continue;
            }
            double[] row = fit.covariates().row(gauge.place(), fit.years()[year]);
            Gev law = fit.law(gauge.place(), fit.years()[year]);
            one.at(gauge.values()[year], law.location(), law.scale(), law.shape());
            for (int a = 0; a < 2; a++) {
                scores[year][a] = law.scale() * one.gradient[a];
                information[a][0] += law.scale() * law.scale() * one.information[a][0];
                information[a][1] += law.scale() * law.scale() * one.information[a][1];
                for (int j = 0; j < owners.length; j++) {
                    shared[a][j] += law.scale() * one.information[a][owners[j]] * row[j];
                }
            }
        }
        for (int year = 0; year < scores.length; year++) {
            for (int a = 0; a < 2; a++) {
                for (int j = 0; j < owners.length; j++) {
                    scores[year][a] -= shared[a][j] * fit.influence(year)[j];
                }
            }
        }
        return scores;
    }
}
