package org.epabc.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.epabc.api.Executor;
import org.epabc.api.ExponentialFamily;
import org.epabc.api.Factor;
import org.epabc.api.Factors;
import org.epabc.api.Layout;
import org.epabc.api.Model;
import org.epabc.api.Parameter;
import org.epabc.api.Range;
import org.epabc.api.Scheduler;
import org.epabc.api.Simulator;
import org.epabc.api.SiteUpdater;
import org.epabc.api.SummaryStatistic;
import org.epabc.api.Table;
import org.epabc.internal.family.Gaussian;
import org.junit.jupiter.api.Test;
import org.junit.platform.commons.support.AnnotationSupport;
import org.junit.platform.commons.support.HierarchyTraversalMode;

/** Each contract fails an implementation that breaks it, in the test that is meant to see that fault. */
class BrokenImplementationsTest {
    private static final Factors.Draw NORMAL = (theta, random) -> random.nextGaussian(theta[0], 1);

    @Test
    void aSimulatorThatIgnoresItsGenerator() {
        AtomicLong own = new AtomicLong();
        assertThat(failures(model(NORMAL, NORMAL))).isEmpty();
        assertThat(failures(
                        model((theta, random) -> new SplittableRandom(own.incrementAndGet()).nextGaussian(), NORMAL)))
                .contains("theSameSeedGivesTheSameChunks");
        assertThat(failures(model((theta, random) -> new SplittableRandom(1).nextGaussian(), NORMAL)))
                .containsExactly("laterDrawsFromAGeneratorDiffer");
    }

    @Test
    void aModelThatChangesThetaOrSimulatesConstantData() {
        assertThat(failures(model((theta, random) -> theta[0]++ + random.nextGaussian(), NORMAL)))
                .contains("thetaIsLeftUnchanged");
        assertThat(failures(model(NORMAL, (theta, random) -> 1))).containsExactly("simulatedDataFollowFromTheSeed");
    }

    @Test
    void aSamplerThatForgetsItsOffset() {
        Simulator forgetful = theta -> (random, count, chunks, offset) ->
                IntStream.range(0, count).forEach(k -> chunks[k] = random.nextGaussian());
        FactorContract contract = new FactorContract() {
            @Override
            protected List<Factor> factors() {
                return List.of(new One("row 1", new double[] {0}, forgetful));
            }

            @Override
            protected double[] theta() {
                return new double[] {0};
            }
        };
        assertThat(failures(contract))
                .containsExactly("aSamplerFillsExactlyItsPartOfTheBuffer", "whatTheBufferHeldDoesNotMatter");
    }

    @Test
    void aSchedulerThatSkipsASiteOrKeepsState() {
        assertThat(failures(scheduler((pass, sites, random) ->
                        List.of(IntStream.range(0, sites).filter(i -> i != 9).toArray()))))
                .containsExactly("eachPassHasEachSiteOnce");
        AtomicInteger calls = new AtomicInteger();
        Scheduler rotating = (pass, sites, random) -> {
            int first = calls.incrementAndGet();
            return List.of(
                    IntStream.range(0, sites).map(i -> (i + first) % sites).toArray());
        };
        assertThat(failures(scheduler(rotating))).containsExactly("blocksFollowFromTheArgumentsAlone");
    }

    @Test
    void aFamilyThatDoesNotRoundTripOrIsNotNormalised() {
        assertThat(failures(gaussianWith(
                        "toMoments",
                        eta -> Arrays.stream((double[]) eta)
                                .map(value -> 0.999 * value)
                                .toArray())))
                .contains("naturalParametersAndMomentsRoundTrip");
        assertThat(failures(gaussianWith("logPartition", phi -> (Double) phi + 0.01)))
                .containsExactly("theDensityIntegratesToTheMassBetweenQuantiles");
    }

    @Test
    void aSummaryThatReadsMissingComponents() {
        SummaryStatisticContract contract = new SummaryStatisticContract() {
            @Override
            protected SummaryStatistic.Factory summary() {
                return layout -> SummaryStatistic.identity(Layout.of(new double[layout.length()]));
            }
        };
        assertThat(failures(contract)).containsExactly("missingComponentsAreNotRead");
    }

