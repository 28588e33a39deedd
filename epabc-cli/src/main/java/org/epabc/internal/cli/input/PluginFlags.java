package org.epabc.internal.cli.input;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.epabc.internal.cli.installation.Installation;
import org.epabc.internal.cli.installation.SparkAddOn;
import org.epabc.internal.plugins.Registry;
import picocli.CommandLine;

/** The flag that adds plugins. */
public final class PluginFlags {
    @CommandLine.Option(
            names = "--plugin",
            paramLabel = "JAR_OR_DIR",
            description = "Load a plugin: a jar, or a folder of jars. May be repeated.")
    public List<Path> paths = new ArrayList<>();

    /** Loads the installation's plugins, the run file's and those of the flag. */
    public Registry load(List<Path> fromRunFile) {
        return Registry.load(
                Stream.of(Installation.plugins(), fromRunFile, paths)
                        .flatMap(List::stream)
                        .toList(),
                SparkAddOn.plugins());
    }
}
