package org.epabc.internal.likelihood.learned.fresh;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.epabc.internal.likelihood.learned.density.LearnedLaw;
import org.epabc.internal.likelihood.learned.density.SharedLaw;
import org.epabc.internal.numerics.Vectors;
import org.epabc.internal.refine.WeightedSample;

/**
 * Cancels the bias that a learned density gives the posterior mean. The true score has mean zero. A learned one has a
 * small mean, and since all sites err alike that adds up over them. Shifting theta by that mean over the information
 * takes it out, and leaves only the noise of the fresh draws, whatever the emulator.
 */
public final class Bias {
    /** The step of the finite differences, in standard deviations of the fresh thetas. */
    private static final double STEP = 0.1;

    /** Keeps the shift small along directions of which the data say nothing. */
    private static final double RIDGE = 0.05;

    private static final double LARGEST_LOG_RATIO = 2;

    private Bias() {}

    /** The law, with a shift for each member and cell. */
    public static LearnedLaw corrected(FreshDraws fresh) {
        LearnedLaw law = fresh.law();
        List<Map<Integer, double[]>> shifts = Stream.<Map<Integer, double[]>>generate(HashMap::new)
                .limit(law.size())
                .toList();
        Map<Integer, Integer> sites = law.law().units().stream()
                .collect(Collectors.toMap(SharedLaw.Unit::cell, unit -> unit.sites().length, Integer::sum));
        fresh.draws().stream()
                .collect(Collectors.groupingBy(some -> some.unit().cell()))
                .forEach((cell, draws) -> {
                    double[][] axes = axes(draws.stream()
                            .map(some -> law.parameters().unbounded(some.theta()))
                            .toArray(double[][]::new));
                    double count = draws.stream()
                            .mapToInt(
                                    some -> some.summaries().length / law.law().width())
                            .sum();
                    List<DMatrixRMaj[]> pieces =
                            new FreshDraws(fresh.runner(), law, draws).map(piece -> products(piece, axes));
                    for (int member = 0; member < law.size() && axes.length > 0; member++) {
                        DMatrixRMaj sum = new DMatrixRMaj(axes.length, axes.length + 1);
                        for (DMatrixRMaj[] piece : pieces) {
                            CommonOps_DDRM.addEquals(sum, sites.getOrDefault(cell, 0) / count, piece[member]);
                        }
                        shifts.get(member).put(cell, shift(sum, axes));
                    }
                });
        return law.withShifts(shifts);
    }

    /** For each member, the sum of the scores' outer products, beside the sum of the scores. */
    private static DMatrixRMaj[] products(FreshDraws.Piece piece, double[][] axes) {
        LearnedLaw law = piece.law();
        DMatrixRMaj[] products = new DMatrixRMaj[law.size()];
        for (int member = 0; member < products.length; member++) {
            double[][] here = piece.logDensities(member);
            double[][] scores = new double[axes.length + 1]
                    [Arrays.stream(here).mapToInt(row -> row.length).sum()];
            Arrays.fill(scores[axes.length], 1);
            for (int j = 0; j < axes.length; j++) {
                double[] axis = axes[j];
                double[][] moved = Arrays.stream(piece.free())
                        .map(free -> law.parameters().inputs(Vectors.add(free, STEP, axis)))
                        .toArray(double[][]::new);
                double[][] there = law.logDensities(member, piece.coded(), c -> moved[c]);
                for (int c = 0, at = 0; c < here.length; c++) {
                    for (int k = 0; k < here[c].length; k++) {
                        // A ratio of densities has mean 1 under the true law for any step, which a log ratio has not.
                        scores[j][at++] = (Math.exp(Math.min(LARGEST_LOG_RATIO, there[c][k] - here[c][k])) - 1) / STEP;
                    }
                }
            }
            products[member] = new DMatrixRMaj(axes.length, axes.length + 1);
            for (int i = 0; i < axes.length; i++) {
                for (int j = 0; j <= axes.length; j++) {
                    products[member].set(i, j, Vectors.dot(scores[i], scores[j]));
                }
            }
        }
        return products;
    }

    private static double[] shift(DMatrixRMaj products, double[][] axes) {
        int size = axes.length;
        DMatrixRMaj information = CommonOps_DDRM.extract(products, 0, size, 0, size);
        CommonOps_DDRM.addEquals(information, RIDGE, CommonOps_DDRM.identity(size));
        DMatrixRMaj steps = new DMatrixRMaj(size, 1);
        CommonOps_DDRM.solveSPD(information, CommonOps_DDRM.extractColumn(products, size, null), steps);
        double[] shift = new double[axes[0].length];
        for (int j = 0; j < size; j++) {
            shift = Vectors.add(shift, steps.get(j), axes[j]);
        }
        return shift;
    }

    /** The columns of a Cholesky factor of the thetas' covariance, without those of parameters that do not vary. */
    private static double[][] axes(double[][] thetas) {

        double[][] rest = WeightedSample.of(thetas).moments().covariance();
        double[] sds = Vectors.sds(rest);
        List<double[]> axes = new ArrayList<>();
        for (int j = 0; j < rest.length; j++) {
            if (rest[j][j] > 1e-12 * sds[j] * sds[j]) {
                double[] axis = Vectors.scale(rest[j], 1 / Math.sqrt(rest[j][j]));
                axes.add(axis);
                Arrays.setAll(rest, i -> Vectors.add(rest[i], -axis[i], axis));
            }
        }
        return axes.toArray(double[][]::new);
    }
}
