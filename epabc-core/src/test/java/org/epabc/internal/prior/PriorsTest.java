package org.epabc.internal.prior;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.BetaDistribution;
import org.apache.commons.math3.distribution.CauchyDistribution;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.apache.commons.math3.distribution.LogNormalDistribution;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.distribution.RealDistribution;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.distribution.UniformRealDistribution;
import org.epabc.api.InputException;
import org.epabc.api.Parameter;
import org.epabc.api.Range;
import org.epabc.internal.random.Streams;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class PriorsTest {
    private static final List<Parameter> NORMAL =
            List.of(Parameter.of("mean", Range.REAL, ""), Parameter.of("sd", Range.POSITIVE, ""));

    /** A prior, and the law from Commons Math that it is once shifted, stretched and cut to the prior's support. */
    record Case(String text, String scale, RealDistribution law, double shift, double stretch) {
        Case(String text, String scale, RealDistribution law) {
            this(text, scale, law, 0, 1);
        }

        double cdf(double x) {
            return Double.isInfinite(x) ? (x > 0 ? 1 : 0) : law.cumulativeProbability((x - shift) / stretch);
        }
    }

    static List<Case> cases() {
        return List.of(
                new Case("normal(3, 2)", "identity", new NormalDistribution(3, 2)),
                new Case("lognormal(1, 0.5)", "log", new LogNormalDistribution(1, 0.5)),
                new Case("uniform(-1, 4)", "probit", new UniformRealDistribution(-1, 4)),
                new Case("gamma(2.5, 0.5)", "log", new GammaDistribution(2.5, 2)),
                new Case("gamma(0.7, 10)", "log", new GammaDistribution(0.7, 0.1)),
                new Case("exponential(4)", "log", new GammaDistribution(1, 0.25)),
                new Case("halfnormal(3)", "log", new NormalDistribution(0, 3)),
                new Case("student(10, 820, 15)", "identity", new TDistribution(10), 820, 15),
                new Case("cauchy(3, 2)", "identity", new TDistribution(1), 3, 2),
                new Case("halfcauchy(2.5)", "log", new CauchyDistribution(0, 2.5)),
                new Case("half-student(3, 10)", "log", new TDistribution(3), 0, 10),
                new Case("student(1, 0, 2)", "identity", new TDistribution(1), 0, 2),
                new Case("beta(2, 5)", "probit", new BetaDistribution(2, 5)),
                new Case("beta(0.5, 0.7)", "probit", new BetaDistribution(0.5, 0.7)),
                new Case("truncnormal(1, 2, 0, 3)", "probit", new NormalDistribution(1, 2)),
                new Case("truncnormal(1, 2, 2, inf)", "log", new NormalDistribution(1, 2)),
                new Case("truncnormal(1, 2, -Inf, 0.5)", "log", new NormalDistribution(1, 2)),
                new Case("truncnormal(0, 1, -.inf, -12)", "log", new NormalDistribution(0, 1)),
                new Case("truncnormal(1, 2, -inf, inf)", "identity", new NormalDistribution(1, 2)));
    }

    @ParameterizedTest
    @MethodSource("cases")
    void densityAndQuantilesMatchAnIndependentReference(Case prior) {
        JointPrior.Free free = one(prior.text(), Range.REAL);
        assertThat(free.scale()).isEqualTo(prior.scale());
        assertMatches(free, prior);
        if (free.support().equals(Range.POSITIVE)) {
            JointPrior.Free positive = one(prior.text(), Range.POSITIVE);
            assertThat(positive.scale()).isEqualTo("identity");
            assertMatches(positive, prior);
        }
    }

    @ParameterizedTest
    @MethodSource("cases")
    void extremeWorkingValuesStayInsideTheSupport(Case prior) {
        JointPrior.Free free = one(prior.text(), Range.REAL);
        for (double w : new double[] {-1e6, -800, -40, 40, 800, 1e6}) {
            assertThat(free.support().contains(free.toNatural(w))).isTrue();
            assertThat(free.logDensity(w)).isLessThan(Double.POSITIVE_INFINITY);
        }
    }

    /** If x is inverse gamma, 1 / x is gamma. If it is log-uniform, log x is uniform. */
    @Test
    void theInverseGammaAndTheLogUniformAreTheirParentsTransformed() {
        JointPrior.Free inverse = one("inversegamma(3, 2)", Range.REAL);
        GammaDistribution gamma = new GammaDistribution(3, 0.5);
        JointPrior.Free flat = one("loguniform(0.01, 100)", Range.REAL);
        for (double p : new double[] {0.001, 0.3, 0.95}) {
            double x = inverse.toNatural(inverse.quantile(p));
            assertThat(gamma.cumulativeProbability(1 / x)).isCloseTo(1 - p, within(1e-9));
            assertThat(naturalDensity(inverse, p)).isCloseTo(gamma.density(1 / x) / (x * x), within(1e-9));
            double y = flat.toNatural(flat.quantile(p));
            assertThat(Math.log10(y)).isCloseTo(-2 + 4 * p, within(1e-9));
            assertThat(naturalDensity(flat, p)).isCloseTo(1 / (y * Math.log(1e4)), within(1e-9));
        }
        assertThat(moments(flat)).containsExactly(0, 1);
    }

    private static double naturalDensity(JointPrior.Free free, double probability) {
        double w = free.quantile(probability);
        return Math.exp(free.logDensity(w) - free.logJacobian(w));
    }

    @Test
    void priorsInAFamilyHaveExactMoments() {
        assertThat(moments(one("lognormal(4, 1.5)", Range.REAL))).containsExactly(4, 2.25);
        assertThat(moments(one("uniform(3, 9)", Range.REAL))).containsExactly(0, 1);
        assertThat(moments(one("gamma(2, 0.5)", Range.POSITIVE))).containsExactly(4, 8);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "gamma(0.001, 0.001)",
                "beta(0.01, 0.01)",
                "beta(5000, 3)",
                "student(0.1, 0, 1)",
                "student(1e9, 0, 1)",
                "normal(1e-13, 1e-14)",
                "halfnormal(1e-13)",
                "halfstudent(0.1, 1)",
                "halfstudent(1e9, 1)",
                "inversegamma(0.001, 0.001)",
                "loguniform(1e-300, 1e300)",
                "truncnormal(0, 1e9, 0, 1)",
                "truncnormal(0, 1, 50, 60)",
                "Normal (1_000, 1e3)"
            })
    void awkwardPriorsAreAccepted(String text) {
        JointPrior.Free free = one(text, Range.REAL);
        assertThat(free.quantile(0.1)).isFinite().isLessThan(free.mean());
        assertThat(free.quantile(0.9)).isFinite().isGreaterThan(free.mean());
    }

    @Test
    void fixedValuesKeepTheirPlaceInTheModelsOrder() {
        JointPrior prior = Priors.parse(Map.of("sd", "lognormal(0, 1)", "mean", "fixed(-3)"), NORMAL, Range.REAL);
        assertThat(prior.free()).extracting(JointPrior.Free::name).containsExactly("sd");
        assertThat(prior.toNatural(new double[] {0})).containsExactly(-3, 1);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            normal(0, 1)      | reaches outside the parameter's range (0, inf)
            uniform(-1, 1)    | such as lognormal(0, 1)
            fixed(0)          | lies outside the parameter's range
            lognorml(0, 1)    | Did you mean 'lognormal'?
            lognormal(0,5, 1) | has 3 arguments. Write lognormal(meanlog, sdlog)
            lognormal(0       | Close the bracket
            lognormal(0, 0)   | needs a positive sdlog
            gamma(1, NaN)     | 'NaN' for rate, which is not a finite number
            uniform(0, inf)   | 'inf' for high
            uniform(2, 2)     | needs low below high
            loguniform(0, 1)  | needs a positive low
            lognormal(0, 1e200) | too wide or too narrow
            2.5               | write fixed(2.5)
            """)
    void aBadPriorIsRefusedByItsKey(String text, String message) {
        assertThatThrownBy(() -> Priors.parse(Map.of("mean", "normal(0, 1)", "sd", text), NORMAL, Range.REAL))
                .isInstanceOf(InputException.class)
                .hasMessageStartingWith("prior.sd: ")
                .hasMessageContaining(message);
    }

    @Test
    void theSetOfPriorsMustMatchTheParameters() {
        assertThatThrownBy(() -> Priors.parse(Map.of("maen", "normal(0, 1)"), NORMAL, Range.REAL))
                .hasMessageContaining("Did you mean 'mean'? Choose from: mean, sd.");
        assertThatThrownBy(() -> Priors.parse(Map.of("mean", "normal(0, 1)"), NORMAL, Range.REAL))
                .hasMessageContaining("no prior for 'sd'");
        assertThatThrownBy(() -> Priors.parse(Map.of("mean", "fixed(0)", "sd", "fixed(1)"), NORMAL, Range.REAL))
                .hasMessageContaining("every parameter is fixed");
        assertThatThrownBy(() -> one("uniform(0, 1)", Range.POSITIVE))
                .hasMessageContaining("this family needs (0, inf)");
    }

    @Test
    void thirtyParametersAreTheLimit() {
        IntFunction<JointPrior> parse = count -> {
            List<Parameter> parameters = IntStream.range(0, count)
                    .mapToObj(j -> Parameter.of("p" + j, Range.REAL, ""))
                    .toList();
            return Priors.parse(
                    parameters.stream().collect(Collectors.toMap(Parameter::name, p -> "normal(0, 1)")),
                    parameters,
                    Range.REAL);
        };
        assertThat(parse.apply(30).free()).hasSize(30);
        assertThatThrownBy(() -> parse.apply(31)).hasMessageContaining("31 parameters are free, and the limit is 30");
    }

    @Test
    void theExampleForARangeIsAPriorOnIt() {
        for (Range range : List.of(
                Range.REAL,
                Range.atLeast(0),
                Range.atLeast(2),
                Range.closed(-1, 1),
                Range.open(Double.NEGATIVE_INFINITY, 0))) {
            assertThat(one(Priors.example(range), Range.REAL).support())
                    .isEqualTo(Range.open(range.low(), range.high()));
        }
    }

    @Test
    @Timeout(60)
    void fuzzingGivesOnlyUsablePriorsOrClearErrors() {
        RandomGenerator random = Streams.open(7);
        int accepted = 0;
        for (int trial = 0; trial < 6000; trial++) {
            String text = fuzz(random);
            try {
                JointPrior.Free free = one(text, random.nextInt(4) == 0 ? Range.POSITIVE : Range.REAL);
                assertThat(free.variance()).as(text).isFinite().isPositive();
                assertThat(free.logDensity(free.mean())).as(text).isFinite();
                assertThat(free.support().contains(free.toNatural(free.quantile(0.01))))
                        .as(text)
                        .isTrue();
                accepted++;
            } catch (InputException e) {
                assertThat(e).as(text).hasMessageStartingWith("prior").hasMessageEndingWith(".");
            } catch (RuntimeException e) {
                throw new AssertionError(text, e);
            }
        }
        assertThat(accepted).isBetween(500, 5000);
    }

    private static String fuzz(RandomGenerator random) {
        String[] odd = {"0", "-0", "inf", "-inf", "1e308", "-1e308", "4.9e-324", "1_0", "", "1e", "0x1p3", "1d"};
        Form form = List.of(Form.values()).get(random.nextInt(Form.values().length));
        StringBuilder text = new StringBuilder(form.arguments().stream()
                .map(name -> random.nextInt(6) == 0
                        ? odd[random.nextInt(odd.length)]
                        : (random.nextInt(8) == 0 ? "-" : "")
                                + Math.pow(10, random.nextGaussian(0, random.nextBoolean() ? 2 : 40)))
                .collect(Collectors.joining(", ", form.word() + "(", ")")));
        String noise = "(),.e-_ \n\0é٣";
        while (random.nextInt(4) == 0) {
            int at = random.nextInt(text.length());
            text.replace(at, at + random.nextInt(2), String.valueOf(noise.charAt(random.nextInt(noise.length()))));
        }
        return text.toString();
    }

    private static void assertMatches(JointPrior.Free free, Case prior) {
        double below = prior.cdf(free.support().low());
        double mass = prior.cdf(free.support().high()) - below;
        for (double p : new double[] {0.001, 0.3, 0.5, 0.95}) {
            double w = free.quantile(p);
            double x = free.toNatural(w);
            double step = 1e-6 * Math.abs(w == 0 ? 1 : w);
            double slope = (free.toNatural(w + step) - free.toNatural(w - step)) / (2 * step);
            assertThat((prior.cdf(x) - below) / mass).isCloseTo(slope > 0 ? p : 1 - p, within(1e-9));
            double density = prior.law().density((x - prior.shift()) / prior.stretch()) / prior.stretch() / mass;
            assertThat(free.logDensity(w) - free.logJacobian(w)).isCloseTo(Math.log(density), within(1e-9));
            assertThat(free.logJacobian(w)).isCloseTo(Math.log(Math.abs(slope)), within(1e-5));
        }
    }

    private static JointPrior.Free one(String text, Range family) {
        return Priors.parse(Map.of("x", text), List.of(Parameter.of("x", Range.REAL, "")), family)
                .free()
                .get(0);
    }

    private static double[] moments(JointPrior.Free free) {
        return new double[] {free.mean(), free.variance()};
    }
}
