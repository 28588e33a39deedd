package org.epabc.internal.correction;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.epabc.internal.ep.CellFactors;
import org.epabc.internal.numerics.MultiNormal;
import org.epabc.internal.numerics.SmallMatrices;
import org.epabc.internal.numerics.Vectors;
import org.epabc.internal.parallel.Mapper;
import org.epabc.internal.structure.Cell;
import org.epabc.internal.structure.ParameterMap;

/** The gradient of the log likelihood, by differences in each cell's own few parameters. It only steers, so it may be rough. */
final class Slopes {
    /** In sds of a cell's parameter, given its others. */
    private static final double STEP = 0.002;

    private final ParameterMap map;
    private final CellFactors likelihood;
    private final Mapper mapper;
    private final double[][] steps;

    /** {@code likelihood} has one factor for each cell, and {@code marginals} EP's law of its eta. */
    Slopes(ParameterMap map, List<MultiNormal> marginals, CellFactors likelihood, Mapper mapper) {
        this.map = map;
        this.likelihood = likelihood;
        this.mapper = mapper;
        steps = new double[marginals.size()][];
        for (int c = 0; c < steps.length; c++) {
            double[] roots =
                    Vectors.sds(SmallMatrices.inverseFromRoot(marginals.get(c).root()));
            // Every other cell steps backwards, so that their errors do not add up.
            double step = c % 2 == 0 ? STEP : -STEP;
            steps[c] = Arrays.stream(roots).map(root -> step / root).toArray();
        }
    }

    /** By point and unknown. A cell adds nothing where its density is zero. */
    List<double[]> at(double[][] points) {
        int[] cells = IntStream.range(0, steps.length).toArray();
        double[][][] centres = map.etas(cells, points, mapper);
        double[][][] logs = likelihood.logs(
                cells,
                mapper.inPieces(cells.length, 64, c -> stencil(centres[c], steps[c]))
                        .toArray(double[][][]::new));
        return mapper.map(points.length, m -> {
            double[] gradient = new double[points[m].length];
            for (int c = 0; c < cells.length; c++) {
                add(c, logs[c][0], m * (steps[c].length + 1), gradient);
            }
            return gradient;
        });
    }

    private static double[][] stencil(double[][] centres, double[] steps) {
        double[][] etas = new double[centres.length * (steps.length + 1)][];
        for (int m = 0, at = 0; m < centres.length; m++) {
            etas[at++] = centres[m];
            for (int j = 0; j < steps.length; j++, at++) {
                etas[at] = centres[m].clone();
                etas[at][j] += steps[j];
            }
        }
        return etas;
    }

    private void add(int cell, double[] logs, int centre, double[] gradient) {
        List<Cell.Row> rows = map.cells().get(cell).rows();
        for (int j = 0; j < rows.size(); j++) {
            double slope = (logs[centre + 1 + j] - logs[centre]) / steps[cell][j];
            Cell.Row row = rows.get(j);
            for (int k = 0; k < row.unknowns().length && Double.isFinite(slope); k++) {
                gradient[row.unknowns()[k]] += slope * row.weights()[k];
            }
        }
    }
}
