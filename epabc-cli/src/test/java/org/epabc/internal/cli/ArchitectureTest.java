package org.epabc.internal.cli;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.ArchConfiguration;
import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.GeneralCodingRules;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Stream;
import org.epabc.internal.plugins.Kind;
import org.epabc.internal.plugins.Registry;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;

/** The rules of docs/architecture.md. */
class ArchitectureTest {
    private static final String API = "org.epabc.api";
    private static final String CLI = "org.epabc.internal.cli..";
    private static final String[] MODELS = {"org.epabc.examples..", "org.epabc.extremes.."};
    private static final List<String> PLUGINS = List.of(
            "org.epabc.schedulers..",
            "org.epabc.emulator..",
            "org.epabc.examples..",
            "org.epabc.extremes..",
            "org.epabc.external..");
    static final JavaClasses PRODUCT = importProduct();

    private static final DescribedPredicate<JavaClass> CORE = resideInAnyPackage(
                    "org.epabc.internal..", "org.epabc.result")
            .and(DescribedPredicate.not(resideInAnyPackage(CLI)));

    @Test
    void theApiNeedsOnlyTheJdkAndNullAnnotations() {
        classes()
                .that()
                .resideInAPackage(API)
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage(API, "java..", "org.jspecify..")
                .check(PRODUCT);
    }

    @Test
    void bundledPluginsGetOnlyTheApiAndNothingElseNamesTheirClasses() {
        for (String plugin : PLUGINS) {
            noClasses()
                    .that()
                    .resideInAPackage(plugin)
                    .should()
                    .dependOnClassesThat(resideInAnyPackage("org.epabc..")
                            .and(DescribedPredicate.not(resideInAnyPackage(API, plugin))))
                    .check(PRODUCT);
            noClasses()
                    .that()
                    .resideOutsideOfPackage(plugin)
                    .should()
                    .dependOnClassesThat()
                    .resideInAPackage(plugin)
                    .check(PRODUCT);
        }
    }

    @Test
    void coreKnowsNothingOfItsFrontEnds() {
        noClasses()
                .that(CORE)
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(CLI, "org.epabc.library", "org.epabc.testkit", "picocli..", "com.fasterxml..")
                .check(PRODUCT);
    }

    @Test
    void coreHoldsTheNameOfNoModelAndNoScheduler() throws IOException {
        List<String> constants;
        try (Registry registry = Registry.load(List.of())) {
            // A class file stores a text after its length. A method may be named 'parallel' or 'normal' too.
            // A table of simulations is no model of anything, and is core's own.
            constants = Stream.concat(registry.list(Kind.MODEL).stream(), registry.list(Kind.SCHEDULER).stream())
                    .map(entry -> entry.provider().name())
                    .filter(name -> !List.of("normal", "parallel", "table").contains(name))
                    .map(name -> "\1\0" + (char) name.length() + name)
                    .toList();
        }
        assertThat(constants).anyMatch(bytes(PRODUCT.get("org.epabc.schedulers.SchedulersPlugin"))::contains);
        for (JavaClass type : PRODUCT.that(CORE)) {
            assertThat(constants).as(type.getName()).noneMatch(bytes(type)::contains);
        }
    }

    @Test
    void guiceStaysInTheWiring() {
        noClasses()
                .that()
                .resideOutsideOfPackage("org.epabc.internal.plugins")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("com.google.inject..")
                .check(PRODUCT);
    }

    @Test
    void packagesFormNoCycle() {
        slices().matching("org.epabc.(**)").should().beFreeOfCycles().check(PRODUCT);
    }

    @Test
    void modelsOpenNoFiles() {
        noClasses()
                .that()
                .resideInAnyPackage(MODELS)
                .should()
                .dependOnClassesThat()
                .haveNameMatching("java\\.(nio\\.file\\..*|io\\.(RandomAccess)?File.*)")
                .check(PRODUCT);
    }

    @Test
    void onlyTheCommandLinePrintsOrExits() {
        noClasses()
                .that()
                .resideOutsideOfPackage(CLI)
                .should(GeneralCodingRules.ACCESS_STANDARD_STREAMS)
                .orShould()
                .callMethod(System.class, "exit", int.class)
                .check(PRODUCT);
    }

    @Test
    void thereIsNoUnseededRandomness() {
        noClasses()
                .should()
                .callMethod(Math.class, "random")
                .orShould()
                .callMethod(ThreadLocalRandom.class, "current")
                .orShould()
                .callConstructor(Random.class)
                .orShould()
                .callConstructor(SplittableRandom.class)
                .check(PRODUCT);
    }

    @Test
    void everyPackageIsNullMarked() {
        assertThat(PRODUCT.stream()
                        .map(JavaClass::getPackage)
                        .distinct()
                        .filter(found -> !found.isAnnotatedWith(NullMarked.class)))
                .isEmpty();
    }

    private static String bytes(JavaClass type) throws IOException {
        try (InputStream file = type.getSource().orElseThrow().getUri().toURL().openStream()) {
            return new String(file.readAllBytes(), StandardCharsets.ISO_8859_1);
        }
    }

    private static JavaClasses importProduct() {
        // The rules need only the names of other libraries' classes, and reading those takes most of the time.
        ArchConfiguration.get().setResolveMissingDependenciesFromClassPath(false);
        return new ClassFileImporter()
                .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
                .importPackages("org.epabc");
    }
}
