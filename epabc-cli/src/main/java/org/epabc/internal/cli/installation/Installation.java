package org.epabc.internal.cli.installation;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.epabc.api.InputException;

/** This copy of epabc. */
public final class Installation {
    private Installation() {}

    public static String version() {
        return Objects.requireNonNullElse(Installation.class.getPackage().getImplementationVersion(), "unpackaged");
    }

    /** Each jar and each folder of jars in the installation's {@code plugins} folder. */
    public static List<Path> plugins() {
        String home = System.getProperty("epabc.home");
        if (home == null || !Files.isDirectory(Path.of(home, "plugins"))) {
            return List.of();
        }
        Path folder = Path.of(home, "plugins");
        try (Stream<Path> entries = Files.list(folder)) {
            return entries.filter(entry -> !entry.getFileName().toString().startsWith("."))
                    .filter(entry ->
                            Files.isDirectory(entry) || entry.toString().endsWith(".jar"))
                    .sorted()
                    .toList();
        } catch (IOException e) {
            throw new InputException("The plugins folder " + folder + " cannot be read. Check its permissions.", e);
        }
    }

    public static Map<String, String> platform() {
        Map<String, String> platform = new LinkedHashMap<>();
        platform.put("java", System.getProperty("java.version"));
        platform.put("vm", System.getProperty("java.vm.name"));
        platform.put("os", System.getProperty("os.name"));
        platform.put("arch", System.getProperty("os.arch"));
        return platform;
    }
}
