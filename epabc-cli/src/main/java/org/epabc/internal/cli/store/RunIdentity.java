package org.epabc.internal.cli.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.epabc.api.InputException;
import org.epabc.api.Table;
import org.epabc.internal.learning.TrainedFile;
import org.epabc.internal.run.Choice;
import org.epabc.internal.run.Epsilon;
import org.epabc.internal.run.Likelihood;
import org.epabc.internal.run.RunSpec;
import org.epabc.internal.run.Settings;
import org.jspecify.annotations.Nullable;

/**
 * What a resumed run must share with the run that wrote the checkpoint, as named texts. Budgets, time-outs, accuracy,
 * refinement, adjustment and the executor are not part of it: they choose which tasks are run and where, never what a
 * task gives. Nor is the version of epabc, since tasks carry their own revision. Options at their defaults stand apart
 * from the entries and their digest, so that a release may add options and still reuse older results. Immutable.
 */
public final class RunIdentity {
    private static final String DIGEST = "sha256:";
    private static final String LIKELIHOOD = "likelihood";
    private static final String DEFAULT = "the default";

    private final SortedMap<String, String> entries;
    private final SortedMap<String, String> defaults;

    RunIdentity(Map<String, String> entries) {
        this(entries, Map.of());
    }

    RunIdentity(Map<String, String> entries, Map<String, String> defaults) {
        this.defaults = Collections.unmodifiableSortedMap(new TreeMap<>(defaults));
        this.entries = Collections.unmodifiableSortedMap(new TreeMap<>(entries));
    }

    /** The identity of a run, but for its tables and files, which the caller adds. */
    public static RunIdentity of(String command, RunSpec spec, Settings settings) {
        Map<String, String> entries = new TreeMap<>();
        entries.put("command", command);

        put(entries, "model", spec.model());
        put(entries, "summary", spec.summary());
        put(entries, "family", spec.family());
        put(entries, "scheduler", spec.scheduler());
        put(entries, "updater", spec.updater());
        put(entries, "prior", spec.prior().laws());
        entries.replaceAll((name, value) ->
                name.startsWith("prior.") ? value.replaceAll("\\s", "").replace(",", ", ") : value);
        put(entries, "group", spec.prior().group());
        if (!spec.prior().constraints().isEmpty()) {
            entries.put(
                    "constraints", String.join(", ", spec.prior().constraints()).replaceAll("\\s", ""));
        }
        if (settings.likelihood() != Likelihood.COUNTED) {
            entries.put(LIKELIHOOD, settings.likelihood().name().toLowerCase(Locale.ROOT));
            put(entries, "emulator", spec.emulator());
        }
        put(entries, "trained", spec.trained() == null ? null : TrainedFile.at(Path.of(spec.trained())));
        put(entries, "outliers", settings.outliers() > 0 ? settings.outliers() : null);
        put(entries, "gaps", settings.gaps() == Settings.Gaps.CENSORED ? "censored" : null);
        entries.put("seed", Long.toString(settings.seed()));
        entries.put("epsilon", text(settings.epsilon()));
        entries.put("norm", settings.norm().name().toLowerCase(Locale.ROOT));
        entries.put("scale-summaries", Boolean.toString(settings.scaleSummaries()));
        entries.put("damping", Objects.toString(settings.damping(), "auto"));
        return new RunIdentity(entries);
    }

    public RunIdentity with(String name, String value) {
        Map<String, String> more = new TreeMap<>(entries);
        more.put(name, value);
        return new RunIdentity(more, defaults);
    }

    /** Adds every option of a component. Those that are not among the entries stand at their defaults. */
    public RunIdentity withDefaults(String component, Choice withEveryOption) {
        Map<String, String> more = new TreeMap<>(defaults);
        put(more, component, withEveryOption);
        more.keySet().removeAll(entries.keySet());
        return new RunIdentity(entries, more);
    }

    /** Adds a table by its cells, so that saving it again with other separators or line ends is no change. */
    public RunIdentity with(String name, Table table) {
        return with(name, digest(table));
    }

    /** Adds a file by its bytes. */
    public RunIdentity withFile(String name, Path file) {
        return with(name, digest(file));
    }

    boolean counts() {
        return !entries.containsKey(LIKELIHOOD);
    }

    SortedMap<String, String> entries() {
        return entries;
    }

