package org.epabc.internal.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.epabc.internal.likelihood.Target;
import org.epabc.internal.likelihood.Workspace;
import org.epabc.internal.likelihood.grouped.GroupedFactors;
import org.epabc.internal.prior.Population;
import org.epabc.internal.random.Streams;
import org.epabc.internal.structure.Structure;
import org.epabc.result.Result;

/**
 * The posterior of the groups' own values, in natural units and in the order of {@link Structure#ownNames}.
 *
 * @param draws one row for each of the first draws of the shared parameters
 */
record OwnValues(List<Result.Marginal> marginals, double[][] draws) {
    private static final int MOST_DRAWS = 1000;
    private static final int FEWEST_DRAWS = 400;

    /** Many groups get fewer draws, which keeps their table to a size that can be written and read. */
    private static final int MOST_CELLS = 1 << 20;

    /** Draws them given draws of the shared parameters. Empty where none varies by group. */
    static OwnValues of(Workspace workspace, Target target, double[][] shared, long seed) {
        if (!(target.data() instanceof GroupedFactors factors)) {
            return new OwnValues(List.of(), new double[0][]);
        }
        Structure structure = workspace.sites().structure();
        List<String> names = structure.ownNames();
        int count = Math.max(FEWEST_DRAWS, Math.min(MOST_DRAWS, MOST_CELLS / names.size()));
        List<double[][]> byGroup = factors.drawOwn(Arrays.copyOf(shared, count), Streams.key(seed, "own values"));
        double[][] draws = new double[count][names.size()];
        List<Result.Marginal> marginals = new ArrayList<>();
        for (int column = 0; column < names.size(); column++) {
            int k = column / byGroup.size();
            Population population = structure.populations().get(k);
            double[] values = Arrays.stream(byGroup.get(column % byGroup.size()))
                    .mapToDouble(own -> population.toNatural(own[k]))
                    .toArray();
            for (int row = 0; row < count; row++) {
                draws[row][column] = values[row];
            }
            marginals.add(Marginals.ofDraws(names.get(column), population.scale(), values));
        }
        return new OwnValues(List.copyOf(marginals), draws);
    }
}
