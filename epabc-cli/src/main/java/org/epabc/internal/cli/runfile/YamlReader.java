package org.epabc.internal.cli.runfile;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.epabc.api.InputException;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.events.AliasEvent;
import org.yaml.snakeyaml.events.CollectionStartEvent;
import org.yaml.snakeyaml.events.Event;
import org.yaml.snakeyaml.events.MappingStartEvent;
import org.yaml.snakeyaml.events.NodeEvent;
import org.yaml.snakeyaml.events.ScalarEvent;
import org.yaml.snakeyaml.parser.Parser;
import org.yaml.snakeyaml.parser.ParserImpl;
import org.yaml.snakeyaml.reader.ReaderException;
import org.yaml.snakeyaml.reader.StreamReader;

/** Builds nodes from SnakeYAML's events, which keep each scalar's text and line. */
final class YamlReader {
    static final int MAX_DEPTH = 20;
    static final int MAX_VALUES = 100_000;

    private static final String MERGE = "<<";
    private static final Set<String> NULLS = Set.of("null", "Null", "NULL", "~");

    /** Quoted text, or indentation (group 1), or any other tab (group 2). */
    private static final Pattern TAB = Pattern.compile("(?m)'[^'\\n]*+'|\"[^\"\\n]*+\"|^([ \\t]++)(?=[^#\\s])|(\\t)");

    private final Parser parser;
    private final IntFunction<Origin> lines;
    private final Map<String, Anchored> anchors = new HashMap<>();
    private int values;

    /** A value that aliases may repeat, and how many values it holds. */
    private record Anchored(@Nullable Node node, int size) {}

    private YamlReader(String text, IntFunction<Origin> lines) {
        this.parser = new ParserImpl(new StreamReader(withoutLegalTabs(text)), new LoaderOptions());
        this.lines = lines;
    }

    /** The one document in the text, or null if it is empty or {@code null}. {@code lines} counts from 1. */
    static @Nullable Node read(String text, IntFunction<Origin> lines) {
        try {
            return new YamlReader(text, lines).document();
        } catch (MarkedYAMLException e) {
            throw syntaxError(e, lines);
        } catch (ReaderException e) {
            int at = Math.max(text.indexOf(e.getCodePoint()), 0);
            throw lines.apply(text.substring(0, at).split("\r\n|\r|\n", -1).length)
                    .refuse(String.format(
                            Locale.ROOT, "YAML does not allow the character U+%04X. Remove it.", e.getCodePoint()));
        } catch (YAMLException | IllegalArgumentException e) {
            throw lines.apply(1).refuse("this is not valid YAML: " + e.getMessage() + ".");
        }
    }

    /** YAML forbids tabs only as indentation, and allows them there too in JSON. SnakeYAML refuses them all. */
    private static String withoutLegalTabs(String text) {
        boolean inBraces = text.stripLeading().startsWith("{");
        return TAB.matcher(text)
                .replaceAll(match -> match.group(2) != null || (inBraces && match.group(1) != null) ? " " : "$0");
    }

    private static InputException syntaxError(MarkedYAMLException e, IntFunction<Origin> lines) {
        String problem = String.valueOf(e.getProblem());
        String context = String.valueOf(e.getContext());
        Mark mark = e.getProblemMark();
        String advice = "Check the indentation, and that a space follows each colon.";
        if (problem.contains("TAB")) {
            problem = "a tab stands where YAML needs spaces";
            advice = "Indent with spaces.";
        } else if (problem.contains("cannot start any token")) {
            problem = problem.replaceFirst("\\. \\(Do not use.*", "");
            advice = "Remove it, or put the text in quotes.";
        } else if (context.contains("flow") || context.contains("quoted")) {
            advice = "Check that each bracket and quote is closed, and write a path with backslashes in single quotes.";
        }
        // What was left open is noticed lines later, but is mended where it began.
        if (e.getContextMark() != null && !context.contains("block")) {
            mark = e.getContextMark();
        }
        return lines.apply(mark == null ? 1 : mark.getLine() + 1)
                .refuse("this is not valid YAML: " + problem + ". " + advice);
    }

