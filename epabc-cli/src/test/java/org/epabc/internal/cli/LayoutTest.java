package org.epabc.internal.cli;

import static com.tngtech.archunit.core.domain.JavaAccess.Predicates.target;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.type;
import static com.tngtech.archunit.core.domain.properties.HasOwner.Predicates.With.owner;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.library.dependencies.SliceAssignment;
import com.tngtech.archunit.library.dependencies.SliceIdentifier;
import java.util.Arrays;
import java.util.Map;
import org.epabc.api.Executor;
import org.epabc.api.Factor;
import org.epabc.api.Model;
import org.epabc.api.Table;
import org.epabc.internal.checks.Predictive;
import org.epabc.internal.correction.Chains;
import org.epabc.internal.correction.Refiner;
import org.epabc.internal.learning.Policy;
import org.epabc.internal.likelihood.counted.matching.Ball;
import org.epabc.internal.likelihood.learned.DensityPlots;
import org.epabc.internal.likelihood.learned.ObservedRanks;
import org.epabc.internal.reuse.Schemas;
import org.epabc.internal.run.Epsilon;
import org.epabc.internal.run.Norm;
import org.epabc.internal.simulation.Jitter;
import org.epabc.internal.simulation.SummarySampler;
import org.epabc.internal.solver.Solver;
import org.epabc.internal.solver.SparseSolver;
import org.epabc.internal.tasks.TaskRunner;
import org.epabc.result.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What each subject of core knows nothing of, as docs/architecture.md lists it. */
class LayoutTest {
    private static final String CORE = "org.epabc.internal.";

    /** The subjects that have several packages, each under the name of its first. Any other package is a subject by itself. */
    private static final Map<String, String> SUBJECTS = Map.of("prior", "structure", "tuning", "ep", "error", "ep");

