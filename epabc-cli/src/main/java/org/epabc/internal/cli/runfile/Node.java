package org.epabc.internal.cli.runfile;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.epabc.api.InputException;
import org.epabc.internal.text.Numbers;
import org.epabc.internal.text.Suggestions;
import org.jspecify.annotations.Nullable;

/** A value of a run file. Scalars stay text until their key says what they are, so {@code no} and {@code 007} stay names. */
sealed interface Node {
    Origin origin();

    /** This value as a text, a list or a map. */
    Object plain();

    /** This value as a scalar, for the given key. */
    default Text scalar(String key) {
        if (this instanceof Text text) {
            return text;
        }
        throw origin().refuse(key + " takes a single value, not a list or a map.");
    }

    /** This value as a map, for the given key. */
    default Mapping mapping(String key, String example) {
        if (this instanceof Mapping mapping) {
            return mapping;
        }
        throw origin().refuse(key + " takes a map, such as " + example + ".");
    }

    record Text(String text, Origin origin) implements Node {
        @Override
        public Object plain() {
            return text;
        }

        double number(String key) {
            return Numbers.parse(text).orElseThrow(() -> mustBe(key, "a number, such as 0.05 or 1e-3"));
        }

        long whole(String key, long least, long most) {
            return Numbers.parseWhole(text).stream()
                    .filter(x -> least <= x && x <= most)
                    .findFirst()
                    .orElseThrow(() -> mustBe(key, "a whole number from " + least + " to " + most));
        }

        boolean flag(String key) {
            return switch (text.toLowerCase(Locale.ROOT)) {
                case "true", "yes", "on" -> true;
                case "false", "no", "off" -> false;
                default -> throw mustBe(key, "true or false");
            };
        }

        Duration duration(String key) {
            return Durations.parse(text)
                    .orElseThrow(() -> mustBe(
                            key, "a time with its unit, above 0 and up to 100 years, such as 90s, 10m, 2h or 1d"));
        }

        <E extends Enum<E>> E word(String key, Class<E> type) {
            List<String> words = Arrays.stream(type.getEnumConstants())
                    .map(constant -> constant.name().toLowerCase(Locale.ROOT))
                    .toList();
            if (!words.contains(text)) {
                throw origin.refuse(key + ": " + Suggestions.unknown("value", text, words));
            }
            return type.getEnumConstants()[words.indexOf(text)];
        }

        Path path(String key) {
            try {
                boolean underHome = text.startsWith("~/");
                return underHome
                        ? Path.of(System.getProperty("user.home"), text.substring(2))
                        : origin.folder().resolve(text);
            } catch (InvalidPathException e) {
                throw mustBe(key, "a path");
            }
        }

        InputException mustBe(String key, String what) {
            return origin.refuse(key + " must be " + what + ", not " + Suggestions.quote(text) + ".");
        }
    }

    record Sequence(List<Node> items, Origin origin) implements Node {
        @Override
        public Object plain() {
            return items.stream().map(Node::plain).toList();
        }
    }

    record Mapping(Map<String, Node> entries, Origin origin) implements Node {
        @Override
        public Map<String, Object> plain() {
            Map<String, Object> plain = new LinkedHashMap<>();
            entries.forEach((key, value) -> plain.put(key, value.plain()));
            return plain;
        }

        Optional<Node> get(String key) {
            return Optional.ofNullable(entries.get(key));
        }

        /** A copy with one entry set, or removed if the value is null. */
        Mapping with(String key, @Nullable Node value) {
            Map<String, Node> changed = new LinkedHashMap<>(entries);
            changed.compute(key, (name, old) -> value);
            return new Mapping(changed, origin);
        }

        /** Refuses the first key that is not among the valid ones. */
        void allow(String what, List<String> valid) {
            entries.forEach((key, value) -> {
                if (!valid.contains(key)) {
                    throw value.origin().refuse(Suggestions.unknown(what, key, valid));
                }
            });
        }
    }
}