    private @Nullable Node document() {
        parser.getEvent();
        Node root = null;
        while (!parser.checkEvent(Event.ID.StreamEnd)) {
            Origin start = origin(parser.getEvent());
            if (isEmpty(parser.peekEvent())) {
                parser.getEvent();
            } else if (root == null) {
                root = value(start, 1);
            } else {
                throw start.refuse("a second document starts here. Keep one run in each file.");
            }
            parser.getEvent();
        }
        return root;
    }

    private @Nullable Node value(Origin origin, int depth) {
        Event event = parser.getEvent();
        if (depth > MAX_DEPTH) {
            throw origin.refuse("values are nested more than " + MAX_DEPTH + " deep, which is the limit.");
        }
        if (event instanceof AliasEvent alias) {
            return repeat(alias.getAnchor(), origin);
        }
        int before = values;
        count(1, origin);
        Node node;
        if (event instanceof ScalarEvent scalar) {
            node = scalar(scalar, origin);
        } else if (event instanceof MappingStartEvent start) {
            node = mapping(origin, depth, start.isFlow());
        } else {
            node = sequence(origin, depth, event instanceof CollectionStartEvent start && start.isFlow());
        }
        if (event instanceof NodeEvent named && named.getAnchor() != null) {
            anchors.put(named.getAnchor(), new Anchored(node, values - before));
        }
        return node;
    }

    private @Nullable Node repeat(String anchor, Origin origin) {
        Anchored anchored = anchors.get(anchor);
        if (anchored == null) {
            throw origin.refuse("no earlier value is marked &" + anchor + ". Put a text that starts with * in quotes.");
        }
        // Aliases within aliases nest and multiply, so each costs a share of the limit however small it is.
        count(anchored.size() + MAX_VALUES / 1000, origin);
        return anchored.node();
    }

    private void count(int more, Origin origin) {
        values += more;
        if (values > MAX_VALUES) {
            throw origin.refuse("there are more than " + MAX_VALUES + " values, which is the limit.");
        }
    }

    private static @Nullable Node scalar(ScalarEvent scalar, Origin origin) {
        String tag = scalar.getTag();
        if (tag != null && !tag.startsWith("tag:yaml.org,2002:")) {
            throw origin.refuse("the tag " + tag + " has no meaning here. Put a text that starts with ! in quotes.");
        }
        if (scalar.isPlain() && NULLS.contains(scalar.getValue())) {
            return null;
        }
        boolean isBlock = scalar.isLiteral() || scalar.isFolded();
        return new Node.Text(isBlock ? scalar.getValue().strip() : scalar.getValue(), origin);
    }

    private Node sequence(Origin origin, int depth, boolean inBrackets) {
        List<Node> items = new ArrayList<>();
        List<String> unquoted = new ArrayList<>();
        while (!parser.checkEvent(Event.ID.SequenceEnd)) {
            Event first = parser.peekEvent();
            Origin place = origin(first);
            Node item = isEmpty(first) ? null : value(place, depth + 1);
            if (item == null) {
                throw place.refuse("an item of this list has no value. Remove it, or put it in quotes.");
            }
            items.add(item);
            if (inBrackets && first instanceof ScalarEvent scalar && scalar.isPlain()) {
                rejoinLast(items, unquoted, scalar.getValue());
            } else {
                unquoted.clear();
            }
        }
        parser.getEvent();
        return new Node.Sequence(items, origin);
    }

    /** Between brackets YAML cuts {@code max(a, b)} into two items. They are joined once the parenthesis closes. */
    private static void rejoinLast(List<Node> items, List<String> pieces, String last) {
        if (pieces.isEmpty() && openParentheses(last) <= 0) {
            return;
        }
        pieces.add(last);
        if (openParentheses(last) < 0
                && pieces.stream().mapToLong(YamlReader::openParentheses).sum() <= 0) {
            String text = String.join(", ", pieces);
            List<Node> cut = items.subList(items.size() - pieces.size(), items.size());
            Origin origin = cut.get(0).origin();
            cut.clear();
            pieces.clear();
            items.add(new Node.Text(text, origin));
        }
    }

