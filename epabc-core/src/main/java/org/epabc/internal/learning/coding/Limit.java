package org.epabc.internal.learning.coding;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epabc.internal.parallel.Cuts;

/**
 * A value that often equals a number of its condition, as a censored time equals its row's time of follow-up, or a count
 * that can only fall its predecessor. Measured from that limit, it has an atom or an edge that stays in one place.
 */
public record Limit(int slot, int feature, Form form) implements Substitution {
    private static final int MOST_SURVEYED = 1024;
    private static final double TIED_SHARE = 0.002;

    /** So few values, beside the tied ones, may equal another row's limit. More show an atom that does not move. */
    private static final double STRAY_SHARE = 0.01;

    /** Whole numbers are as good as a continuum if no more than this share lies within so many steps of a bound. */
    private static final double NEAR_SHARE = 0.05;

    private static final int NEAR = 4;

    public enum Form {
        /** For values from 0 up to the limit, which then keep both bounds. */
        RATIO,
        BELOW,
        ABOVE
    }

    static Optional<Limit> of(int width, List<Condition> conditions, List<Draws> draws, int slot) {
        List<Draws> surveyed = Arrays.stream(Cuts.spread(draws.size(), Math.min(MOST_SURVEYED, draws.size())))
                .mapToObj(draws::get)
                .toList();
        double[] values = surveyed.stream()
                .flatMapToDouble(some -> some.values(slot, width))
                .toArray();
        int[] labels = surveyed.stream()
                .flatMapToInt(some -> some.values(slot, width).mapToInt(unused -> some.label()))
                .toArray();
        for (int feature = 0; feature < conditions.get(0).features().length; feature++) {
            int j = feature;
            double[] limits = new double[values.length];
            Arrays.setAll(limits, k -> conditions.get(labels[k]).features()[j]);
            boolean positive =
                    conditions.stream().allMatch(condition -> condition.features()[j] > 0);
            Optional<Form> form = form(values, limits, positive);
            if (form.isPresent()) {
                return Optional.of(new Limit(slot, j, form.get()));
            }
        }
        return Optional.empty();
    }

    private static Optional<Form> form(double[] values, double[] limits, boolean positiveLimits) {
        double[] tied = where(values, k -> values[k] == limits[k]);
        if (tied.length <= TIED_SHARE * values.length || tied[0] == tied[tied.length - 1]) {
            return Optional.empty();
        }
        double[] others = where(values, k -> values[k] != limits[k]);
        boolean below = IntStream.range(0, values.length).allMatch(k -> values[k] <= limits[k]);
        if (Substitution.isContinuum(others)) {
            long strays = Arrays.stream(others)
                    .filter(y -> Arrays.binarySearch(tied, y) >= 0)
                    .count();
            Form form = !below ? Form.ABOVE : positiveLimits && others[0] >= 0 ? Form.RATIO : Form.BELOW;
            return strays <= STRAY_SHARE * tied.length ? Optional.of(form) : Optional.empty();
        }
        // Whole numbers tie by chance, so there the limit must be a bound, and matter more than the one at 0.
        boolean whole =
                Stream.of(values, limits).flatMapToDouble(Arrays::stream).allMatch(y -> y == Math.rint(y));
        boolean bound = below
                ? tied.length > Arrays.stream(others).filter(y -> y == 0).count()
                : IntStream.range(0, values.length).allMatch(k -> values[k] >= limits[k]);
        if (!whole || !bound) {
            return Optional.empty();
        }
        long nearEnds = IntStream.range(0, values.length)
                .filter(k -> values[k] < limits[k] && Math.min(values[k], limits[k] - values[k]) <= NEAR)
                .count();
        boolean fine = nearEnds < NEAR_SHARE * others.length;
        return Optional.of(!below ? Form.ABOVE : fine && positiveLimits ? Form.RATIO : Form.BELOW);
    }

    /** Sorted. */
    private static double[] where(double[] values, IntPredicate wanted) {
        return IntStream.range(0, values.length)
                .filter(wanted)
                .mapToDouble(k -> values[k])
                .sorted()
                .toArray();
    }

    @Override
    public double apply(double[] summaries, int at, double[] features) {
        double value = summaries[at + slot];
        double limit = features[feature];
        summaries[at + slot] = switch (form) {
            case RATIO -> value / limit;
            case BELOW -> limit - value;
            case ABOVE -> value - limit;
        };
        return form == Form.RATIO && value > 0 && value != limit ? -Math.log(limit) : 0;
    }

    @Override
    public String describe(int other, String name) {
        return other != slot ? name : name + (form == Form.RATIO ? ", as a share of its limit" : ", from its limit");
    }
}
