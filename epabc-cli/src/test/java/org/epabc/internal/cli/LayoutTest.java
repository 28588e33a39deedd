package org.epabc.internal.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What each subject of core knows nothing of, as docs/architecture.md lists it. */
class LayoutTest {
    private static final String CORE = "org.epabc.internal.";

    @ParameterizedTest
    @CsvSource({
        "ep, likelihood hybrid tasks tuning solver simulation run",
        "tuning, likelihood hybrid tasks solver simulation sites",
        "tasks, likelihood hybrid ep tuning solver simulation start refine adjustment checks fit",
        "likelihood.counted, likelihood.known likelihood.learned",
        "likelihood.known, likelihood.counted likelihood.learned",
        "likelihood.learned, likelihood.counted likelihood.known"
    })
    void aSubjectKnowsNothingOf(String subject, String others) {
        noClasses()
                .that()
                .resideInAPackage(CORE + subject + "..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(Arrays.stream(others.split(" "))
                        .map(other -> CORE + other + "..")
                        .toArray(String[]::new))
                .check(ArchitectureTest.PRODUCT);
    }

    @Test
    void neitherEpNorItsTuningSeesSimulations() {
        noClasses()
                .that()
                .resideInAnyPackage(CORE + "ep", CORE + "tuning")
                .should()
                .dependOnClassesThat()
                .haveNameMatching("org\\.epabc\\.api\\.Simulat.*")
                .check(ArchitectureTest.PRODUCT);
    }

    @Test
    void onlyTheAssemblyOfAFitNamesASourceOfFactors() {
        noClasses()
                .that()
                .resideOutsideOfPackages(CORE + "likelihood.*..", CORE + "fit")
                .should()
                .dependOnClassesThat()
                .resideInAPackage(CORE + "likelihood.*..")
                .check(ArchitectureTest.PRODUCT);
    }

    @Test
    void epsilonIsKnownOnlyToTheSourcesAndToWhatReadsTheSettings() {
        noClasses()
                .that()
                .resideOutsideOfPackages(
                        CORE + "likelihood..", CORE + "run", CORE + "cli..", "org.epabc.library", "org.epabc.testkit..")
                .should()
                .dependOnClassesThat()
                .haveNameMatching(".*\\.(Epsilon(\\$.*)?|Norm|Ball)")
                .check(ArchitectureTest.PRODUCT);
    }
}
