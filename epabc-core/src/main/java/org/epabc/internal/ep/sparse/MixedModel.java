package org.epabc.internal.ep.sparse;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.epabc.internal.numerics.SmallMatrices;
import org.epabc.internal.numerics.Vectors;
import org.epabc.internal.structure.Cell;
import org.epabc.internal.structure.Groups;

/**
 * The sum of the sites, {@code g'(x - c) - (x - c)'A'QA(x - c) / 2}, under the prior. Given the hyperparameters, that is a
 * linear mixed model, whose posterior and evidence have a closed form. Immutable.
 */
public final class MixedModel {
    /** Sites that are not log-concave may take away up to this share of the prior's precision. */
    private static final double MOST_LOST = 0.75;

    private final Layout layout;
    private final double[] centre;
    private final double[] precision;
    private final double[] gradient;

    /** {@code sites} gives each cell's sum of sites, as a function of its eta less that at {@code centre}. */
    MixedModel(Layout layout, double[] centre, IntFunction<Quadratic> sites) {
        this.layout = layout;
        this.centre = centre;
        precision = new double[layout.pattern.rows.length];
        gradient = new double[layout.pattern.size()];
        for (int c = 0; c < layout.cells.size(); c++) {
            add(layout.cells.get(c).rows(), layout.cellSlots[c], sites.apply(c));
        }
    }

    private MixedModel(MixedModel from, double share, MixedModel to) {
        layout = from.layout;
        centre = from.centre;
        precision = Vectors.add(from.precision, share, to.precision);
        gradient = Vectors.add(from.gradient, share, to.gradient);
    }

    /** This model with a multiple of the sites of another, which has the same centre. */
    MixedModel plus(double share, MixedModel other) {
        return new MixedModel(this, share, other);
    }

    public Layout layout() {
        return layout;
    }

    double[] centre() {
        return centre;
    }

    /** The law of the other unknowns, given the hyperparameters in {@code x}. */
    public Conditional given(double[] x) {
        double[] total = precision.clone();
        double[] pull = gradient.clone();
        double[] floors = new double[pull.length];
        double logMass = addFreePriors(total, pull, floors);
        List<Groups> groups = layout.unknowns.groups();
        double[] shared = groups.isEmpty() ? x : layout.unknowns.toNatural(x);
        for (int t = 0; t < groups.size(); t++) {
            logMass += addPopulation(t, groups.get(t).effects().root(shared), total, pull, floors);
        }
        SparseCholesky factor = new SparseCholesky(layout.pattern, total, floors);
        factor.solveLower(pull);
        double logDeterminant = factor.logDeterminant();
        logMass += Vectors.dot(pull, pull) / 2 - logDeterminant;
        factor.solveUpper(pull);
        double[] mean = Arrays.copyOf(x, centre.length);
        for (int at = 0; at < pull.length; at++) {
            mean[layout.unknownAt[at]] = centre[layout.unknownAt[at]] + pull[at];
        }
        return new Conditional(layout, mean, total, factor, logDeterminant, logMass);
    }

    private double addFreePriors(double[] total, double[] pull, double[] floors) {
        double log = 0;
        for (int j = 0; j < layout.priorMean.length; j++) {
            int at = layout.position[j];
            if (at >= 0) {
                double own = 1 / (layout.priorSd[j] * layout.priorSd[j]);
                double gap = centre[j] - layout.priorMean[j];
                total[layout.pattern.starts[at]] += own;
                pull[at] -= own * gap;
                floors[at] = (1 - MOST_LOST) * own;
                log -= own * gap * gap / 2;
            }
        }
        return log;
    }

    private double addPopulation(int t, double[][] root, double[] total, double[] pull, double[] floors) {
        Groups groups = layout.unknowns.groups().get(t);
        double[][] own = SmallMatrices.inverseFromRoot(root);
        int[] slots = layout.groupSlots[t];
        double log = 0;
        for (int i = 0; i < root.length; i++) {
            log -= groups.labels().size() * Math.log(root[i][i]);
        }
        for (int group = 0, next = 0; group < groups.labels().size(); group++) {
            int first = groups.unknown(group, 0);
            for (int i = 0; i < own.length; i++) {
                double slope = 0;
                for (int j = 0; j < own.length; j++) {
                    slope += own[i][j] * centre[first + j];
                }
                for (int j = 0; j <= i; j++) {
                    total[slots[next++]] += own[i][j];
                }
                pull[layout.position[first + i]] -= slope;
                floors[layout.position[first + i]] = (1 - MOST_LOST) / Vectors.dot(root[i], root[i]);
                log -= slope * centre[first + i] / 2;
            }
        }
        return log;
    }

    private void add(List<Cell.Row> rows, int[] slots, Quadratic site) {
        int next = 0;
        for (int a = 0; a < rows.size(); a++) {
            Cell.Row row = rows.get(a);
            for (int i = 0; i < row.unknowns().length; i++) {
                gradient[layout.position[row.unknowns()[i]]] += row.weights()[i] * site.r()[a];
                for (int b = 0; b < rows.size(); b++) {
                    Cell.Row other = rows.get(b);
                    for (int j = 0; j < other.unknowns().length; j++, next++) {
                        if (other.unknowns()[j] <= row.unknowns()[i]) {
                            precision[slots[next]] += row.weights()[i] * other.weights()[j] * site.q()[a][b];
                        }
                    }
                }
            }
        }
    }
}
