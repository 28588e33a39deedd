package org.epabc.internal.ep.sparse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.epabc.internal.numerics.MultiNormal;
import org.epabc.internal.structure.Cell;
import org.epabc.internal.structure.Coordinate;
import org.epabc.internal.structure.Unknowns;

/** What the prior has beyond the Gaussians in a {@link Layout}: a site for each law of another shape, and one for the constraints. */
record PriorSites(List<Cell> cells, List<ToDoubleFunction<double[]>> logs) {
    private static final double ROUNDING = 1e-7;

    /** The moments of more than this many unknowns would take too many points. The correction keeps all constraints. */
    private static final int MOST_CONSTRAINED = 30;

    static PriorSites of(Unknowns unknowns) {
        List<Cell> cells = new ArrayList<>();
        List<ToDoubleFunction<double[]>> logs = new ArrayList<>();
        List<Coordinate> coordinates = unknowns.coordinates();
        for (int j = 0; j < coordinates.size(); j++) {
            Coordinate own = coordinates.get(j);
            MultiNormal like = MultiNormal.independent(new double[] {own.mean()}, new double[] {own.sd()});
            ToDoubleFunction<double[]> excess = x -> own.logDensity(x[0]) - like.logDensity(x);
            if (!own.isHyperparameter()
                    && !DoubleStream.of(-3, 0.5, 2)
                            .allMatch(z -> Math.abs(excess.applyAsDouble(like.at(new double[] {z}))) < ROUNDING)) {
                cells.add(Cell.over(j));
                logs.add(excess);
            }
        }
        int[] constrained = Arrays.stream(unknowns.constrained())
                .filter(j -> !coordinates.get(j).isHyperparameter())
                .toArray();
        if (constrained.length > 0 && constrained.length <= MOST_CONSTRAINED) {
            Cell cell = Cell.over(constrained);
            cells.add(cell);
            logs.add(x -> unknowns.admits(cell, x) ? 0 : Double.NEGATIVE_INFINITY);
        }
        return new PriorSites(cells, logs);
    }

    double[][] at(int site, double[][] points) {
        return new double[][] {Arrays.stream(points).mapToDouble(logs.get(site)).toArray()};
    }
}
