package org.epabc.internal.plugins;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.epabc.api.InputException;
import org.epabc.api.Plugin;

/** The jars of one plugin: a single jar, or those directly in a folder. */
public final class PluginJars {
    private static final String SERVICE = "META-INF/services/" + Plugin.class.getName();
    private static final int MAX_SERVICE_BYTES = 1 << 16;

    private PluginJars() {}

    /**
     * The jars that are loaded for this path, in the order in which they are searched.
     *
     * @throws InputException if there is none
     */
    public static List<Path> of(Path plugin) {
        if (Files.isRegularFile(plugin)) {
            return List.of(plugin);
        }
        if (!Files.isDirectory(plugin)) {
            throw refuse(plugin, "there is no such jar or folder. Check the path, and build the plugin first.");
        }
        try (Stream<Path> files = Files.list(plugin)) {
            List<Path> jars = files.filter(PluginJars::holdsCode).sorted().toList();
            if (jars.isEmpty()) {
                throw refuse(
                        plugin,
                        "the folder holds no jar. Build the plugin, as with 'mvn package', and name its jar or the jar's folder.");
            }
            return jars;
        } catch (IOException | UncheckedIOException e) {
            throw refuse(plugin, "the folder cannot be read (" + e + "). Check its permissions.");
        }
    }

    /** A class loader over the plugin's jars, once they are known to be sound and to declare a provider. */
    static PluginClassLoader open(Path plugin) {
        Map<String, Path> declared = new HashMap<>();
        List<URL> urls = new ArrayList<>();
        for (Path jar : of(plugin)) {
            try {
                providers(jar).forEach(provider -> declare(declared, provider, jar));
                urls.add(jar.toUri().toURL());
            } catch (IOException e) {
                throw refuse(jar, "it cannot be read as a jar (" + e.getMessage() + "). Build or fetch it again.");
            }
        }
        if (declared.isEmpty()) {
            throw refuse(
                    plugin, "it has no provider. A plugin's jar names its Plugin class in the file " + SERVICE + ".");
        }
        return new PluginClassLoader(plugin, urls.toArray(URL[]::new));
    }

    /** Of two versions in one folder, the class loader would take the first without a word. */
    private static void declare(Map<String, Path> declared, String provider, Path jar) {
        Path earlier = declared.put(provider, jar);
        if (earlier != null) {
            throw refuse(
                    jar,
                    earlier + " declares the provider " + provider
                            + " too. Remove the older jar, or name one jar in place of the folder.");
        }
    }

    private static List<String> providers(Path jar) throws IOException {
        try (ZipFile zip = new ZipFile(jar.toFile())) {
            ZipEntry service = zip.getEntry(SERVICE);
            if (service == null) {
                return List.of();
            }
            return new String(zip.getInputStream(service).readNBytes(MAX_SERVICE_BYTES), StandardCharsets.UTF_8)
                    .lines()
                    .map(line -> line.replaceFirst("#.*", "").strip())
                    .filter(line -> !line.isEmpty())
                    .distinct()
                    .toList();
        }
    }

    /** Leaves out what Maven puts beside a project's jar, and hidden files. */
    private static boolean holdsCode(Path file) {
        String name = String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT);
        return name.endsWith(".jar")
                && !name.matches("\\..*|original-.*|.*-(sources|javadoc|tests)\\.jar")
                && !Files.isDirectory(file);
    }

    private static InputException refuse(Path path, String problem) {
        return new InputException(PluginClassLoader.PREFIX + path + ": " + problem);
    }
}
