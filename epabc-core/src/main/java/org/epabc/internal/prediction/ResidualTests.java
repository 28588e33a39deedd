package org.epabc.internal.prediction;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epabc.internal.family.StandardNormal;
import org.epabc.internal.numerics.Legendre;
import org.epabc.internal.prediction.Scores.Finding;
import org.epabc.internal.prediction.Scores.Words;
import org.epabc.internal.text.Suggestions;
import org.epabc.internal.text.Text;
import org.epabc.result.Checks;

/** Tests whether one column's residuals are independent and standard normal, whatever the row and the covariates. */
public final class ResidualTests {
    private static final int FEWEST = 8;
    private static final double LARGEST_LEVERAGE = 0.75;
    private static final Words LEVEL = new Words("higher", "lower");
    private static final Words SPREAD = new Words("more spread", "less spread");

    private final Observed data;
    private final double[] residuals;

    /** Those that have a residual, group after group. */
    private final int[] chunks;

    /** The unknowns for each chunk. Fitting them ties the residuals together by up to about this much. */
    private final double leverage;

    private final Scores level;
    private final Scores spread;

    private record Outcome(String residuals, String against, Finding finding) {}

    private ResidualTests(Observed data, double[] residuals) {
        this.data = data;
        this.residuals = residuals;
        chunks = present(IntStream.range(0, residuals.length).toArray());
        leverage = Math.min(
                LARGEST_LEVERAGE,
                (double) data.sites().structure().map().unknowns().size() / data.size());
        // The chunks of a composite likelihood depend on one another by design, so they count as fewer.
        double carried = data.sites().isComposite() ? Math.abs(new Scores(residuals, 1).autocorrelation(chunks)) : 0;
        double inflation = (1 + carried) / (1 - carried) / (1 - leverage);
        level = new Scores(residuals, inflation);
        spread = new Scores(
                Arrays.stream(residuals).map(ResidualTests::scoreOfSize).toArray(), inflation);
    }

    /** All tests of all columns, the most significant first. Bonferroni's rule makes their p-values hold together. */
    public static List<Checks.Test> of(Observed data, Map<String, double[]> residuals) {
        List<Outcome> all = new ArrayList<>();
        boolean sorted = data.isSorted();
        residuals.forEach((name, values) -> {
            ResidualTests tests = new ResidualTests(data, values);
            if (tests.chunks.length >= FEWEST) {
                tests.addTo(all, name, sorted);
            }
        });
        return all.stream()
                .sorted(Comparator.comparingDouble(own -> own.finding().logP()))
                .map(own -> new Checks.Test(
                        own.residuals(),
                        own.against(),
                        "The residuals of " + Suggestions.quote(own.residuals()) + " "
                                + own.finding().text() + ".",
                        Math.min(1, all.size() * Math.exp(own.finding().logP()))))
                .toList();
    }

    private void addTo(List<Outcome> all, String name, boolean sorted) {
        all.add(new Outcome(name, "distribution", distribution()));
        if (data.sites().isComposite()) {
            return;
        }
        if (!sorted && data.variables().stream().noneMatch(Variable::countsRows)) {
            all.add(new Outcome(name, "rows", alongRows()));
        }
        if (!sorted) {
            all.add(new Outcome(name, "previous row", dependence()));
        }
        data.variables().forEach(variable -> all.add(new Outcome(name, variable.name(), against(variable))));
    }

    private Finding distribution() {
        int n = chunks.length;
        // Where a chunk is not wholly left out, the fit follows it, and its residual is too small.
        double excused = 1.2 * leverage / Math.max(0, 1 - 2 * leverage);
        double size = spread.mean() > 0 ? spread.mean() : Math.min(0, spread.mean() + excused);
        String sd = " than the model allows: their sd is " + Text.number(level.sd()) + ", not 1";
        String mean = " as a whole: their mean is " + Text.number(level.mean()) + ", not 0";
        double[] moments = legendreMoments();
        return Finding.strongest(List.of(
                outlier(),
                Finding.of(
                        level.z(level.mean() / Math.max(1, level.sd()), n),
                        "are too high" + mean,
                        "are too low" + mean),
                Finding.of(spread.z(size, n), "vary more" + sd, "vary less" + sd),
                Finding.of(level.z(moments[3], n), "are skewed to the right", "are skewed to the left"),
                Finding.of(
                        level.z(moments[4], n),
                        "have a sharper peak and heavier tails than the model allows",
                        "have a flatter middle and lighter tails than the model allows")));
    }

