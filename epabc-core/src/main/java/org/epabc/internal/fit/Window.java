package org.epabc.internal.fit;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.epabc.internal.learning.Region;
import org.epabc.internal.learning.TrainedLikelihood;
import org.epabc.internal.parallel.Cuts;
import org.epabc.internal.random.Streams;
import org.epabc.internal.structure.Cell;
import org.epabc.internal.structure.ParameterMap;

/** Where a likelihood can be trusted. The answer is sought only there. */
interface Window {
    Window EVERYWHERE = new Window() {
        @Override
        public boolean contains(double[] unknowns) {
            return true;
        }

        @Override
        public boolean covers(ParameterLaw posterior) {
            return true;
        }
    };

    boolean contains(double[] unknowns);

    /** How far a cell's eta lies outside, in the sds of its simulations. */
    default double excess(int cell, double[] eta) {
        return 0;
    }

    /** Whether a posterior lies well inside. */
    boolean covers(ParameterLaw posterior);

    /** The region of a trained likelihood. */
    static Window of(TrainedLikelihood trained, ParameterMap map) {
        Region region = trained.region();
        UnaryOperator<double[]> unbounded = trained.ensemble().parameters()::unbounded;
        List<Cell> some = Arrays.stream(Cuts.spread(map.cells().size(), 8))
                .mapToObj(map.cells()::get)
                .toList();
        return new Window() {
            @Override
            public boolean contains(double[] unknowns) {
                return some.stream().allMatch(cell -> region.contains(unbounded.apply(cell.theta(cell.eta(unknowns)))));
            }

            @Override
            public boolean covers(ParameterLaw posterior) {
                RandomGenerator random = Streams.open(0);
                int cells = map.cells().size();
                return region.covers(IntStream.range(0, Math.max(512, cells))
                                .mapToObj(m -> unbounded.apply(posterior.draw(m % cells, random)))
                                .toList())
                        && (posterior.isJoint()
                                || posterior.centres().stream().map(unbounded).allMatch(region::contains));
            }
        };
    }
}