    @Test
    void anUpdaterThatMisstatesTheEvidenceOrHidesItsNoise() {
        SiteUpdater sound = Provided.updater("rejection", Map.of());
        SiteUpdaterContract contract = new SiteUpdaterContract() {
            @Override
            protected SiteUpdater updater() {
                return (family, simulations) -> {
                    SiteUpdater.Session session = sound.start(family, simulations);
                    return request -> session.estimate(request).stream()
                            .map(estimate -> SiteUpdater.Estimate.of(estimate.change(), estimate.logScale() + 0.2))
                            .toList();
                };
            }
        };
        assertThat(failures(contract))
                .contains("aConjugatePosteriorAndItsEvidenceAreFound", "estimatesHaveTheRightShapeAndChangeNoState");
    }

    @Test
    void anExecutorThatCollectsEverythingAndDeliversItBackwards() {
        ExecutorContract contract = new ExecutorContract() {
            @Override
            protected Executor.Factory executor() {
                return threads -> (job, tasks, receiver) -> {
                    List<byte[]> all = List.copyOf(tasks);
                    IntStream.iterate(all.size() - 1, k -> k > 0, k -> k - 1)
                            .forEach(k -> receiver.accept(k, job.run(all.get(k))));
                };
            }
        };
        assertThat(failures(contract))
                .containsExactly(
                        "aHungTaskCanBeAbandoned",
                        "resultsComeInOrderOnTheCallingThread",
                        "tasksAreFetchedAsTheyAreNeeded",
                        "theFirstFailureIsThrownAfterTheResultsBeforeIt");
    }

    @Test
    void aModelWhoseFactorsAndDataDisagreeIsNotRecovered() {
        Consumer<Factors.Draw> recover = law -> Recovery.assertRecovers(
                new Toy(law, NORMAL),
                new double[] {1},
                30,
                fit -> fit.prior("mean", "normal(0, 2)").epsilon(0.3));
        recover.accept(NORMAL);
        assertThatThrownBy(() -> recover.accept((theta, random) -> random.nextGaussian(-theta[0], 1)))
                .hasMessageContaining("the same law?");
        assertThatThrownBy(() -> recover.accept((theta, random) -> random.nextGaussian(1, 1)))
                .hasMessageContaining("does the simulator use it?");
    }

    /** The names of the contract's tests that fail an assertion, sorted. */
    private static List<String> failures(Object contract) {
        return AnnotationSupport.findAnnotatedMethods(contract.getClass(), Test.class, HierarchyTraversalMode.TOP_DOWN)
                .stream()
                .filter(method -> fails(contract, method))
                .map(Method::getName)
                .sorted()
                .toList();
    }

    private static boolean fails(Object contract, Method test) {
        try {
            test.invoke(contract);
            return false;
        } catch (InvocationTargetException e) {
            if (e.getCause() instanceof AssertionError) {
                return true;
            }
            throw new IllegalStateException(test.getName(), e.getCause());
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(e);
        }
    }

    private static ModelContract model(Factors.Draw law, Factors.Draw data) {
        return new ModelContract() {
            @Override
            protected Model model() {
                return new Toy(law, data);
            }

            @Override
            protected double[] theta() {
                return new double[] {1};
            }
        };
    }

    private static SchedulerContract scheduler(Scheduler broken) {
        return new SchedulerContract() {
            @Override
            protected Scheduler scheduler() {
                return broken;
            }
        };
    }

    /** The Gaussian family, with the answers of one method spoilt. */
    private static ExponentialFamilyContract gaussianWith(String spoilt, UnaryOperator<Object> spoil) {
        return new ExponentialFamilyContract() {
            @Override
            protected ExponentialFamily.Factory family() {
                return dimension -> (ExponentialFamily) Proxy.newProxyInstance(
                        ExponentialFamily.class.getClassLoader(),
                        new Class<?>[] {ExponentialFamily.class},
                        (proxy, method, arguments) -> {
                            Object answer = method.invoke(new Gaussian(dimension), arguments);
                            return method.getName().equals(spoilt) ? spoil.apply(answer) : answer;
                        });
            }
        };
    }

    private record One(String label, double[] observed, Simulator simulator) implements Factor.Simulated {}

    private record Toy(Factors.Draw law, Factors.Draw data) implements Model {
        @Override
        public List<Parameter> parameters() {
            return List.of(Parameter.of("mean", Range.REAL, ""));
        }

        @Override
        public List<Factor> factors(Table table, Context context) {
            return Factors.of(table, context).iid(law);
        }

        @Override
        public Optional<Table> simulate(double[] theta, int size, Table like, RandomGenerator random) {
            int rows = like == null ? size : like.rows();
            return Optional.of(Table.ofColumn(
                    "y",
                    DoubleStream.generate(() -> data.draw(theta, random))
                            .limit(rows)
                            .toArray()));
        }
    }
}
