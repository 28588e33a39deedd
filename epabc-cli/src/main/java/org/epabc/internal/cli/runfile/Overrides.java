package org.epabc.internal.cli.runfile;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.epabc.internal.cli.table.TableFormat;
import org.epabc.internal.plugins.Kind;
import org.epabc.internal.text.Suggestions;
import org.jspecify.annotations.Nullable;

/** Applies {@code --set KEY=VALUE} to a run file's values. */
final class Overrides {
    private static final Pattern TABLE_FILE =
            Pattern.compile("tables\\.files\\.(.+)\\.(" + String.join("|", TableFormat.KEYS) + ")");

    private Overrides() {}

    static Node.Mapping apply(Node.Mapping root, String assignment, Origin origin) {
        int equals = assignment.indexOf('=');
        if (equals < 0) {
            throw origin.refuse("write KEY=VALUE, such as epsilon=0.1 or scheduler.name=parallel.");
        }
        List<String> path = path(assignment.substring(0, equals).strip(), origin);
        Node value = value(assignment.substring(equals + 1).strip(), origin);
        String key = path.get(0);
        // Checked here as well, since removing a misspelt key would leave no trace of it.
        if (!RunFile.KEYS.contains(key)) {
            throw origin.refuse(Suggestions.unknown("key", key, RunFile.KEYS));
        }
        Node old = root.entries().get(key);
        if (path.size() > 1 && Kind.ALL.stream().anyMatch(kind -> kind.key().equals(key))) {
            old = withOptions(old, path.get(1).equals("name") ? value : null);
        }
        List<String> rest = path.subList(1, path.size());
        return root.with(
                key, set(old, key.equals("prior") && !rest.isEmpty() ? within(old, rest.get(0)) : rest, value, origin));
    }

    /** Splits a name such as {@code boundary.sd} where the file gives {@code boundary} a map. */
    private static List<String> within(@Nullable Node node, String name) {
        if (node instanceof Node.Mapping mapping && mapping.get(name).isEmpty()) {
            for (Map.Entry<String, Node> entry : mapping.entries().entrySet()) {
                if (entry.getValue() instanceof Node.Mapping && name.startsWith(entry.getKey() + ".")) {
                    List<String> inner = within(
                            entry.getValue(), name.substring(entry.getKey().length() + 1));
                    return Stream.concat(Stream.of(entry.getKey()), inner.stream())
                            .toList();
                }
            }
        }
        return List.of(name);
    }

    /** Users' names, such as {@code Sepal.Length} or {@code stations.csv}, keep their dots. */
    private static List<String> path(String key, Origin origin) {
        Matcher perFile = TABLE_FILE.matcher(key);
        List<String> path = perFile.matches()
                ? List.of("tables", "files", perFile.group(1), perFile.group(2))
                : List.of(key.split("\\.", key.startsWith("prior.") ? 2 : 3));
        if (path.contains("")) {
            throw origin.refuse("a part of the key is empty. Write KEY=VALUE, such as scheduler.name=parallel.");
        }
        return path;
    }

    /** Only what looks like YAML is read as YAML, so that a path may hold a # or a colon. */
    private static @Nullable Node value(String text, Origin origin) {
        if (text.isEmpty()) {
            throw origin.refuse("the value is empty. Give one, or write null to go back to the default.");
        }
        boolean isYaml = text.equals("null") || "{[\"'".indexOf(text.charAt(0)) >= 0;
        return isYaml ? YamlReader.read(text, line -> origin) : new Node.Text(text, origin);
    }

    /** A component as a map. Under a new name it loses the options that the file gave it. */
    private static @Nullable Node withOptions(@Nullable Node component, @Nullable Node newName) {
        if (component instanceof Node.Text name) {
            return new Node.Mapping(Map.of("name", name), name.origin());
        }
        if (component instanceof Node.Mapping mapping && newName != null) {
            Optional<Object> oldName = mapping.get("name").map(Node::plain);
            if (!oldName.equals(Optional.of(newName.plain()))) {
                Map<String, Node> kept = new LinkedHashMap<>(mapping.entries());
                kept.values().removeIf(option -> !option.origin().isFlag());
                return new Node.Mapping(kept, newName.origin());
            }
        }
        return component;
    }

    private static @Nullable Node set(@Nullable Node old, List<String> path, @Nullable Node value, Origin origin) {
        if (path.isEmpty()) {
            return value;
        }
        if (value == null && !(old instanceof Node.Mapping)) {
            return old;
        }
        Node.Mapping parent = old instanceof Node.Mapping mapping ? mapping : new Node.Mapping(Map.of(), origin);
        String key = path.get(0);
        return parent.with(key, set(parent.entries().get(key), path.subList(1, path.size()), value, origin));
    }
}
