package org.epabc.internal.learning.fresh;

import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import org.epabc.api.Emulator;
import org.epabc.internal.learning.Ensemble;
import org.epabc.internal.learning.ParameterInputs;
import org.epabc.internal.learning.TrainedLaw;
import org.epabc.internal.learning.coding.Coding;
import org.epabc.internal.numerics.Vectors;

/**
 * Where the summaries of some draws fall in the learned law of one part, one draw after another.
 *
 * @param logs the members' mean log density; NaN where a summary has no such part
 * @param below with {@code upTo}, the members' mean probability of a smaller value, and of one that is no larger
 * @param overlap the sum over the summaries of what the log of the members' mean density exceeds {@code logs} by
 */
public record Ranks(int part, double[] logs, double[] below, double[] upTo, double overlap) {

    /** Those of each part that can be tested. */
    public static List<Ranks> of(Ensemble ensemble, FreshDraws.Piece piece) {
        TrainedLaw law = ensemble.laws().get(piece.law());
        List<Coding.Coded> coded = piece.coded(ensemble);
        ParameterInputs.Points points = ensemble.at(
                piece.thetas(), ensemble.anchors().isEmpty() ? Ensemble.NO_ANCHOR : piece.anchor(), law.members());
        return Arrays.stream(law.coding().testable())
                .mapToObj(part -> of(law, coded, points, part))
                .toList();
    }

    /** A summary's rank, which is drawn from its cell where it is discrete. */
    double uniform(int at, RandomGenerator random) {
        double mass = upTo[at] - below[at];
        return below[at] + (mass > 0 ? random.nextDouble() * mass : 0);
    }

    private static Ranks of(TrainedLaw law, List<Coding.Coded> coded, ParameterInputs.Points points, int part) {
        double[][] byMember = FreshDraws.evaluate(law, coded, points, new int[] {part}, false);
        double[] logs = Vectors.mean(byMember);
        double[] upTo = Vectors.mean(FreshDraws.evaluate(law, coded, points, new int[] {part}, true));
        boolean discrete = law.coding().parts().get(part).kind() != Emulator.Kind.CONTINUOUS;
        double[] below = discrete ? upTo.clone() : upTo;
        double[] present = new double[logs.length];
        Arrays.fill(present, Double.NaN);
        double overlap = 0;
        for (int m = 0, offset = 0; m < coded.size(); offset += coded.get(m++).size()) {
            for (Coding.Row row : coded.get(m).rows()[part]) {
                for (int summary : row.summaries()) {
                    int at = offset + summary;
                    double ratio = 0;
                    for (double[] own : byMember) {
                        ratio += Vectors.ratio(own[at] - logs[at], 30) / byMember.length;
                    }
                    present[at] = logs[at];
                    overlap += ratio < 1.01 ? ratio - 1 : Math.log(ratio);
                    below[at] = discrete ? Math.max(0, upTo[at] - ratio * Math.exp(logs[at])) : upTo[at];
                }
            }
        }
        return new Ranks(part, present, below, upTo, overlap);
    }
}