    @ParameterizedTest(name = "{0} of {2}")
    @CsvSource(delimiter = '|', textBlock = """
            learning           | EP                          | ep tuning error hybrid solver
            learning           | priors and groups           | prior structure
            learning           | the observed values         | sites likelihood reuse
            learning           | the runners of tasks        | tasks simulation remote
            likelihood.counted | the other factors           | likelihood.known likelihood.learned learning
            likelihood.known   | the other factors           | likelihood.counted likelihood.learned learning
            likelihood.learned | the other factors           | likelihood.counted likelihood.known
            likelihood         | solvers                     | solver tuning start epsilon fit
            likelihood         | refinement and checks       | correction adjustment checks law verdict
            structure          | likelihoods                 | likelihood learning reuse simulation sites
            prior              | likelihoods                 | likelihood learning reuse simulation sites
            ep                 | simulations                 | likelihood learning hybrid tasks simulation sites
            ep                 | its own tuning              | tuning solver run
            tuning             | simulations                 | likelihood learning hybrid tasks simulation sites solver
            correction         | where the density came from | likelihood.counted likelihood.known likelihood.learned
            correction         | where the density came from | learning reuse simulation sites
            verdict            | how to mend anything        | fit epsilon start adjustment checks ep.sparse
            verdict            | how to mend anything        | likelihood.counted likelihood.known likelihood.learned
            prediction         | how the posterior was found | ep tuning solver correction fit
            prediction         | where the density came from | likelihood.counted likelihood.known likelihood.learned learning
            tasks              | the sites of EP             | ep tuning hybrid error solver start
            tasks              | what the results are for    | likelihood learning simulation law epsilon reuse
            tasks              | what the results are for    | correction adjustment checks verdict fit
            """)
    void aSubjectKnowsNothingOf(String subject, String what, String others) {
        String[] packages = Arrays.stream(others.split(" "))
                .map(other -> CORE + other + "..")
                .toArray(String[]::new);

        // A package that was renamed would leave its rule empty.
        assertThat(packages)
                .allMatch(name ->
                        !ArchitectureTest.PRODUCT.that(resideInAPackage(name)).isEmpty());
        noClasses()
                .that()
                .resideInAPackage(CORE + subject + "..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(packages)
                .because("it knows nothing of " + what)
                .check(ArchitectureTest.PRODUCT);
    }

    @Test
    void wholeSubjectsFormNoCycle() {
        slices().assignedFrom(new SliceAssignment() {
                    @Override
                    public SliceIdentifier getIdentifierOf(JavaClass type) {
                        if (!type.getName().startsWith(CORE)) {
                            return SliceIdentifier.ignore();
                        }
                        String top = type.getName().substring(CORE.length()).split("\\.", 2)[0];
                        return SliceIdentifier.of(SUBJECTS.getOrDefault(top, top));
                    }

                    @Override
                    public String getDescription() {
                        return "the subjects of core";
                    }
                })
                .should()
                .beFreeOfCycles()
                .check(ArchitectureTest.PRODUCT);
    }

    @Test
    void neitherEpNorItsTuningSeesSimulations() {
        noClasses()
                .that()
                .resideInAnyPackage(CORE + "ep..", CORE + "tuning")
                .should()
                .dependOnClassesThat()
                .haveNameMatching("org\\.epabc\\.api\\.Simulat.*")
                .check(ArchitectureTest.PRODUCT);
    }

    @Test
    void learningSeesNoDataAndNoExecutor() {
        noClasses()
                .that()
                .resideInAPackage(CORE + "learning..")
                .should()
                .dependOnClassesThat()
                .belongToAnyOf(Table.class, Factor.class, Model.class, Executor.class)
                .check(ArchitectureTest.PRODUCT);
    }

    /** The search for an epsilon counts, and a trained file is matched with the learned laws of the data. */
    @ParameterizedTest
    @CsvSource({"counted, fit epsilon", "known, fit", "learned, fit reuse"})
    void onlyTheAssemblyOfAFitNamesASourceOfFactors(String source, String users) {
        String own = CORE + "likelihood." + source + "..";

        noClasses()
                .that()
                .resideOutsideOfPackage(own)
                .and()
                .resideOutsideOfPackages(
                        Arrays.stream(users.split(" ")).map(user -> CORE + user).toArray(String[]::new))
                .should()
                .dependOnClassesThat()
                .resideInAPackage(own)
                .check(ArchitectureTest.PRODUCT);
    }

    @Test
    void onlyCountingKnowsTheBall() {
        noClasses()
                .that()
                .resideOutsideOfPackages(CORE + "likelihood.counted..", CORE + "epsilon")
                .should()
                .dependOnClassesThat()
                .belongToAnyOf(Ball.class)
                .check(ArchitectureTest.PRODUCT);
    }

    /** A learned likelihood takes a tolerance as noise on its draws, and its file records that. */
    @Test
    void epsilonIsKnownOnlyToTheSourcesAndToWhatReadsTheSettings() {
        noClasses()
                .that()
                .resideOutsideOfPackages(
                        CORE + "likelihood.counted..",
                        CORE + "epsilon",
                        CORE + "run",
                        CORE + "cli..",
                        "org.epabc.library",
                        "org.epabc.testkit..")
                .and()
                .doNotBelongToAnyOf(Jitter.class, Schemas.class)
                .should()
                .dependOnClassesThat()
                .belongToAnyOf(Epsilon.class, Norm.class)
                .check(ArchitectureTest.PRODUCT);
    }

    @Test
    void theVerdictRunsNoStep() {
        noClasses()
                .that()
                .resideInAPackage(CORE + "verdict")
                .should()
                .dependOnClassesThat()
                .belongToAnyOf(
                        TaskRunner.class,
                        SummarySampler.class,
                        Solver.class,
                        SparseSolver.class,
                        Refiner.class,
                        Chains.class)
                .orShould()
                .callMethodWhere(target(owner(type(Policy.class))))
                .check(ArchitectureTest.PRODUCT);
    }

    /** A calibration only counts the statuses of its fits. */
    @Test
    void onlyTheVerdictSetsAStatus() {
        noClasses()
                .that()
                .resideInAPackage(CORE + ".")
                .and()
                .resideOutsideOfPackages(CORE + "verdict", CORE + "calibration", CORE + "cli..")
                .should()
                .accessFieldWhere(target(owner(type(Status.class))))
                .check(ArchitectureTest.PRODUCT);
    }

    @Test
    void predictionKnowsNothingOfHowThePosteriorWasFound() {
        noClasses()
                .that()
                .belongToAnyOf(Predictive.class, ObservedRanks.class, DensityPlots.class)
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(CORE + "ep..", CORE + "tuning", CORE + "solver", CORE + "correction")
                .check(ArchitectureTest.PRODUCT);
    }
}
