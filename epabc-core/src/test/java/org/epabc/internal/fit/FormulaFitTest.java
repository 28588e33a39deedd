package org.epabc.internal.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.epabc.api.InputException;
import org.epabc.api.Range;
import org.epabc.api.Table;
import org.epabc.internal.random.Streams;
import org.epabc.internal.run.Likelihood;
import org.epabc.result.Result;
import org.epabc.result.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Formulas on the mean of {@code y ~ N(mean, 1)}, which make linear mixed models. Each sd has the prior {@link #SD}. */
class FormulaFitTest {
    private static final double ACCURACY = 0.1;
    private static final double LOOSE = 0.2;
    private static final String SD = "lognormal(0, 0.5)";

    /** Normal scores, at which the grid takes each log sd. */
    private static final double STEP = 0.5;

    private static final double[] SCORES =
            IntStream.rangeClosed(-8, 8).mapToDouble(k -> STEP * k).toArray();

    private record Row(int subject, int item, double x, double y) {}

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aSlopeWithVaryingIntercepts(boolean learned) {
        List<Row> rows = rows(8, 6, 1, 0);
        Study study = study(rows, "1 + x + (1 | subject)");

        Result result = (learned ? study.learned().with(s -> s.accuracy(LOOSE)) : study).fit();

        LinearMixed exact = exact(rows, row -> concat(new double[] {1, row.x()}, indicator(8, row.subject(), 1)));
        for (double z : SCORES) {
            exact.add(mass(z), diagonal(new double[] {3, 1}, repeat(8, sd(z))), sd(z));
        }
        exact.assertMatches(
                result,
                learned ? LOOSE : ACCURACY,
                names(List.of("intercept", "x"), each("intercept[subject=s%d]", 8), List.of("intercept.sd[subject]")));
        assertThat(result.method().likelihood()).isEqualTo(learned ? "learned" : "known");
    }

    /** Under {@code lkj(2)} one correlation has the density {@code 3 (1 - r^2) / 4}. */
    @Test
    void correlatedSlopes() {
        int subjects = 8;
        List<Row> rows = rows(subjects, 8, 1, 0.8);

        Result result = study(rows, "1 + x + (1 + x | subject)", "correlation", "lkj(2)")
                .fit();

        LinearMixed exact = exact(
                rows,
                row -> concat(
                        new double[] {1, row.x()},
                        indicator(subjects, row.subject(), 1),
                        indicator(subjects, row.subject(), row.x())));
        for (double a : SCORES) {
            for (double b : SCORES) {
                for (int k = 0; k < 20; k++) {
                    double r = -0.95 + 0.1 * k;
                    double[][] covariance =
                            diagonal(new double[] {3, 1}, repeat(subjects, sd(a)), repeat(subjects, sd(b)));
                    for (int j = 2; j < 2 + subjects; j++) {
                        covariance[j][j + subjects] = r * sd(a) * sd(b);
                        covariance[j + subjects][j] = r * sd(a) * sd(b);
                    }
                    exact.add(mass(a) * mass(b) * 0.1 * 0.75 * (1 - r * r), covariance, sd(a), sd(b), r);
                }
            }
        }
        exact.assertMatches(
                result,
                ACCURACY,
                names(
                        List.of("intercept", "x"),
                        each("intercept[subject=s%d]", subjects),
                        each("x[subject=s%d]", subjects),
                        List.of("intercept.sd[subject]", "x.sd[subject]", "intercept.x.cor[subject]")));
        assertThat(result.parameter("mean.intercept.x.cor[subject]").mean()).isGreaterThan(0.2);
    }

    @Test
    void subjectsCrossedWithItems() {
        List<Row> rows = rows(7, 5, 1, 0);

        Result result = study(rows, "1 + x + (1 | subject) + (1 | item)").fit();

        LinearMixed exact = exact(
                rows,
                row -> concat(new double[] {1, row.x()}, indicator(7, row.subject(), 1), indicator(5, row.item(), 1)));
        for (double a : SCORES) {
            for (double b : SCORES) {
                exact.add(
                        mass(a) * mass(b),
                        diagonal(new double[] {3, 1}, repeat(7, sd(a)), repeat(5, sd(b))),
                        sd(a),
                        sd(b));
            }
        }
        exact.assertMatches(
                result,
                ACCURACY,
                names(
                        List.of("intercept", "x"),
                        each("intercept[subject=s%d]", 7),
                        each("intercept[item=i%d]", 5),
                        List.of("intercept.sd[subject]", "intercept.sd[item]")));
    }

    /** The groups lie hundreds of their own sds apart. With the slope and the intercept fixed, each effect is as sharp as its rows. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void groupsFarApartGetTheirOwnValues(boolean learned) {
        List<Row> rows = rows(6, 40, 50, 0);
        Study study = study(
                rows,
                "1 + x + (1 | subject)",
                "intercept",
                "fixed(0)",
                "slopes",
                "fixed(0)",
                "sd",
                "lognormal(4, 0.5)");

        Result result = (learned ? study.learned().with(s -> s.accuracy(LOOSE)) : study).fit();

        LinearMixed exact = exact(rows, row -> indicator(6, row.subject(), 1));
        for (double z : SCORES) {
            exact.add(mass(z), diagonal(repeat(6, Math.exp(4) * sd(z))), Math.exp(4) * sd(z));
        }
        exact.assertMatches(
                result,
                learned ? LOOSE : ACCURACY,
                names(each("intercept[subject=s%d]", 6), List.of("intercept.sd[subject]")));
    }

    /**
     * Each row's site is then far from concave. With x centred in each group, the squares within and between groups are
     * independent, and the slope takes one degree of freedom from those inside.
     */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void manySmallGroupsShareAnUnknownNoise(boolean learned) {
        int groups = 150;
        RandomGenerator random = Streams.open(1);
        List<List<String>> rows = new ArrayList<>();
        SimpleRegression inside = new SimpleRegression(false);
        double[] means = new double[groups];
        for (int g = 0; g < groups; g++) {
            double effect = random.nextGaussian();
            double size = random.nextDouble(0.5, 1.5);
            double[] y = IntStream.range(0, 5)
                    .mapToDouble(k -> effect + size * (k - 2) / 2 + random.nextGaussian())
                    .toArray();
            means[g] = StatUtils.mean(y);
            for (int k = 0; k < y.length; k++) {
                inside.addData(size * (k - 2), y[k] - means[g]);
                rows.add(List.of("s" + g, Double.toString(size * (k - 2)), Double.toString(y[k])));
            }
        }
        Study study = new Study(
                        Table.ofText(
                                "data.csv",
                                List.of("subject", "x", "y"),
                                rows,
                                IntStream.range(2, 2 + rows.size()).toArray()),
                        f -> f.withDensity(row -> (theta, y) -> Grid.logNormal(y[0], theta[0], theta[1]))
                                .iid((theta, own) -> own.nextGaussian(theta[0], theta[1])))
                .prior(
                        "mean",
                        Range.REAL,
                        Map.of("formula", "0 + x + (1 | subject)", "slopes", "normal(0, 5)", "sd", "halfnormal(2)"))
                .prior("noise", Range.POSITIVE, "lognormal(0, 1)")
                .with(s -> s.likelihood(Likelihood.KNOWN).accuracy(LOOSE));

        Result result = (learned ? study.learned() : study).fit();

        Grid exact = Grid.of(
                sds -> Grid.logNormal(sds[0], 0, 2)
                        + Grid.logNormal(Math.log(sds[1]), 0, 1)
                        - 4 * groups * Math.log(sds[1])
                        - inside.getSumSquaredErrors() / (2 * sds[1] * sds[1])
                        + Arrays.stream(means)
                                .map(mean -> Grid.logNormal(mean, 0, Math.hypot(sds[0], sds[1] / Math.sqrt(5))))
                                .sum(),
                0.5,
                1.6,
                0.7,
                1.3);
        assertThat(result.status()).as("%s", result.warnings()).isEqualTo(Status.CONVERGED);
        List<String> names = List.of("mean.intercept.sd[subject]", "noise");
        for (int j = 0; j < names.size(); j++) {
            Result.Marginal found = result.parameter(names.get(j));
            assertThat(found.mean()).isCloseTo(exact.mean()[j], within(2 * LOOSE * exact.sd()[j]));
            assertThat(found.sd() / exact.sd()[j]).isCloseTo(1, within(LOOSE));
        }
    }

    @Test
    void calendarYearsAndLabelsFitAsTheyAre() {
        List<Row> rows = rows(3, 10, 1, 0).stream()
                .map(row -> new Row(row.subject(), row.item(), 2000 + row.item(), row.y()))
                .toList();

        Result result = study(rows, "x + subject", "intercept", "normal(0, 1000)", "sd", "")
                .fit();

        exact(rows, row -> new double[] {1, row.x(), row.subject() == 1 ? 1 : 0, row.subject() == 2 ? 1 : 0})
                .add(1, diagonal(new double[] {1000, 1, 1, 1}))
                .assertMatches(result, ACCURACY, names(List.of("intercept", "x", "subject[s1]", "subject[s2]")));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theBitsDoNotDependOnTheThreads(boolean learned) {
        Study study = study(rows(8, 5, 1, 0.5), "1 + x + (1 + x | subject) + (1 | item)")
                .with(s -> s.accuracy(0.3));
        if (learned) {
            study.learned();
        }

        Toy.assertSameBits(study.threads(3).fit(), study.threads(1).fit());
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '"', textBlock = """
            x + (1 | subjct)       ; sd          ; halfnormal(1) ; Did you mean 'subject'
            x + one + (1 | item)   ; sd          ; halfnormal(1) ; 'one'
            x + twice + (1 | item) ; sd          ; halfnormal(1) ; 'twice'
            x + (1 | one)          ; sd          ; halfnormal(1) ; every row has the same 'one'
            holey + (1 | item)     ; sd          ; halfnormal(1) ; line 4
            x + (1 | item          ; sd          ; halfnormal(1) ; lacks a ')'
            exit(3) + (1 | item)   ; sd          ; halfnormal(1) ; exit
            x + (1 | item)         ; sd          ; ""            ; needs a prior under 'sd'
            x + (1 | item)         ; sd          ; normal(0, 1)  ; reaches
            x                      ; sd          ; halfnormal(1) ; there is a prior under 'sd'
            x + (x | item)         ; correlation ; lkj(0)        ; positive shape
            x + (1 | item)         ; slope       ; normal(0, 1)  ; Did you mean 'slopes'
            """)
    void badInputIsRefusedByName(String formula, String key, String prior, String message) {
        assertThatThrownBy(study(rows(3, 4, 1, 0), formula, key, prior)::fit)
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("prior.mean", message);
    }

    @Test
    void tooManyUnknownsAreRefusedAtOnce() {
        Study study = study(rows(50_000, 2, 1, 0), "x + (x || subject)");

        assertThatThrownBy(study::fit)
                .isInstanceOf(InputException.class)
                .hasMessageContaining("unknowns, and the limit is");
    }

    /** Every subject sees every item. A subject's slope departs from 0.5 by {@code tie} times the subject's effect. */
    private static List<Row> rows(int subjects, int items, double spread, double tie) {
        RandomGenerator random = Streams.open(1);
        double[] ofItems = DoubleStream.generate(() -> 0.5 * random.nextGaussian())
                .limit(items)
                .toArray();
        List<Row> rows = new ArrayList<>();
        for (int subject = 0; subject < subjects; subject++) {
            double effect = spread * random.nextGaussian();
            for (int item = 0; item < items; item++) {
                double x = random.nextGaussian();
                rows.add(new Row(
                        subject,
                        item,
                        x,
                        1 + effect + ofItems[item] + (0.5 + tie * effect) * x + random.nextGaussian()));
            }
        }
        return rows;
    }

    /** {@code changes} has keys of the prior, each before its value. An empty value leaves the key out. */
    private static Study study(List<Row> rows, String formula, String... changes) {
        Map<String, String> prior = new HashMap<>(
                Map.of("formula", formula, "intercept", "normal(0, 3)", "slopes", "normal(0, 1)", "sd", SD));
        for (int k = 0; k < changes.length; k += 2) {
            prior.put(changes[k], changes[k + 1]);
        }
        prior.values().remove("");
        Table data = Table.ofText(
                "data.csv",
                List.of("subject", "item", "x", "y", "one", "twice", "holey"),
                rows.stream()
                        .map(row -> Stream.of(
                                        "s" + row.subject(),
                                        "i" + row.item(),
                                        row.x(),
                                        row.y(),
                                        1,
                                        2 * row.x(),
                                        row.item() == 2 ? "" : row.x())
                                .map(String::valueOf)
                                .toList())
                        .toList(),
                IntStream.range(2, 2 + rows.size()).toArray());
        return new Study(
                        data,
                        f -> f.withDensity(row -> (theta, y) -> Grid.logNormal(y[0], theta[0], 1))
                                .iid((theta, random) -> theta[0] + random.nextGaussian()))
                .prior("mean", Range.REAL, prior)
                .with(s -> s.likelihood(Likelihood.KNOWN).accuracy(ACCURACY));
    }

    private static LinearMixed exact(List<Row> rows, Function<Row, double[]> design) {
        return new LinearMixed(
                rows.stream().map(design).toArray(double[][]::new),
                rows.stream().mapToDouble(Row::y).toArray());
    }

    private static double sd(double score) {
        return Math.exp(0.5 * score);
    }

    private static double mass(double score) {
        return STEP * Math.exp(Grid.logNormal(score, 0, 1));
    }

    private static double[][] diagonal(double[]... sds) {
        double[] all = concat(sds);
        return IntStream.range(0, all.length)
                .mapToObj(j -> indicator(all.length, j, all[j] * all[j]))
                .toArray(double[][]::new);
    }

    private static double[] indicator(int size, int place, double value) {
        double[] vector = new double[size];
        vector[place] = value;
        return vector;
    }

    private static double[] repeat(int count, double value) {
        return DoubleStream.generate(() -> value).limit(count).toArray();
    }

    private static double[] concat(double[]... parts) {
        return Arrays.stream(parts).flatMapToDouble(Arrays::stream).toArray();
    }

    private static List<String> each(String pattern, int count) {
        return IntStream.range(0, count)
                .mapToObj(k -> pattern.replace("%d", Integer.toString(k)))
                .toList();
    }

    @SafeVarargs
    private static List<String> names(List<String>... lists) {
        return Arrays.stream(lists)
                .flatMap(List::stream)
                .map(name -> "mean." + name)
                .toList();
    }
}
