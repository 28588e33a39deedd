package org.epabc.internal.correction;

import java.util.Arrays;
import java.util.List;
import org.epabc.internal.numerics.MultiNormal;
import org.epabc.internal.numerics.SmallMatrices;
import org.epabc.internal.numerics.Vectors;
import org.epabc.internal.structure.Groups;
import org.epabc.internal.structure.Unknowns;

/** The prior of the groups' effects, at some values of the hyperparameters. */
final class Populations {
    private final List<Groups> groups;
    private final MultiNormal[] laws;

    Populations(Unknowns unknowns, double[] x) {
        groups = unknowns.groups();
        double[] shared = unknowns.toNatural(x);
        laws = new MultiNormal[groups.size()];
        Arrays.setAll(
                laws,
                t -> new MultiNormal(
                        new double[groups.get(t).effects().size()],
                        groups.get(t).effects().root(shared)));
    }

    /** For each set of effects, the sum over its groups of their outer products. */
    static double[][][] scatter(Unknowns unknowns, double[] x) {
        return unknowns.groups().stream()
                .map(each -> {
                    int size = each.effects().size();
                    double[][] sums = SmallMatrices.square(size);
                    for (int first = each.first(); first < each.first() + each.size(); first += size) {
                        for (int i = 0; i < size; i++) {
                            for (int j = 0; j < size; j++) {
                                sums[i][j] += x[first + i] * x[first + j];
                            }
                        }
                    }
                    return sums;
                })
                .toArray(double[][][]::new);
    }

    /** The log density of all effects, from their {@link #scatter}. */
    double logDensity(double[][][] scatter) {
        double sum = 0;
        for (int t = 0; t < laws.length; t++) {
            double[][] precision = SmallMatrices.inverseFromRoot(laws[t].root());
            sum += groups.get(t).labels().size() * laws[t].logHeight();
            for (int i = 0; i < precision.length; i++) {
                sum -= Vectors.dot(precision[i], scatter[t][i]) / 2;
            }
        }
        return sum;
    }

    /** Adds the gradient of the log density by the effects. */
    void addGradient(double[] x, double[] gradient) {
        for (int t = 0; t < laws.length; t++) {
            double[][] precision = SmallMatrices.inverseFromRoot(laws[t].root());
            Groups own = groups.get(t);
            for (int first = own.first(); first < own.first() + own.size(); first += precision.length) {
                for (int i = 0; i < precision.length; i++) {
                    for (int j = 0; j < precision.length; j++) {
                        gradient[first + i] -= precision[i][j] * x[first + j];
                    }
                }
            }
        }
    }

    /** The log density, up to a constant, of the group's effects that start at this unknown; 0 if none do. */
    double logDensity(int unknown, double[] x) {
        for (int t = 0; t < laws.length; t++) {
            int place = unknown - groups.get(t).first();
            int size = laws[t].dimension();
            if (place >= 0 && place < groups.get(t).size() && place % size == 0) {
                return -laws[t].squares(Arrays.copyOfRange(x, unknown, unknown + size), new double[size]) / 2;
            }
        }
        return 0;
    }
}
