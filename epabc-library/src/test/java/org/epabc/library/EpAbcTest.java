package org.epabc.library;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.epabc.api.Factor;
import org.epabc.api.Factors;
import org.epabc.api.InputException;
import org.epabc.api.Model;
import org.epabc.api.Parameter;
import org.epabc.api.Range;
import org.epabc.api.SimulatorException;
import org.epabc.api.SummaryStatistic;
import org.epabc.api.Table;
import org.epabc.internal.family.Gaussian;
import org.epabc.internal.tasks.ThreadExecutor;
import org.epabc.result.Progress;
import org.epabc.result.Result;
import org.epabc.result.Status;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
@Order(1)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class EpAbcTest {
    private static final double[] DATA = {1.3, 0.2, 2.1, 0.9, 1.6, -0.3, 1.1, 0.7};

    /** With every sd known, the population's mean is that of the groups, and each group is shrunk halfway towards it. */
    @Test
    void aParameterVariesByGroup() {
        Table data = Table.ofText(
                "data",
                List.of("site", "y"),
                List.of(List.of("a", "1"), List.of("b", "3"), List.of("c", "8")),
                new int[] {2, 3, 4});
        Result result = EpAbc.factors((table, context) ->
                        Factors.of(table, context).density((theta, y) -> -Math.pow(y[0] - theta[0], 2) / 2))
                .group("site")
                .prior("effect", Map.of("mean", "normal(0, 100)", "sd", "fixed(1)"))
                .constraint("effect.mean > -20")
                .fit(data);
        assertThat(result.parameter("effect.mean").mean()).isCloseTo(4, within(0.15));
        assertThat(result.parameter("effect[c]").mean()).isCloseTo(6, within(0.15));
        assertThat(result.groupDraws()[0]).hasSize(3);
    }

    /** It runs first, because libraries print their notices only once. */
    @Test
    @Order(1)
    void aLambdaModelGivesTheConjugatePosteriorAndPrintsNothing() {
        ByteArrayOutputStream printed = new ByteArrayOutputStream();
        PrintStream out = System.out;
        PrintStream err = System.err;
        Result result;
        try (PrintStream capture = new PrintStream(printed, true, StandardCharsets.UTF_8)) {
            System.setOut(capture);
            System.setErr(capture);
            result = normal().fit(DATA);
        } finally {
            System.setOut(out);
            System.setErr(err);
        }
        double sd = 1 / Math.sqrt(DATA.length + 0.25);
        assertThat(result.status()).isEqualTo(Status.CONVERGED);
        assertThat(result.parameters()).extracting(Result.Marginal::name).containsExactly("mean");
        assertThat(result.parameter("mean").mean())
                .isCloseTo(Arrays.stream(DATA).sum() * sd * sd, within(0.4 * sd));
        assertThat(result.parameter("mean").sd()).isCloseTo(sd, within(0.3 * sd));
        assertThat(printed.toString(StandardCharsets.UTF_8)).isEmpty();
    }

    @Test
    void aMarkovLambdaIsGivenThePreviousValue() {
        Result result = EpAbc.markov((theta, previous, random) -> previous[0] + random.nextGaussian(theta[0], 1))
                .prior("drift", "normal(0, 5)")
                .epsilon(0.2)
                .fit(0, 3, 6, 9, 12);
        assertThat(result.parameter("drift").mean()).isCloseTo(12 / 4.04, within(0.2));
    }

    @Test
    void theCallersOwnComponentsAreUsed() {
        Set<String> used = ConcurrentHashMap.newKeySet();
        normal().scheduler((pass, sites, random) -> noting(
                        used, "scheduler", List.of(IntStream.range(0, sites).toArray())))
                .summary(layout -> noting(used, "summary", SummaryStatistic.identity(layout)))
                .family(dimension -> noting(used, "family", new Gaussian(dimension)))
                .executor(threads -> noting(used, "executor on " + threads, new ThreadExecutor(threads)))
                .threads(3)
                .fit(DATA);
        assertThat(used).containsExactlyInAnyOrder("scheduler", "summary", "family", "executor on 3");
    }

    @Test
    void optionsReachTheNamedComponentAndANewNameDropsThem() {
        double[] blockOfOne =
                normal().option("scheduler.block", 1).fit(DATA).posterior().mean();
        assertThat(normal().option("scheduler.block", 5)
                        .scheduler("sequential")
                        .fit(DATA)
                        .posterior()
                        .mean())
                .containsExactly(blockOfOne);
        assertThat(normal().fit(DATA).posterior().mean()).isNotEqualTo(blockOfOne);
    }

    @Test
    void theCallersModelIsLeftOpen() {
        AtomicBoolean closed = new AtomicBoolean();
        Model model = new Model() {
            @Override
            public List<Parameter> parameters() {
                return List.of(Parameter.of("top", Range.POSITIVE, ""));
            }

            @Override
            public List<Factor> factors(Table data, Context context) {
                return Factors.of(data, context).density((theta, y) -> -y[0] / theta[0] - Math.log(theta[0]));
            }

            @Override
            public void close() {
                closed.set(true);
            }
        };
        assertThat(EpAbc.model(model)
                        .prior("top", "lognormal(0, 1)")
                        .fit(1, 2, 3)
                        .simulations())
                .isZero();
        assertThat(closed).isFalse();
    }

    @Test
    void aListenerSeesProgressAndCanCancel() {
        List<Progress> seen = new ArrayList<>();
        EpAbc fit = normal().accuracy(0.001)
                .onProgress(seen::add)
                .cancelWhen(() -> seen.stream().anyMatch(progress -> progress.simulations() > 0));
        assertThatThrownBy(() -> fit.fit(DATA)).isInstanceOf(CancellationException.class);
        assertThat(seen).extracting(Progress::simulations).isSorted();
    }

    @Test
    void anInterruptCancelsAndStaysSet() {
        EpAbc fit = normal().accuracy(0.001)
                .onProgress(progress -> Thread.currentThread().interrupt());
        assertThatThrownBy(() -> fit.fit(DATA)).isInstanceOf(CancellationException.class);
        assertThat(Thread.interrupted()).isTrue();
    }

    @Test
    void aFailingLambdaIsReportedWithItsCause() {
        EpAbc fit = EpAbc.iid((theta, random) -> theta[1])
                .prior("mean", "normal(0, 1)")
                .epsilon(1);
        assertThatThrownBy(() -> fit.fit(DATA))
                .isInstanceOf(SimulatorException.class)
                .hasRootCauseInstanceOf(ArrayIndexOutOfBoundsException.class);
    }

    @Test
    void badInputIsRefusedByName() {
        Map<String, Supplier<EpAbc>> mistakes = Map.of(
                "prior: there is none", () -> EpAbc.iid((theta, random) -> 0),
                "prior.mean: ", () -> normal().prior("mean", "normal(0)"),
                "epsilon must be", () -> normal().epsilon(-1),
                "threads must be", () -> normal().threads(0),
                "Did you mean 'maximum'?", () -> normal().norm("max"),
                "Did you mean 'parallel'?", () -> normal().scheduler("paralel"),
                "is not the key of an option", () -> normal().option("block", 1),
                "unknown model 'nowhere'", () -> EpAbc.model("nowhere").prior("x", "normal(0, 1)"),
                "no such jar or folder", () -> normal().plugin(Path.of("nowhere.jar")));
        mistakes.forEach((message, fit) -> assertThatThrownBy(() -> fit.get().fit(DATA))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message));
    }

    private static EpAbc normal() {
        return EpAbc.iid((theta, random) -> random.nextGaussian(theta[1], theta[0]))
                .prior("sd", "fixed(1)")
                .prior("mean", "normal(0, 2)")
                .epsilon(0.2);
    }

    private static <T> T noting(Set<String> used, String name, T component) {
        used.add(name);
        return component;
    }
}