    private Node mapping(Origin origin, int depth, boolean inBraces) {
        Map<String, Node> entries = new LinkedHashMap<>();
        Map<String, Integer> firstLines = new HashMap<>();
        while (!parser.checkEvent(Event.ID.MappingEnd)) {
            Event event = parser.getEvent();
            Origin place = origin(event);
            if (!(event instanceof ScalarEvent scalar)) {
                throw place.refuse("a key must be a name, not a list or a map.");
            }
            String key = scalar.getValue();
            boolean merges = key.equals(MERGE) && scalar.isPlain();
            Integer first = firstLines.putIfAbsent(key, line(event));
            if (first != null) {
                throw place.refuse("the key '" + key + "' is given twice (first on line " + first + "). "
                        + (merges ? "Merge several maps as in <<: [*a, *b]." : "Keep one."));
            }
            Node value = entry(key, place, depth, inBraces);
            if (merges) {
                merge(value, place, entries, firstLines.keySet());
            } else {
                entries.compute(key, (name, merged) -> value);
            }
        }
        parser.getEvent();
        return new Node.Mapping(entries, origin);
    }

    /** A map's own keys win over merged ones, wherever they stand, and an earlier map of a list over a later one. */
    private static void merge(@Nullable Node value, Origin place, Map<String, Node> entries, Set<String> ownKeys) {
        List<Node> maps = value instanceof Node.Sequence list
                ? list.items()
                : Stream.ofNullable(value).toList();
        for (Node map : maps) {
            if (!(map instanceof Node.Mapping merged)) {
                throw place.refuse("the merge key << takes a map, or a list of maps, as in <<: *name.");
            }
            merged.entries().forEach((key, node) -> {
                if (!ownKeys.contains(key)) {
                    entries.putIfAbsent(key, node);
                }
            });
        }
    }

    private @Nullable Node entry(String key, Origin place, int depth, boolean inBraces) {
        if (isEmpty(parser.peekEvent())) {
            throw place.refuse("'" + key + "' has no value. " + adviceForBareKey(key, inBraces));
        }
        Event first = parser.peekEvent();
        Node value = value(place, depth + 1);
        if (inBraces && first instanceof ScalarEvent scalar && scalar.isPlain() && value instanceof Node.Text start) {
            value = rejoin(start);
            if (scalar.getAnchor() != null) {
                anchors.put(scalar.getAnchor(), new Anchored(value, 1));
            }
        }
        return value;
    }

    private static String adviceForBareKey(String key, boolean inBraces) {
        if (key.contains(":")) {
            return "Put a space after the colon.";
        }
        return inBraces
                ? "Between braces a comma starts the next key, so put a value that holds a comma in quotes, and a list"
                        + " in [ ]. The decimal mark is a point."
                : "Give it one, indent the lines that belong to it, or remove it.";
    }

    /** Between braces YAML cuts {@code normal(0, 1)} at its comma, and reads {@code 1)} as a key with no value. */
    private Node rejoin(Node.Text start) {
        StringBuilder text = new StringBuilder(start.text());
        long open = openParentheses(start.text());
        while (open > 0 && parser.peekEvent() instanceof ScalarEvent piece) {
            parser.getEvent();
            if (!isEmpty(parser.getEvent())) {
                throw start.origin()
                        .refuse("'" + text + "' lacks its closing parenthesis. If the comma after it is part of the"
                                + " value, put the whole value in quotes.");
            }
            text.append(", ").append(piece.getValue());
            open += openParentheses(piece.getValue());
        }
        return new Node.Text(text.toString(), start.origin());
    }

    private static long openParentheses(String text) {
        return text.chars().filter(c -> c == '(').count()
                - text.chars().filter(c -> c == ')').count();
    }

    private static boolean isEmpty(Event event) {
        return event instanceof ScalarEvent scalar
                && scalar.isPlain()
                && scalar.getTag() == null
                && scalar.getValue().isEmpty();
    }

    private Origin origin(Event event) {
        return lines.apply(line(event));
    }

    private static int line(Event event) {
        return event.getStartMark().getLine() + 1;
    }
}