    /** The largest residual, by Bonferroni's rule. */
    private Finding outlier() {
        int chunk = Arrays.stream(chunks)
                .boxed()
                .max(Comparator.comparingDouble(k -> Math.abs(residuals[k])))
                .orElseThrow();
        String text = "have an outlier at " + data.sites().label(chunk);
        double z = residuals[chunk] / Math.max(1, level.sd());
        return new Finding(Finding.of(z, text, text).logP() + Math.log(chunks.length), text);
    }

    /** Neyman's smooth test, once the mean and the spread are taken out. Each has variance at most 1. */
    private double[] legendreMoments() {
        double[] moments = new double[5];
        double[] polynomials = new double[moments.length];
        for (int chunk : chunks) {
            Legendre.at(2 * StandardNormal.cdf((residuals[chunk] - level.mean()) / level.sd()) - 1, polynomials);
            Arrays.setAll(moments, k -> moments[k] + Math.sqrt(2 * k + 1) * polynomials[k] / chunks.length);
        }
        return moments;
    }

    private Finding alongRows() {
        int[] sorted = present(data.order());
        return ofBoth((scores, words) -> scores.along(sorted, chunk -> chunk, "the rows", data.sites()::label, words));
    }

    private Finding dependence() {
        double ofLevel = level.autocorrelation(chunks);
        double ofSpread = spread.autocorrelation(chunks);
        String one = "depend on the row before: their autocorrelation is " + Text.number(ofLevel);
        String other =
                "depend in size on the row before: the autocorrelation of their sizes is " + Text.number(ofSpread);
        return Finding.strongest(
                List.of(Finding.of(beyondFit(ofLevel), one, one), Finding.of(beyondFit(ofSpread), other, other)));
    }

    private double beyondFit(double correlation) {
        return level.z(Math.max(0, Math.abs(correlation) - leverage / (1 - leverage)), chunks.length);
    }

    private Finding against(Variable variable) {
        String name = Suggestions.quote(variable.name());
        int[] withValue = Arrays.stream(chunks)
                .filter(chunk -> chunk < data.sites().simulated())
                .toArray();
        int[] sorted = variable.isNumeric() ? variable.sorted(withValue) : new int[0];
        List<int[]> levels = variable.levels().isEmpty() ? List.of() : variable.byLevel(withValue);
        IntFunction<String> value = chunk -> name + " = " + Observed.text(variable.values()[chunk]);
        IntFunction<String> label =
                k -> name + " is " + Suggestions.quote(variable.levels().get(k));
        return ofBoth((scores, words) -> Stream.concat(
                        sorted.length < FEWEST
                                ? Stream.empty()
                                : scores.along(sorted, chunk -> variable.values()[chunk], name, value, words).stream(),
                        scores.between(levels, name, label, words).stream())
                .toList());
    }

    private Finding ofBoth(BiFunction<Scores, Words, List<Finding>> tests) {
        return Finding.strongest(Stream.concat(tests.apply(level, LEVEL).stream(), tests.apply(spread, SPREAD).stream())
                .toList());
    }

    private int[] present(int[] some) {
        return Arrays.stream(some)
                .filter(chunk -> !Double.isNaN(residuals[chunk]))
                .toArray();
    }

    /** The normal score of a residual's absolute value, so that a test of means serves for spreads too. */
    private static double scoreOfSize(double residual) {
        return -StandardNormal.quantile(Math.min(1 - 1e-4, 2 * StandardNormal.cdf(-Math.abs(residual))));
    }
}
