package org.epabc.internal.remote;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.epabc.api.InputException;
import org.epabc.api.Table;
import org.epabc.internal.plugins.PluginJars;
import org.epabc.internal.prior.PriorSpec;
import org.epabc.internal.run.Choice;
import org.epabc.internal.run.Recipe;
import org.epabc.internal.run.RunSpec;
import org.epabc.internal.text.Suggestions;
import org.jspecify.annotations.Nullable;

/**
 * A recipe as one zip file, with all that it refers to. The entries of {@code classes/}, in the order of their names,
 * are the class path.
 */
final class Shipment {
    private static final String RECIPE = "recipe";

    private final ZipOutputStream zip;
    private final List<String> include;
    private final Set<String> included = new HashSet<>();
    private final Set<String> written = new HashSet<>();
    private int folders;

    /** A file of the shipment. */
    private record Place(String name, boolean executable) implements Serializable {
        Path in(Path folder) {
            Path file = folder.resolve(name);
            if (executable) {
                file.toFile().setExecutable(true);
            }
            return file;
        }
    }

    private record Named(String name, Map<String, Object> options) implements Serializable {
        Choice in(Path folder) {
            Map<String, Object> values = new LinkedHashMap<>(options);
            values.replaceAll((key, value) -> value instanceof Place place
                    ? place.in(folder)
                    : value instanceof Wire.Cells cells ? cells.table() : value);
            return new Choice(name, values);
        }
    }

    private record Contents(
            List<Place> plugins,
            Named model,
            PriorSpec prior,
            @Nullable Named summary,
            Named family,
            Named scheduler,
            Named updater,
            @Nullable Named emulator)
            implements Serializable {}

    private Shipment(ZipOutputStream zip, List<String> include) {
        this.zip = zip;
        this.include = include;
    }

    /** {@code include} names files and folders that lie beside a file option, and go with it. */
    static void write(Recipe recipe, List<Path> classPath, List<String> include, Path archive) throws IOException {
        try (ZipOutputStream zip = new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(archive)))) {
            // Nearly all of it is jars, which are compressed already.
            zip.setLevel(Deflater.NO_COMPRESSION);
            new Shipment(zip, include).add(recipe, classPath);
        }
    }

    /** The recipe of an unpacked shipment. Its executor is never used. */
    static Recipe read(Path folder) throws IOException {
        Contents contents = Wire.decode(Contents.class, Files.readAllBytes(folder.resolve(RECIPE)));
        Named summary = contents.summary();
        Named emulator = contents.emulator();
        return new Recipe(
                contents.plugins().stream().map(place -> place.in(folder)).toList(),
                new RunSpec(
                        contents.model().in(folder),
                        contents.prior(),
                        summary == null ? null : summary.in(folder),
                        contents.family().in(folder),
                        contents.scheduler().in(folder),
                        contents.updater().in(folder),
                        Choice.of("threads"),
                        1,
                        emulator == null ? null : emulator.in(folder),
                        null));
    }

    private void add(Recipe recipe, List<Path> classPath) throws IOException {
        List<Place> plugins = new ArrayList<>();
        for (Path plugin : recipe.plugins()) {
            plugins.add(addPlugin(plugin));
        }
        RunSpec spec = recipe.spec();
        Choice summary = spec.summary();
        Choice emulator = spec.emulator();
        Contents contents = new Contents(
                plugins,
                add(spec.model()),
                spec.prior(),
                summary == null ? null : add(summary),
                add(spec.family()),
                add(spec.scheduler()),
                add(spec.updater()),
                emulator == null ? null : add(emulator));
        requireAllIncluded();
        zip.putNextEntry(new ZipEntry(RECIPE));
        zip.write(Wire.encode(contents));
        for (int k = 0; k < classPath.size(); k++) {
            copy(classPath.get(k), String.format(Locale.ROOT, "classes/%05d", k));
        }
    }

    private Place addPlugin(Path plugin) throws IOException {
        String folder = newFolder();
        for (Path jar : PluginJars.of(plugin)) {
            copy(jar, folder + jar.getFileName());
        }
        return new Place(Files.isDirectory(plugin) ? folder : folder + plugin.getFileName(), false);
    }

    private Named add(Choice choice) throws IOException {
        Map<String, Object> options = new LinkedHashMap<>(choice.options());
        for (Map.Entry<String, Object> option : options.entrySet()) {
            if (option.getValue() instanceof Table table) {
                option.setValue(Wire.Cells.of(table));
            } else if (option.getValue() instanceof Path file) {
                option.setValue(addFile(file.toAbsolutePath().normalize()));
            }
        }
        return new Named(choice.name(), options);
    }

    private Place addFile(Path file) throws IOException {
        String folder = newFolder();
        copy(file, folder + file.getFileName());
        Path home = Objects.requireNonNull(file.getParent());
        for (String name : include) {
            Path beside = home.resolve(name).normalize();
            if (beside.startsWith(home) && Files.exists(beside)) {
                copy(beside, within(folder, home.relativize(beside)));
                included.add(name);
            }
        }
        return new Place(folder + file.getFileName(), Files.isExecutable(file));
    }

    private void requireAllIncluded() {
        for (String name : include) {
            if (!included.contains(name)) {
                throw new InputException("executor.include: there is no " + Suggestions.quote(name)
                        + " in the folder of the model's script. Name files and folders in it, relative to it.");
            }
        }
    }

    private String newFolder() {
        return "files/" + folders++ + "/";
    }

    private void copy(Path source, String name) throws IOException {
        try (Stream<Path> tree = Files.walk(source, FileVisitOption.FOLLOW_LINKS)) {
            for (Path file : tree.filter(Files::isRegularFile).toList()) {
                String entry = within(name, source.relativize(file));
                if (written.add(entry)) {
                    zip.putNextEntry(new ZipEntry(entry));
                    Files.copy(file, zip);
                }
            }
        }
    }

    private static String within(String folder, Path relative) {
        Path joined = Path.of(folder).resolve(relative);
        return joined.toString().replace(joined.getFileSystem().getSeparator(), "/");
    }
}
