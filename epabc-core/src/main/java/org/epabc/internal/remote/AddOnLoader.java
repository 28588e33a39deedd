package org.epabc.internal.remote;

import java.io.IOException;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.stream.Stream;
import org.epabc.api.InputException;
import org.epabc.api.Plugin;

/**
 * Loads a part of epabc that is installed separately: a folder with its jar, and its framework in {@code jars/}. Unlike a
 * plugin it sees epabc's internal classes. It sees none of epabc's libraries but SLF4J, since the framework has its own
 * versions of them. A jar is opened only when a class is looked for in it.
 */
public final class AddOnLoader extends URLClassLoader {
    private static final ClassLoader EPABC = AddOnLoader.class.getClassLoader();

    static {
        registerAsParallelCapable();
    }

    private AddOnLoader(URL[] jars) {
        super(jars, getPlatformClassLoader());
    }

    public static AddOnLoader open(Path folder) {
        try (Stream<Path> own = Files.list(folder);
                Stream<Path> framework = Files.list(folder.resolve("jars"))) {
            return new AddOnLoader(Stream.concat(own.sorted(), framework.sorted())
                    .filter(file -> file.toString().endsWith(".jar"))
                    .map(AddOnLoader::url)
                    .toArray(URL[]::new));
        } catch (IOException e) {
            throw new InputException(folder + " is incomplete or cannot be read (" + e + "). Copy it again.", e);
        }
    }

    /** The add-on's plugin, unless its jar is missing. */
    public Optional<Plugin> plugin() {
        return ServiceLoader.load(Plugin.class, this).findFirst();
    }

    @Override
    protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
        boolean shared = (name.startsWith("org.epabc.") || name.startsWith("org.slf4j."))
                && EPABC.getResource(name.replace('.', '/') + ".class") != null;
        return shared ? EPABC.loadClass(name) : super.loadClass(name, resolve);
    }

    private static URL url(Path jar) {
        try {
            return jar.toUri().toURL();
        } catch (MalformedURLException e) {
            throw new IllegalArgumentException(e);
        }
    }
}
