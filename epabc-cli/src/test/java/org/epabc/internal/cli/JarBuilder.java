package org.epabc.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.ToolProvider;
import org.epabc.api.Plugin;
import org.slf4j.Logger;

/** Compiles Java text against the API and SLF4J alone, and packs jars that are on no class path. */
final class JarBuilder {
    private static final Pattern CLASS_NAME = Pattern.compile("public class (\\w+)");

    private final Map<String, byte[]> files = new TreeMap<>();

    private JarBuilder() {}

    static JarBuilder compile(Path scratch, String... sources) throws IOException {
        Path classes = Files.createTempDirectory(scratch, "classes");
        List<String> options = List.of(
                "-proc:none",
                "-d",
                classes.toString(),
                "-cp",
                home(Plugin.class) + File.pathSeparator + home(Logger.class));
        List<JavaFileObject> units =
                Arrays.stream(sources).map(JarBuilder::unit).toList();
        assertThat(ToolProvider.getSystemJavaCompiler()
                        .getTask(null, null, null, options, null, units)
                        .call())
                .as("the sources compile")
                .isTrue();
        JarBuilder builder = new JarBuilder();
        try (Stream<Path> walk = Files.walk(classes)) {
            for (Path file : walk.filter(Files::isRegularFile).toList()) {
                builder.files.put(
                        classes.relativize(file).toString().replace(File.separatorChar, '/'), Files.readAllBytes(file));
            }
        }
        return builder;
    }

    JarBuilder providing(String plugin) {
        files.put("META-INF/services/" + Plugin.class.getName(), (plugin + "\n").getBytes(StandardCharsets.UTF_8));
        return this;
    }

    /** Moves a file out of this jar, into one of its own. */
    JarBuilder take(String file) {
        JarBuilder other = new JarBuilder();
        other.files.put(file, Objects.requireNonNull(files.remove(file)));
        return other;
    }

    JarBuilder forJava(int release) {
        files.entrySet().stream()
                .filter(file -> file.getKey().endsWith(".class"))
                .forEach(file -> ByteBuffer.wrap(file.getValue()).putShort(6, (short) (release + 44)));
        return this;
    }

    Path writeTo(Path jar) throws IOException {
        Files.createDirectories(jar.getParent());
        try (OutputStream file = Files.newOutputStream(jar);
                JarOutputStream out = new JarOutputStream(file)) {
            for (Map.Entry<String, byte[]> entry : files.entrySet()) {
                out.putNextEntry(new JarEntry(entry.getKey()));
                out.write(entry.getValue());
            }
        }
        return jar;
    }

    private static Path home(Class<?> type) {
        return Path.of(URI.create(
                type.getProtectionDomain().getCodeSource().getLocation().toString()));
    }

    private static JavaFileObject unit(String source) {
        Matcher name = CLASS_NAME.matcher(source);
        assertThat(name.find()).isTrue();
        return new SimpleJavaFileObject(URI.create("text:///" + name.group(1) + ".java"), JavaFileObject.Kind.SOURCE) {
            @Override
            public CharSequence getCharContent(boolean ignoreEncodingErrors) {
                return source;
            }
        };
    }
}
