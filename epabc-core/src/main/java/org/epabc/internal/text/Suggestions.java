package org.epabc.internal.text;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;

/** Messages for a name that is not known. */
public final class Suggestions {
    private static final int MAX_LENGTH = 80;

    private Suggestions() {}

    /** Such as "unknown model 'norml'. Did you mean 'normal'? Choose from: normal, poisson." */
    public static String unknown(String what, String name, Collection<String> valid) {
        String start = "unknown " + what + " " + quote(name) + ".";
        if (valid.isEmpty()) {
            return start + " There is none to choose from.";
        }
        return start
                + nearest(name, valid)
                        .map(near -> " Did you mean '" + near + "'?")
                        .orElse("") + " Choose from: " + String.join(", ", valid) + ".";
    }

    /** The valid name that is nearest, if one is near enough to have been meant. */
    public static Optional<String> nearest(String name, Collection<String> valid) {
        if (name.isEmpty() || name.length() > MAX_LENGTH) {
            return Optional.empty();
        }
        String typed = fold(name);
        return valid.stream()
                .filter(candidate -> isNear(typed, fold(candidate)))
                .min(Comparator.comparingInt(candidate -> distance(typed, fold(candidate))));
    }

    /** A user's text in quotes and on one line, cut short if it would swamp the message. */
    public static String quote(String text) {
        String shown = text.length() > MAX_LENGTH ? text.substring(0, MAX_LENGTH) + "..." : text;
        return "'" + shown.replaceAll("\\p{Cntrl}", " ") + "'";
    }

    private static String fold(String name) {
        return name.toLowerCase(Locale.ROOT).replace('_', '-');
    }

    private static boolean isNear(String typed, String valid) {
        return 2 * distance(typed, valid) <= Math.max(typed.length(), valid.length())
                || (typed.length() >= 3 && valid.contains(typed))
                || (valid.length() >= 2 && typed.startsWith(valid));
    }

    /** The edit distance, in which swapping two neighbours is one edit. */
    private static int distance(String a, String b) {
        int[][] edits = new int[a.length() + 1][b.length() + 1];
        for (int i = 0; i <= a.length(); i++) {
            for (int j = 0; j <= b.length(); j++) {
                if (i == 0 || j == 0) {
                    edits[i][j] = i + j;
                    continue;
                }
                int replace = edits[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                edits[i][j] = Math.min(replace, Math.min(edits[i - 1][j], edits[i][j - 1]) + 1);
                if (i > 1 && j > 1 && a.charAt(i - 1) == b.charAt(j - 2) && a.charAt(i - 2) == b.charAt(j - 1)) {
                    edits[i][j] = Math.min(edits[i][j], edits[i - 2][j - 2] + 1);
                }
            }
        }
        return edits[a.length()][b.length()];
    }
}
