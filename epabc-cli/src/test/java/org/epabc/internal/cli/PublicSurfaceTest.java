package org.epabc.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaModifier;
import java.io.IOException;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.epabc.api.Plugin;
import org.junit.jupiter.api.Test;

/** What docs/architecture.md promises to Java programs and plugins. */
class PublicSurfaceTest {
    private static final Set<String> PUBLIC =
            Set.of("org.epabc.api", "org.epabc.result", "org.epabc.library", "org.epabc.testkit");
    private static final Path PROMISED = Path.of("src/test/resources/public-api.txt");
    private static final Path FOUND = Path.of("target/public-api.txt");
    private static final int SHOWN = Modifier.PROTECTED | Modifier.ABSTRACT | Modifier.STATIC | Modifier.FINAL;

    @Test
    void thePublicPackagesHoldWhatWasPromisedAndNoMore() throws IOException {
        List<String> found = signatures();
        Files.write(FOUND, found);
        List<String> promised = Files.readAllLines(PROMISED);

        assertThat(promised.stream().filter(line -> !found.contains(line)))
                .as("Users' code relies on these, so put them back")
                .isEmpty();
        assertThat(found.stream().filter(line -> !promised.contains(line)))
                .as("If these may stay for good, copy %s to %s. A new method needs a default body", FOUND, PROMISED)
                .isEmpty();
    }

    @Test
    void noPublicSignatureNamesAnInternalOrForeignClass() {
        assertThat(signatures()).noneMatch(line -> line.matches(".*\\b(internal\\.|com\\.|org\\.(?!junit)).*"));
    }

    @Test
    void aBundledPluginShowsOnlyTheClassThatServiceLoaderNeeds() {
        assertThat(visibleTypes()
                        .filter(type -> !PUBLIC.contains(type.getPackageName()))
                        .filter(type -> !Plugin.class.isAssignableFrom(type)))
                .isEmpty();
    }

    private static List<String> signatures() {
        return visibleTypes()
                .filter(type -> PUBLIC.contains(type.getPackageName()))
                .flatMap(PublicSurfaceTest::lines)
                .map(line -> line.replaceAll("\\b(java\\.([a-z]+\\.)+|org\\.epabc\\.)", ""))
                .sorted()
                .toList();
    }

    private static Stream<Class<?>> visibleTypes() {
        return ArchitectureTest.PRODUCT.stream()
                .filter(type -> !type.getName().contains(".internal."))
                .filter(type ->
                        !Collections.disjoint(type.getModifiers(), Set.of(JavaModifier.PUBLIC, JavaModifier.PROTECTED)))
                .<Class<?>>map(JavaClass::reflect)
                .filter(PublicSurfaceTest::isVisible);
    }

    private static boolean isVisible(Class<?> type) {
        return isVisible(type.getModifiers())
                && (type.getEnclosingClass() == null || isVisible(type.getEnclosingClass()));
    }

    private static boolean isVisible(int modifiers) {
        return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
    }

    private static Stream<String> lines(Class<?> type) {
        int shown = SHOWN | Modifier.INTERFACE;
        Stream<String> kind = Stream.of((Modifier.toString(type.getModifiers() & shown) + " type").strip());
        Stream<String> parents = Stream.concat(
                        Stream.ofNullable(type.getGenericSuperclass()), Arrays.stream(type.getGenericInterfaces()))
                .filter(parent -> !parent.equals(Object.class))
                .map(parent -> "is a " + parent.getTypeName());
        Stream<String> members = Stream.<Member[]>of(
                        type.getDeclaredFields(), type.getDeclaredConstructors(), type.getDeclaredMethods())
                .flatMap(Arrays::stream)
                .filter(member -> isVisible(member.getModifiers()) && !member.isSynthetic())
                .map(PublicSurfaceTest::signature)
                .filter(member -> !member.matches("(equals\\(java.lang.Object|hashCode\\(|toString\\()\\).*"));
        return Stream.of(kind, parents, members).flatMap(part -> part).map(line -> type.getName() + " " + line);
    }

    private static String signature(Member member) {
        String modifiers = Modifier.toString(member.getModifiers() & SHOWN);
        String suffix = modifiers.isEmpty() ? "" : ", " + modifiers;
        if (member instanceof Field field) {
            return field.getName() + ": " + field.getGenericType().getTypeName() + suffix;
        }
        String parameters = Arrays.stream(((Executable) member).getGenericParameterTypes())
                .map(Type::getTypeName)
                .collect(Collectors.joining(", ", "(", ")"));
        return member instanceof Method method
                ? method.getName() + parameters + ": "
                        + method.getGenericReturnType().getTypeName() + suffix
                : "new" + parameters + suffix;
    }
}
