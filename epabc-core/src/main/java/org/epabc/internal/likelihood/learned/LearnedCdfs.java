package org.epabc.internal.likelihood.learned;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.epabc.api.Emulator;
import org.epabc.internal.learning.Ensemble;
import org.epabc.internal.learning.Evaluator;
import org.epabc.internal.learning.ParameterInputs;
import org.epabc.internal.learning.TrainedLaw;
import org.epabc.internal.learning.coding.Coding;
import org.epabc.internal.learning.coding.Part;
import org.epabc.internal.learning.coding.Substitution;
import org.epabc.internal.likelihood.ChunkCdfs;
import org.epabc.internal.likelihood.ChunkDensities;
import org.epabc.internal.numerics.Vectors;
import org.epabc.internal.parallel.Cuts;
import org.epabc.internal.sites.Sites;

/** The cdfs of the observed chunks under an ensemble, as the mean over its members. */
public final class LearnedCdfs implements ChunkCdfs {
    private final Sites data;
    private final List<SharedLaw> laws;
    private final Ensemble ensemble;
    private final IntUnaryOperator anchorOfCell;
    private final List<String> columns;
    private final int[] lawOf;

    /** Chunks with the very same law, at their cell's parameter values. */
    private record Run(Coding.Coded coded, ParameterInputs.Points points) {}

    /** {@code columns} names the slots of the laws. */
    public LearnedCdfs(
            Sites data, List<SharedLaw> laws, Ensemble ensemble, IntUnaryOperator anchorOfCell, List<String> columns) {
        this.data = data;
        this.laws = laws;
        this.ensemble = ensemble;
        this.anchorOfCell = anchorOfCell;
        this.columns = columns;
        lawOf = new int[data.simulated()];
        for (int k = 0; k < laws.size(); k++) {
            for (int chunk : laws.get(k).chunks()) {
                lawOf[chunk] = k;
            }
        }
    }

    @Override
    public List<int[]> batches() {
        List<int[]> batches = new ArrayList<>();
        for (SharedLaw law : laws) {
            if (law.isSeries()) {
                batches.addAll(law.byUnit(law.chunks()));
            } else {
                Cuts.cut(
                        law.chunks().length,
                        ChunkDensities.BLOCK,
                        (from, to) -> batches.add(Arrays.copyOfRange(law.chunks(), from, to)));
            }
        }
        return batches;
    }

    @Override
    public List<List<Conditional>> at(int[] chunks, IntFunction<double[][]> thetas) {
        SharedLaw law = laws.get(lawOf[chunks[0]]);
        if (!law.isSeries()) {
            return at(law, chunks, thetas);
        }
        // A row of a series takes all those before it.
        int first = law.firstOfSeries(chunks[0]);
        List<List<Conditional>> all =
                at(law, IntStream.rangeClosed(first, chunks[chunks.length - 1]).toArray(), thetas);
        return Arrays.stream(chunks).mapToObj(chunk -> all.get(chunk - first)).toList();
    }

    private List<List<Conditional>> at(SharedLaw law, int[] chunks, IntFunction<double[][]> thetas) {
        TrainedLaw trained = ensemble.laws().get(lawOf[chunks[0]]);
        List<Run> runs = new ArrayList<>();
        int lastCell = -1;
        for (int[] run : law.byUnit(chunks)) {
            int cell = data.cell(run[0]);
            runs.add(new Run(
                    trained.code(law.conditions().get(law.label(run[0])), law.observed(run)),
                    cell == lastCell
                            ? runs.get(runs.size() - 1).points()
                            : ensemble.at(thetas.apply(cell), anchorOfCell.applyAsInt(cell), trained.members())));
            lastCell = cell;
        }
        List<List<Conditional>> found = IntStream.range(0, chunks.length)
                .<List<Conditional>>mapToObj(k -> new ArrayList<>())
                .toList();
        for (int part : trained.coding().testable()) {
            if (trained.coding().parts().get(part).slot() != Part.VALIDITY) {
                add(trained, part, runs, found);
            }
        }
        return found;
    }

    private void add(TrainedLaw trained, int part, List<Run> runs, List<List<Conditional>> found) {
        int count = runs.get(0).points().size();
        double[][] byMember = evaluate(trained, part, runs, found.size(), false);
        double[] logs = Vectors.mean(byMember);
        double[] upTo = Vectors.mean(evaluate(trained, part, runs, found.size(), true));
        double[] below = upTo.clone();
        if (trained.coding().parts().get(part).kind() != Emulator.Kind.CONTINUOUS) {
            for (double[] own : byMember) {
                Arrays.setAll(below, at -> Math.max(0, below[at] - Math.exp(own[at]) / byMember.length));
            }
        }
        String name = name(trained.coding(), part);
        int first = 0;
        for (Run run : runs) {
            for (Coding.Row row : run.coded().rows()[part]) {
                for (int summary : row.summaries()) {
                    int from = (first + summary) * count;
                    found.get(first + summary)
                            .add(new Conditional(
                                    name,
                                    Arrays.copyOfRange(logs, from, from + count),
                                    Arrays.copyOfRange(below, from, from + count),
                                    Arrays.copyOfRange(upTo, from, from + count)));
                }
            }
            first += run.coded().size();
        }
    }

    /** By member, one chunk after another, each at all points. */
    private static double[][] evaluate(TrainedLaw trained, int part, List<Run> runs, int chunks, boolean cumulative) {
        int count = runs.get(0).points().size();
        double[][] out = Vectors.zeros(trained.members(), chunks * count);
        trained.evaluate(cumulative, evaluator -> {
            int offset = 0;
            for (Run run : runs) {
                evaluator.add(part, new Evaluator.Target(run.coded(), run.points(), 0, count, out, offset));
                offset += run.coded().size() * count;
            }
        });
        return out;
    }

    /** A column with a point mass or a heap is two numbers: which kind of value it has, and the value within that kind. */
    private String name(Coding coding, int part) {
        Part own = coding.parts().get(part);
        String name = columns.get(own.slot());
        for (Substitution each : coding.substitutions()) {
            name = each.describe(own.slot(), name);
        }
        boolean isKind = own.kind() == Emulator.Kind.CATEGORY
                && coding.parts().stream()
                                .filter(other -> other.slot() == own.slot())
                                .count()
                        > 1;
        return switch (own.reading()) {
            case SIGN -> "sign of " + name;
            case MAGNITUDE -> "absolute " + name;
            case VALUE -> isKind ? "kind of " + name : name;
        };
    }
}
