package org.epabc.internal.cli.packaging;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.InputStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LambdaLinkerTest {
    @Test
    void linkedLambdasDoWhatTheJvmsOwnDo(@TempDir Path root) throws Exception {
        for (Class<?> each : Lambdas.class.getNestMembers()) {
            String name = each.getName().replace('.', '/') + ".class";
            Files.createDirectories(root.resolve(name).getParent());
            try (InputStream bytes = each.getClassLoader().getResourceAsStream(name)) {
                Files.copy(bytes, root.resolve(name));
            }
        }

        LambdaLinker.link(root);

        try (URLClassLoader loader = new URLClassLoader(new URL[] {root.toUri().toURL()}, null)) {
            Class<?> linked = loader.loadClass(Lambdas.class.getName());
            List<?> results = (List<?>) ((Supplier<?>) linked.getConstructor().newInstance()).get();
            assertThat(results).isEqualTo(new Lambdas().get());
            assertThat(linked.getMethod("constant").invoke(null).getClass().isHidden())
                    .isFalse();
        }
    }
}
