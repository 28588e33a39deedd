package org.epabc.internal.cli.runfile;

import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Times as people write them: {@code 90s}, {@code 1.5h}, {@code 1h 30m}, {@code 10 minutes}. */
final class Durations {
    private static final Pattern PART =
            Pattern.compile("\\G\\s*(\\d++(?:\\.\\d*+)?|\\.\\d++)(e[+-]?\\d++)?\\s*([a-z]++)");
    private static final double LONGEST_SECONDS = 100 * 365.25 * 86_400;

    private Durations() {}

    /** The duration, or nothing unless the text is a positive time of at most a century. */
    static Optional<Duration> parse(String written) {
        String text = written.strip().toLowerCase(Locale.ROOT).replaceAll("(?<=\\d)_(?=\\d)", "");
        Matcher part = PART.matcher(text);
        double seconds = 0;
        int end = 0;
        while (part.find()) {
            seconds += Double.parseDouble(text.substring(part.start(1), part.start(3))) * secondsIn(part.group(3));
            end = part.end();
        }
        boolean valid = end == text.length() && seconds >= 1e-9 && seconds <= LONGEST_SECONDS;
        return valid ? Optional.of(Duration.ofNanos(Math.round(seconds * 1e9))) : Optional.empty();
    }

    private static double secondsIn(String unit) {
        return switch (unit) {
            case "ms" -> 1e-3;
            case "s", "sec", "secs", "second", "seconds" -> 1;
            case "m", "min", "mins", "minute", "minutes" -> 60;
            case "h", "hr", "hrs", "hour", "hours" -> 3600;
            case "d", "day", "days" -> 86_400;
            default -> Double.NaN;
        };
    }
}
