package org.epabc.internal.likelihood.learned;

import static org.assertj.core.api.Assertions.assertThat;
import static org.epabc.internal.fit.Grid.logNormal;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.BinomialDistribution;
import org.epabc.api.Factors;
import org.epabc.api.Model;
import org.epabc.api.Simulator;
import org.epabc.api.Table;
import org.epabc.internal.fit.Grid;
import org.epabc.internal.fit.Toy;
import org.epabc.internal.random.Streams;
import org.epabc.result.Result;
import org.junit.jupiter.api.Test;

/** Data that obey an exact relation. Answers and evidences are held to quadrature, so each Jacobian is tested too. */
class ExactRelationsTest {
    private static final double ACCURACY = 0.1;
    private static final int ROWS = 20;

    private final RandomGenerator random = Streams.open(3);

    @Test
    void timesAreCensoredAtTheirOwnFollowUp() {
        double[] limits = random.doubles(ROWS, 2, 12).toArray();
        double[] y = Arrays.stream(limits)
                .map(limit -> Math.min(limit, 5 * random.nextExponential()))
                .toArray();
        Result result = fit(new Toy(
                y,
                f -> f.conditional(
                        row -> new double[] {limits[row]},
                        (theta, limit, noise) -> Math.min(limit[0], Math.exp(theta[0]) * noise.nextExponential()))));

        exact(x -> sum(i -> -y[i] * Math.exp(-x) - (y[i] < limits[i] ? x : 0))).assertMatches(result, ACCURACY);
        assertThat(labels(result)).containsOnly("summary, as a share of its limit");
    }

    @Test
    void aCountCanOnlyFall() {
        double[] y = DoubleStream.iterate(60, alive -> survivors(alive, 3, random))
                .limit(ROWS + 1)
                .toArray();
        Result result = fit(new Toy(y, f -> f.markov((theta, last, noise) -> survivors(last[0], theta[0], noise))));

        exact(x -> sum(i -> new BinomialDistribution(null, (int) y[i], 1 / (1 + Math.exp(-x)))
                        .logProbability((int) y[i + 1])))
                .assertMatches(result, ACCURACY);
        assertThat(labels(result)).containsOnly("summary, from its limit");
    }

    @Test
    void anAtomAtZeroIsNoLimitThoughADummyIsOftenZero() {
        double[] y = IntStream.range(0, ROWS)
                .mapToDouble(i -> Math.max(0, i % 2 + random.nextGaussian()))
                .toArray();
        Result result = new Toy(
                        y,
                        f -> f.conditional(
                                row -> new double[] {row % 2},
                                (theta, dummy, noise) -> Math.max(0, theta[0] * dummy[0] + noise.nextGaussian())))
                .prior("effect", "normal(0, 2)")
                .with(s -> s.accuracy(0.3))
                .learned()
                .fit();

        assertThat(labels(result)).containsOnly("summary");
    }

    /** Three gamma variables over their sum. The parameter is the log scale of the first. */
    @Test
    void sharesHaveAFixedTotalThoughTheDataAreRounded() {
        Simulator law = Factors.ofLength(3, theta -> (noise, count, chunks, offset) -> {
            for (int at = offset; at < offset + 3 * count; at += 3) {
                System.arraycopy(percentages(theta[0], noise), 0, chunks, at, 3);
            }
        });
        double[][] rows = new double[ROWS][];
        Arrays.setAll(
                rows,
                i -> Arrays.stream(percentages(1, random))
                        .map(y -> Math.rint(1000 * y) / 1000)
                        .toArray());
        Result result = fit(new Toy(Table.ofRows(List.of("a", "b", "c"), rows), f -> f.iid(law)));

        exact(x -> sum(i -> Math.log(100 * 6 * rows[i][2])
                        - x
                        - 4 * Math.log(rows[i][0] * Math.exp(-x) + rows[i][1] + rows[i][2])))
                .assertMatches(result, ACCURACY);
    }

    @Test
    void aSumFarFromZeroIsNoFixedTotal() {
        double far = 1e9;
        double[][] rows = new double[ROWS][];
        Arrays.setAll(rows, i -> new double[] {far + random.nextGaussian(), far + 1 + random.nextGaussian()});
        Simulator law = Factors.ofLength(2, theta -> (noise, count, chunks, offset) -> {
            for (int at = offset; at < offset + 2 * count; at += 2) {
                chunks[at] = far + noise.nextGaussian();
                chunks[at + 1] = far + theta[0] + noise.nextGaussian();
            }
        });
        Result result = fit(new Toy(Table.ofRows(List.of("a", "b"), rows), f -> f.iid(law)));

        exact(x -> sum(i -> logNormal(rows[i][0], far, 1) + logNormal(rows[i][1], far + x, 1)))
                .assertMatches(result, ACCURACY);
    }

    private static double survivors(double alive, double logOdds, RandomGenerator noise) {
        double chance = 1 / (1 + Math.exp(-logOdds));
        int count = 0;
        for (int k = 0; k < alive; k++) {
            count += noise.nextDouble() < chance ? 1 : 0;
        }
        return count;
    }

    private static double[] percentages(double tilt, RandomGenerator noise) {
        double[] parts = {
            Math.exp(tilt) * noise.nextExponential(),
            noise.nextExponential(),
            noise.nextExponential() + noise.nextExponential()
        };
        double total = Arrays.stream(parts).sum();
        return Arrays.stream(parts).map(part -> 100 * part / total).toArray();
    }

    private static Result fit(Toy toy) {
        return toy.prior("effect", "normal(0, 2)").learned().fit();
    }

    private static List<String> labels(Result result) {
        return result.diagnostics().curves().stream().map(Model.Curve::xLabel).toList();
    }

    private static Grid exact(DoubleUnaryOperator logLikelihood) {
        return Grid.of(x -> logNormal(x[0], 0, 2) + logLikelihood.applyAsDouble(x[0]), -2, 5);
    }

    private static double sum(IntToDoubleFunction ofRow) {
        return IntStream.range(0, ROWS).mapToDouble(ofRow).sum();
    }
}
