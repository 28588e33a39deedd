package org.epabc.internal.spark;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.spark.SparkFiles;
import org.slf4j.LoggerFactory;

/**
 * The hosts in this JVM, by shipment. They are static because Spark keeps nothing else from one task to the next. Each
 * has a class loader that sees the driver's jars and none of Spark's, whose other versions of the same libraries could
 * change the bits. So this class may name no other part of epabc.
 */
final class Hosts {
    private static final String HOST = "org.epabc.internal.remote.Host";
    private static final Map<String, BiFunction<Supplier<byte[]>, byte[], byte[]>> OPEN = new ConcurrentHashMap<>();

    private Hosts() {}

    static BiFunction<Supplier<byte[]>, byte[], byte[]> of(String shipment) {
        return OPEN.computeIfAbsent(
                shipment, name -> load(Path.of(SparkFiles.get(name)).toAbsolutePath()));
    }

    static void release(String shipment) {
        if (OPEN.remove(shipment) instanceof AutoCloseable host) {
            try {
                host.close();
            } catch (Exception e) {
                LoggerFactory.getLogger(Hosts.class).warn("The model could not be closed.", e);
            }
        }
    }

    @SuppressWarnings("unchecked") // The class is known by name alone.
    private static BiFunction<Supplier<byte[]>, byte[], byte[]> load(Path folder) {
        try (Stream<Path> entries = Files.list(folder.resolve("classes"))) {
            List<URL> urls = new ArrayList<>();
            for (Path entry : entries.sorted().toList()) {
                urls.add(entry.toUri().toURL());
            }
            ClassLoader loader = new URLClassLoader(urls.toArray(URL[]::new), ClassLoader.getPlatformClassLoader());
            return (BiFunction<Supplier<byte[]>, byte[], byte[]>)
                    loader.loadClass(HOST).getConstructor(Path.class).newInstance(folder);
        } catch (IOException | ReflectiveOperationException e) {
            throw new IllegalStateException("cannot load epabc from " + folder, e);
        }
    }
}
