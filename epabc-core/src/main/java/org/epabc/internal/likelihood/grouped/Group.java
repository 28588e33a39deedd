package org.epabc.internal.likelihood.grouped;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.epabc.internal.likelihood.ChunkDensities;

/** One group's likelihood, to a power, with its surrogate. */
record Group(Hierarchy hierarchy, int index, ChunkDensities densities, double power, Surrogate surrogate) {
    /** Places {@code rules.apply(i)} on the law of the own values given {@code shared[i]}, and evaluates the likelihood there. */
    List<Nodes> nodes(List<Shared> shared, IntFunction<Cubature> rules) {
        List<Surrogate.Conditional> laws = shared.stream().map(surrogate::given).toList();
        List<Cubature> chosen =
                IntStream.range(0, shared.size()).mapToObj(rules).toList();
        double[][][] own = new double[shared.size()][][];
        Arrays.setAll(own, i -> laws.get(i).at(chosen.get(i)));
        double[][] residuals = residuals(shared, own);
        return IntStream.range(0, own.length)
                .mapToObj(i -> new Nodes(laws.get(i), own[i], chosen.get(i).logWeights(), residuals[i]))
                .toList();
    }

    /** The log likelihood less the surrogate's, at each of {@code own[i]} under {@code shared[i]}. */
    double[][] residuals(List<Shared> shared, double[][][] own) {
        double[][] logs = hierarchy.logLikelihood(densities, index, shared, own);
        for (int i = 0; i < own.length; i++) {
            for (int m = 0; m < own[i].length; m++) {
                double residual =
                        power * logs[i][m] - surrogate.log().at(shared.get(i).with(own[i][m]));
                logs[i][m] = Double.isFinite(residual) ? residual : Double.NEGATIVE_INFINITY;
            }
        }
        return logs;
    }
}
