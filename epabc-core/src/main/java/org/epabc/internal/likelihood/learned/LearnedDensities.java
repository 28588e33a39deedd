package org.epabc.internal.likelihood.learned;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.epabc.internal.learning.Ensemble;
import org.epabc.internal.learning.Evaluator;
import org.epabc.internal.learning.ParameterInputs;
import org.epabc.internal.learning.TrainedLaw;
import org.epabc.internal.learning.coding.Coding;
import org.epabc.internal.likelihood.ChunkDensities;

/** The densities {@code q(s_i | theta, c_i)} of some observed chunks, under an ensemble. */
public final class LearnedDensities implements ChunkDensities {
    private final Ensemble ensemble;
    private final int members;
    private final IntUnaryOperator anchorOfCell;
    private final boolean pools;
    private final boolean outliers;
    private final List<Block> blocks = new ArrayList<>();
    private final List<Observed> observed = new ArrayList<>();

    /** A block's chunks, in runs that share a condition. */
    private record Observed(int law, List<Coding.Coded> runs) {}

    /**
     * Codes the chunks that pass a test.
     *
     * @param laws the data's, one for each of the ensemble's
     * @param members how many of the ensemble's to use
     * @param pools whether the members are {@linkplain Ensemble#pooled pooled}
     * @param outliers whether a chunk that the simulator cannot give is one. Otherwise it counts with the parts that it can.
     */
    public LearnedDensities(
            List<SharedLaw> laws,
            IntPredicate wanted,
            Ensemble ensemble,
            int members,
            IntUnaryOperator anchorOfCell,
            boolean pools,
            boolean outliers) {
        this.pools = pools;
        this.ensemble = ensemble;
        this.members = members;
        this.anchorOfCell = anchorOfCell;
        this.outliers = outliers;
        for (int k = 0; k < laws.size(); k++) {
            SharedLaw law = laws.get(k);
            TrainedLaw trained = ensemble.laws().get(k);
            for (Block block : law.blocks(wanted)) {
                blocks.add(block);
                observed.add(new Observed(
                        k,
                        law.byUnit(block.chunks()).stream()
                                .map(run -> trained.code(law.conditions().get(law.label(run[0])), law.observed(run)))
                                .toList()));
            }
        }
    }

    @Override
    public List<Block> blocks() {
        return blocks;
    }

    @Override
    public int members() {
        return members;
    }

    /** The chunks whose observed summary the simulator cannot give, rising. */
    public int[] impossible() {
        IntStream.Builder found = IntStream.builder();
        for (int b = 0; b < blocks.size(); b++) {
            int at = 0;
            for (Coding.Coded run : observed.get(b).runs()) {
                for (double constant : run.constants()) {
                    if (constant == Double.NEGATIVE_INFINITY) {
                        found.add(blocks.get(b).chunks()[at]);
                    }
                    at++;
                }
            }
        }
        return found.build().sorted().toArray();
    }

    @Override
    public void evaluate(List<Request> requests) {
        for (int k = 0; k < ensemble.laws().size(); k++) {
            int law = k;
            ensemble.laws().get(k).evaluate(false, evaluator -> {
                for (Request request : requests) {
                    if (observed.get(request.block()).law() == law) {
                        add(request, evaluator);
                    }
                }
            });
        }
        if (pools) {
            requests.forEach(request -> Ensemble.pooled(request.out()));
        }
    }

    private void add(Request request, Evaluator evaluator) {
        int anchor = anchorOfCell.applyAsInt(blocks.get(request.block()).cell());
        ParameterInputs.Points points = ensemble.at(request.thetas(), anchor, members);
        int offset = 0;
        for (Coding.Coded run : observed.get(request.block()).runs()) {
            int first = offset;
            for (double constant : run.constants()) {
                for (int k = 0;
                        k < members && constant != 0 && (outliers || constant > Double.NEGATIVE_INFINITY);
                        k++) {
                    Arrays.fill(request.out()[k], offset, offset + points.size(), constant);
                }
                offset += points.size();
            }
            evaluator.add(new Evaluator.Target(run, points, 0, points.size(), request.out(), first));
        }
    }
}