    SortedMap<String, String> defaults() {
        return defaults;
    }

    /** One phrase for each value that differs, whether it was given or is a default. A new default is no change. */
    List<String> changesSince(RunIdentity saved) {
        Set<String> names = new TreeSet<>(entries.keySet());
        names.addAll(saved.entries.keySet());
        // The defaults of a component that was replaced go without saying.
        saved.defaults.keySet().stream()
                .filter(name -> isSameComponent(name, saved))
                .forEach(names::add);
        return names.stream()
                .filter(name -> !Objects.equals(value(name), saved.value(name)))
                .map(name -> entries.containsKey(name) || saved.entries.containsKey(name)
                        ? change(name, saved.entries.get(name), entries.get(name))
                        : name + " was " + saved.value(name) + " by default, which is no longer its default")
                .toList();
    }

    /** This run under the entries of the saved one that it goes on from, since their digest is in every saved key. */
    RunIdentity continuing(RunIdentity saved) {
        Map<String, String> others = new TreeMap<>(defaults);
        others.putAll(entries);
        others.keySet().removeAll(saved.entries.keySet());
        return new RunIdentity(saved.entries, others);
    }

    private boolean isSameComponent(String option, RunIdentity saved) {
        String component = option.split("\\.", 2)[0];
        return Objects.equals(entries.get(component), saved.entries.get(component));
    }

    private @Nullable String value(String name) {
        return entries.getOrDefault(name, defaults.get(name));
    }

    byte[] digest() {
        MessageDigest digest = sha256();
        entries.forEach((name, value) -> {
            update(digest, name);
            update(digest, value);
        });
        return digest.digest();
    }

    static MessageDigest sha256() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every Java runtime has SHA-256", e);
        }
    }

    private static String change(String name, @Nullable String before, @Nullable String now) {
        if (Stream.of(before, now).anyMatch(value -> value != null && value.startsWith(DIGEST))) {
            return before == null
                    ? name + " was added"
                    : now == null ? name + " was removed" : "the contents of " + name + " changed";
        }
        return name + " was " + Objects.requireNonNullElse(before, DEFAULT) + " and is now "
                + Objects.requireNonNullElse(now, DEFAULT);
    }

    private static void put(Map<String, String> entries, String key, @Nullable Object value) {
        if (value instanceof Choice choice) {
            entries.put(key, choice.name());
            put(entries, key, choice.options());
            entries.remove(key + ".timeout"); // raising it is the very way to go on after a time-out
        } else if (value instanceof Map<?, ?> map) {
            map.forEach((name, item) -> put(entries, key + "." + name, item));
        } else if (value instanceof Table table) {
            entries.put(key, digest(table));
        } else if (value instanceof Path file) {
            entries.put(key, digest(file));
        } else if (value != null) {
            entries.put(key, value.toString());
        }
    }

    private static String text(Epsilon epsilon) {
        if (epsilon instanceof Epsilon.Fixed fixed) {
            return Double.toString(fixed.value());
        }
        return epsilon instanceof Epsilon.Acceptance rule ? "{acceptance: " + rule.rate() + "}" : "auto";
    }

    private static String digest(Table table) {
        MessageDigest digest = sha256();
        update(digest, Integer.toString(table.rows()));
        for (int column = 0; column < table.columns().size(); column++) {
            update(digest, table.columns().get(column));
            for (int row = 0; row < table.rows(); row++) {
                update(digest, table.text(row, column));
            }
        }
        return DIGEST + HexFormat.of().formatHex(digest.digest());
    }

    private static String digest(Path file) {
        if (Files.isDirectory(file)) {
            return "a folder";
        }
        MessageDigest digest = sha256();
        try (InputStream in = Files.newInputStream(file)) {
            in.transferTo(new DigestOutputStream(OutputStream.nullOutputStream(), digest));
        } catch (IOException e) {
            throw new InputException("Cannot read " + file + ": " + StoreException.reason(e) + ".", e);
        }
        return DIGEST + HexFormat.of().formatHex(digest.digest());
    }

    private static void update(MessageDigest digest, String text) {
        byte[] bytes = text.getBytes(UTF_8);
        digest.update(ByteBuffer.allocate(Integer.BYTES).putInt(bytes.length).array());
        digest.update(bytes);
    }
}
