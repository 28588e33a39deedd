package org.epabc.internal.cli.runfile;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.epabc.internal.text.Suggestions;
import org.jspecify.annotations.Nullable;

/**
 * Turns the arguments of a call from the Python or R package into a run file's keys, so that neither package has to know
 * them. The model's options stand beside the keys, words are joined in the language's way, and a script's parameters may
 * be left to the prior.
 */
final class Call {
    /** The user wrote no file, so messages name none, and paths are relative to the working directory. */
    private static final Origin ORIGIN = Origin.flag("");

    /** The names of the tables that the package wrote, whose format needs no guess. */
    private static final String WRITTEN = "written-tables";

    /** For each of those tables, the declared levels of its factors. */
    private static final String LEVELS = "written-levels";

    private static final Node.Mapping WRITTEN_FORMAT = mapping(Map.of(
            "delimiter", text("comma"), "decimal", text("point"), "encoding", text("utf-8"), "header", text("1")));

    private Call() {}

    /** The arguments, with the names that are keys spelt as keys. */
    static Node.Mapping read(Path file) {
        Node document = Objects.requireNonNullElse(YamlReader.read(RunFileText.read(file), line -> ORIGIN), text(""));
        Node.Mapping given = document.mapping("a call", "{model: normal, data: data.csv}");
        Node.Mapping arguments = mapping(Map.of());
        for (Map.Entry<String, Node> entry :
                given.with(WRITTEN, null).with(LEVELS, null).entries().entrySet()) {
            arguments = add(arguments, spelling(entry.getKey(), RunFile.KEYS), entry.getValue());
        }
        if (given.get(WRITTEN).orElse(null) instanceof Node.Sequence names) {
            Node.Mapping tables = child(arguments, "tables");
            Node.Mapping files = child(tables, "files");
            for (Node name : names.items()) {
                String table = name.scalar(WRITTEN).text();
                files = files.with(
                        table,
                        WRITTEN_FORMAT.with(
                                "levels", child(given, LEVELS).entries().get(table)));
            }
            arguments = arguments.with("tables", tables.with("files", files));
        }
        return arguments;
    }

    /** Moves each argument that is no key into {@code model}, whose options have these names. */
    static Node.Mapping complete(Node.Mapping arguments, Node.Mapping model, List<String> options) {
        Node.Mapping keys = arguments;
        Node.Mapping filled = model;
        for (Map.Entry<String, Node> entry : arguments.entries().entrySet()) {
            if (!RunFile.KEYS.contains(entry.getKey())) {
                String option = spelling(entry.getKey(), options);
                if (!options.contains(option)) {
                    List<String> valid = Stream.concat(RunFile.KEYS.stream(), options.stream())
                            .map(name -> name.replace('-', '_'))
                            .toList();
                    throw ORIGIN.refuse(Suggestions.unknown("argument", entry.getKey(), valid));
                }
                filled = add(filled, option, entry.getValue());
                keys = keys.with(entry.getKey(), null);
            }
        }
        boolean script = model.get("name").map(Node::plain).orElse("").equals("external");
        return keys.with("model", script ? script(filled, child(keys, "prior")) : filled);
    }

    private static Node.Mapping script(Node.Mapping model, Node.Mapping prior) {
        String factor = model.get("lags").isPresent()
                ? "markov"
                : model.get("covariates").isPresent() ? "conditional" : "iid";
        return model.with("factor", model.get("factor").orElse(text(factor)))
                .with("parameters", parameters(child(model, "parameters"), prior));
    }

    /** In the order of the declarations if they are complete, and otherwise in that of the prior. */
    private static Node.Mapping parameters(Node.Mapping declared, Node.Mapping prior) {
        List<String> names = new ArrayList<>(prior.entries().keySet());
        // beta[2] and drift[high] are parts of another parameter.
        names.removeIf(name -> {
            String whole = name.replaceFirst("(?s)\\[.*", "");
            return !whole.equals(name)
                    && (declared.get(whole).isPresent() || prior.get(whole).isPresent());
        });
        if (declared.entries().keySet().containsAll(names)) {
            names.clear();
        }
        names.addAll(declared.entries().keySet());
        Map<String, Node> parameters = new LinkedHashMap<>();
        for (String name : names) {
            parameters.put(
                    name,
                    declaration(
                            name, declared.entries().get(name), prior.entries().get(name)));
        }
        if (parameters.isEmpty()) {
            throw ORIGIN.refuse("prior: it is empty. Give each parameter of the simulator a prior.");
        }
        return mapping(parameters);
    }

    private static Node declaration(String name, @Nullable Node declared, @Nullable Node prior) {
        Node.Mapping keys =
                declared instanceof Node.Mapping map ? map : mapping(Map.of()).with("range", declared);
        if (keys.get("length").isEmpty() && prior instanceof Node.Sequence each) {
            keys = keys.with("length", text(Integer.toString(each.items().size())));
        }
        if (keys.get("range").isEmpty() && variesByGroup(prior)) {
            throw ORIGIN.refuse(
                    "prior." + name + ": it varies by group or has a formula, so its range must be given: its priors"
                            + " are on the scale of that range, such as the log for a positive one. Add '" + name
                            + "' to the" + " argument 'parameters', as real, positive, probability or an interval.");
        }
        // Any prior fits the real line, and the working scale follows from the prior alone.
        Node range = keys.get("range").map(Call::interval).orElse(text("real"));
        keys = keys.with("range", range);
        return keys.entries().size() == 1 ? range : keys;
    }

    private static boolean variesByGroup(@Nullable Node prior) {
        if (prior instanceof Node.Sequence each) {
            return each.items().stream().anyMatch(Call::variesByGroup);
        }
        return prior instanceof Node.Mapping parts
                && (parts.get("mean").isPresent()
                        || parts.get("formula").isPresent()
                        || variesByGroup(parts.entries().get("each")));
    }

    /** A pair of numbers is an open interval. */
    private static Node interval(Node range) {
        if (!(range instanceof Node.Sequence pair) || pair.items().size() != 2) {
            return range;
        }
        String bounds =
                "(" + pair.items().get(0).plain() + ", " + pair.items().get(1).plain() + ")";
        return text(bounds.toLowerCase(Locale.ROOT).replace("infinity", "inf"));
    }

    private static String spelling(String name, List<String> known) {
        String dashed = name.replaceAll("[_.]", "-");
        return !known.contains(name) && known.contains(dashed) ? dashed : name;
    }

    private static Node.Mapping add(Node.Mapping keys, String key, Node value) {
        if (keys.get(key).isPresent()) {
            throw ORIGIN.refuse("'" + key + "' is given twice. Give it once.");
        }
        return keys.with(key, value);
    }

    private static Node.Mapping child(Node.Mapping parent, String key) {
        return parent.get(key)
                .map(node -> node.mapping(key, "a dict in Python or a named list in R"))
                .orElse(mapping(Map.of()));
    }

    private static Node.Mapping mapping(Map<String, Node> entries) {
        return new Node.Mapping(entries, ORIGIN);
    }

    private static Node text(String text) {
        return new Node.Text(text, ORIGIN);
    }
}
