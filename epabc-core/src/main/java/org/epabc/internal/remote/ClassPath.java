package org.epabc.internal.remote;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.jar.Attributes;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import java.util.stream.Stream;

/** The jars and folders that this copy of epabc runs from. Workers get these, so they need no installation. */
final class ClassPath {
    private ClassPath() {}

    static List<Path> current() {
        Stream<Path> roots = ClassPath.class.getClassLoader() instanceof URLClassLoader loader
                ? Arrays.stream(loader.getURLs())
                        .filter(url -> url.getProtocol().equals("file"))
                        .map(ClassPath::path)
                : Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
                        // An empty entry means the working directory, which may hold anything.
                        .filter(entry -> !entry.isEmpty())
                        .map(Path::of);
        Set<Path> entries = new LinkedHashSet<>();
        roots.forEach(root -> add(root, entries));
        return List.copyOf(entries);
    }

    private static void add(Path entry, Set<Path> entries) {
        try {
            if (Files.exists(entry) && entries.add(entry.toRealPath()) && Files.isRegularFile(entry)) {
                URI base = entry.toRealPath().toUri();
                namedByManifest(entry).forEach(name -> add(Path.of(base.resolve(name)), entries));
            }
        } catch (IOException e) {
            throw new UncheckedIOException("cannot read " + entry, e);
        }
    }

    private static List<String> namedByManifest(Path jar) throws IOException {
        try (JarFile file = new JarFile(jar.toFile())) {
            Manifest manifest = file.getManifest();
            String names =
                    manifest == null ? null : manifest.getMainAttributes().getValue(Attributes.Name.CLASS_PATH);
            return names == null || names.isBlank()
                    ? List.of()
                    : List.of(names.strip().split("\\s+"));
        }
    }

    private static Path path(URL url) {
        try {
            return Path.of(url.toURI());
        } catch (URISyntaxException unescaped) {
            return Path.of(url.getPath());
        }
    }
}
