package org.epabc.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaModifier;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.epabc.api.Plugin;
import org.junit.jupiter.api.Test;

/** What docs/architecture.md promises to Java programs and plugins, beside what .ci/compatibility checks. */
class PublicSurfaceTest {
    private static final Set<String> PUBLIC =
            Set.of("org.epabc.api", "org.epabc.result", "org.epabc.library", "org.epabc.testkit");

    @Test
    void noPublicSignatureNamesAnInternalOrForeignClass() {
        assertThat(signatures())
                .isNotEmpty()
                .noneMatch(line -> line.matches(".*\\b(internal\\.|com\\.|org\\.(?!junit)).*"));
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
        Stream<String> parents = Stream.concat(
                        Stream.ofNullable(type.getGenericSuperclass()), Arrays.stream(type.getGenericInterfaces()))
                .map(parent -> type.getName() + " is a " + parent.getTypeName());
        Stream<String> members = Stream.<Member[]>of(
                        type.getDeclaredFields(), type.getDeclaredConstructors(), type.getDeclaredMethods())
                .flatMap(Arrays::stream)
                .filter(member -> isVisible(member.getModifiers()) && !member.isSynthetic())
                .map(member -> member instanceof Field field
                        ? field.toGenericString()
                        : ((Executable) member).toGenericString());
        return Stream.concat(parents, members);
    }
}
