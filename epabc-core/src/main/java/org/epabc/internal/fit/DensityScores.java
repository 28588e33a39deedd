package org.epabc.internal.fit;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.epabc.api.InputException;
import org.epabc.internal.adjustment.Adjustable;
import org.epabc.internal.adjustment.Scores;
import org.epabc.internal.likelihood.LogFactors;
import org.epabc.internal.likelihood.Score;
import org.epabc.internal.likelihood.SigmaPoints;
import org.epabc.internal.run.Settings;
import org.epabc.internal.tasks.BudgetSpent;
import org.epabc.result.Result;

/** The scores that the adjustment of a composite likelihood needs, from the chunks' log densities. */
final class DensityScores {
    private DensityScores() {}

    static Adjustable adjustable(
            Observations data, Optional<Observations.Learned> learned, Settings settings, Result.Posterior posterior) {
        return new Adjustable(
                posterior.mean(),
                posterior.covariance(),
                true,
                true,
                sigma -> Scores.of(scores(data, learned, sigma, posterior.mean())),
                (replica, sigma, centre, allowance) -> {
                    Observations other = Observations.of(replica.runner(), settings, learned.isPresent());
                    if (other.laws().size() != data.laws().size()) {
                        throw new InputException("its sites have other laws than those of the data");
                    }
                    try {
                        List<double[]> scores = scores(other, learned, sigma, centre);
                        Score sum = Score.of(
                                scores,
                                scores,
                                learned.map(own -> other.impossible(own).length).orElse(0));
                        // A factor of known density may be a composite itself, whose squared score is not its
                        // curvature.
                        return Optional.of(
                                other.sites().densities().isEmpty()
                                        ? sum
                                        : new Score(sum.first(), sum.second(), null, sum.unmatched(), sum.sites()));
                    } catch (BudgetSpent e) {
                        return Optional.empty();
                    }
                });
    }

    /** In the order of the chunks. */
    private static List<double[]> scores(
            Observations data, Optional<Observations.Learned> learned, SigmaPoints sigma, double[] centre) {
        LogFactors factors = data.factors(learned);
        int[] cells = IntStream.range(0, data.map().cells().size()).toArray();
        double[][] points = Arrays.stream(sigma.points(centre))
                .map(data.map().unknowns()::fromWorking)
                .toArray(double[][]::new);
        double[][][] logs = factors.byChunk().logs(cells, data.map().etas(cells, points, data.mapper()));
        double[][] scores = new double[data.sites().size()][];
        for (int cell : cells) {
            int[] chunks = factors.chunks(cell);
            IntStream.range(0, chunks.length).forEach(k -> scores[chunks[k]] = sigma.scoreOfLogs(logs[cell][k]));
        }
        return Arrays.asList(scores);
    }
}
