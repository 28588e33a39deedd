package org.epabc.extremes.internal.margins;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** The ways in which a station's values reach the unit Frechet scale. */
public enum Margins {
    GEV(5),
    GUMBEL(3),
    FRECHET(1),
    RANKS(2);

    private final int fewest;

    Margins(int fewest) {
        this.fewest = fewest;
    }

    public static Margins named(String word) {
        return valueOf(word.toUpperCase(Locale.ROOT));
    }

    public String word() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** Why a station with these observed values cannot be used, if it cannot. */
    public Optional<String> objection(double[] values) {
        if (values.length < fewest) {
            return Optional.of(
                    values.length == 0
                            ? "no values"
                            : "only " + values.length + (values.length == 1 ? " value" : " values"));
        }
        boolean constant = values.length > 1 && Arrays.stream(values).allMatch(y -> y == values[0]);
        return constant ? Optional.of("constant") : Optional.empty();
    }

    /** The law of a station's observed values, or nothing if the fit fails. Ranks are the same under any law. */
    public Optional<Gev> fit(double[] values) {
        return switch (this) {
            case GEV -> Gev.fit(values);
            case GUMBEL -> Optional.of(Gev.fitGumbel(values));
            case FRECHET, RANKS -> Optional.of(Gev.UNIT_FRECHET);
        };
    }

    public boolean isFitted() {
        return this == GEV || this == GUMBEL;
    }

    /** The law of a simulated station that has no data to imitate. */
    public Gev standard() {
        return this == GUMBEL ? Gev.STANDARD_GUMBEL : Gev.UNIT_FRECHET;
    }

    /** A station's column on the unit Frechet scale. NaN stays NaN. */
    public double[] toFrechet(double[] column, IntFunction<Gev> laws, RandomGenerator random) {
        return switch (this) {
            case GEV, GUMBEL ->
                IntStream.range(0, column.length)
                        .mapToDouble(year -> laws.apply(year).toFrechet(column[year]))
                        .toArray();
            case FRECHET -> column;
            case RANKS -> byRank(column, random);
        };
    }

    /** Plain ranks would tie between stations, so each value takes a uniform point within its rank's cell. */
    private static double[] byRank(double[] column, RandomGenerator random) {
        long[] tieBreaks = new long[column.length];
        Arrays.setAll(tieBreaks, year -> random.nextLong());
        List<Integer> rising = IntStream.range(0, column.length)
                .filter(year -> !Double.isNaN(column[year]))
                .boxed()
                .sorted(Comparator.<Integer>comparingDouble(year -> column[year] + 0.0)
                        .thenComparingLong(year -> tieBreaks[year]))
                .toList();
        double[] frechet = column.clone();
        for (int rank = 0; rank < rising.size(); rank++) {
            double within = ((random.nextLong() >>> 32) + 0.5) * 0x1p-32;
            frechet[rising.get(rank)] = -1 / StrictMath.log((rank + within) / rising.size());
        }
        return frechet;
    }
}
