package org.epabc.internal.run;

import java.nio.file.Path;
import java.util.List;
import org.epabc.api.Table;

/**
 * What another process needs to make the same components.
 *
 * @param plugins each a jar or a folder of jars
 * @param spec with options that are checked, so that a table is a {@link Table} and a file is a {@link Path}
 */
public record Recipe(List<Path> plugins, RunSpec spec) {}
