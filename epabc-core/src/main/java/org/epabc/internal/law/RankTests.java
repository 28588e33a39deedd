package org.epabc.internal.law;

import java.util.Arrays;
import java.util.Collection;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.apache.commons.numbers.gamma.RegularizedGamma;
import org.epabc.internal.numerics.Vectors;

/**
 * Rank tests of one column, for its location, its spread and its ties. Each input adds a term that is about chi-squared for a
 * law, so that effects of either sign add up over the inputs. Failed draws are left out.
 */
final class RankTests {
    /** With fewer draws that differ from the commonest value, the terms are far from chi-squared. */
    private static final int FEWEST_UNUSUAL = 5;

    /** What the law of a draw might depend on. */
    enum Effect {
        /** The call that it is in: the Kruskal-Wallis test among calls of one size. */
        CALL,
        /** The draw before it: the serial test of Wald and Wolfowitz (1943) within each call. */
        ORDER,
        /** The number of draws in its call: the Kruskal-Wallis test of single draws against the rest. */
        SIZE,
        /** The input before its own: a paired test of draws from one stream. */
        OTHER_INPUT
    }

    /** What is compared among the draws. */
    private enum Aspect {
        LOCATION,
        SPREAD,
        TIES
    }

    /** The square is NaN where the draws show nothing. */
    private record Term(double square, double freedom) {
        Term plus(Term other) {
            return new Term(square + other.square, freedom + other.freedom);
        }

        double p() {
            return RegularizedGamma.Q.value(freedom / 2, Math.max(0, square) / 2);
        }
    }

    private final Map<Effect, Map<Aspect, Term>> sums = new EnumMap<>(Effect.class);

    void add(Calls calls) {
        double[] pool = Stream.of(calls.first(), calls.second(), calls.apart(), calls.singles(), calls.afterOther())
                .flatMapToDouble(Arrays::stream)
                .filter(Double::isFinite)
                .toArray();
        Arrays.sort(pool);
        int commonest = Arrays.stream(pool)
                .mapToInt(x -> below(pool, Math.nextUp(x)) - below(pool, x))
                .max()
                .orElse(0);
        if (pool.length - commonest >= FEWEST_UNUSUAL) {
            DoubleUnaryOperator rank = x -> below(pool, x) + below(pool, Math.nextUp(x)) - pool.length;
            add(calls, Aspect.LOCATION, rank);
            add(calls, Aspect.SPREAD, rank.andThen(Math::abs));
            addTies(List.of(calls.first(), calls.second(), calls.apart()));
        }
    }

    /** Bonferroni's bound over the aspects. */
    double p(Effect effect) {
        Collection<Term> terms = sums.getOrDefault(effect, Map.of()).values();
        return terms.stream().mapToDouble(term -> terms.size() * term.p()).min().orElse(1);
    }

    /** Pearson's test that each value which recurs is as common in one call as in another. */
    private void addTies(List<double[]> blocks) {
        double[] all = blocks.stream()
                .flatMapToDouble(Arrays::stream)
                .filter(Double::isFinite)
                .sorted()
                .toArray();
        for (int from = 0, to; from < all.length; from = to) {
            double value = all[from];
            to = below(all, Math.nextUp(value));
            if (to - from > 1) {
                Term term = between(blocks.stream()
                        .map(block -> scores(block, x -> x == value ? 1 : 0))
                        .toList());
                double weight = 1 - (double) (to - from) / all.length;
                add(Effect.CALL, Aspect.TIES, new Term(weight * term.square(), weight * term.freedom()));
            }
        }
    }

    private void add(Calls calls, Aspect aspect, DoubleUnaryOperator scoring) {
        List<double[]> blocks = Stream.of(calls.first(), calls.second(), calls.apart())
                .map(block -> scores(block, scoring))
                .toList();
        double[] many = blocks.stream().flatMapToDouble(Arrays::stream).toArray();
        add(Effect.CALL, aspect, between(blocks));
        add(Effect.ORDER, aspect, serial(blocks));
        add(Effect.SIZE, aspect, between(List.of(many, scores(calls.singles(), scoring))));
        add(Effect.OTHER_INPUT, aspect, paired(calls.second(), calls.afterOther(), scoring));
    }

    private void add(Effect effect, Aspect aspect, Term term) {
        if (Double.isFinite(term.square()) && term.freedom() > 0) {
            sums.computeIfAbsent(effect, unused -> new EnumMap<>(Aspect.class)).merge(aspect, term, Term::plus);
        }
    }

    private static Term between(List<double[]> groups) {
        List<double[]> filled =
                groups.stream().filter(group -> group.length > 0).toList();
        double[] all = filled.stream().flatMapToDouble(Arrays::stream).toArray();
        double total = moment(all, 2);
        double within = filled.stream().mapToDouble(group -> moment(group, 2)).sum();
        return new Term((all.length - 1) * (total - within) / total, filled.size() - 1);
    }

    /** The circular serial product, against its mean and variance over all orders of each block. */
    private static Term serial(List<double[]> blocks) {
        double excess = 0;
        double variance = 0;
        for (double[] block : blocks) {
            int n = block.length;
            if (n > 3) {
                double mean = mean(block);
                double second = moment(block, 2);
                double fourth = moment(block, 4);
                double expected = -second / (n - 1);
                for (int k = 0; k < n; k++) {
                    excess += (block[k] - mean) * (block[(k + 1) % n] - mean);
                }
                excess -= expected;
                variance += (second * second - fourth) / (n - 1)
                        + (second * second - 2 * fourth) / ((n - 1) * (n - 2))
                        - expected * expected;
            }
        }
        // Scores are whole numbers, so a smaller variance is rounding.
        return new Term(variance < 0.01 ? Double.NaN : excess * excess / variance, 1);
    }

    private static Term paired(double[] some, double[] others, DoubleUnaryOperator scoring) {
        double sum = 0;
        double squared = 0;
        for (int k = 0; k < some.length; k++) {
            if (Double.isFinite(some[k]) && Double.isFinite(others[k])) {
                double change = scoring.applyAsDouble(some[k]) - scoring.applyAsDouble(others[k]);
                sum += change;
                squared += change * change;
            }
        }
        return new Term(sum * sum / squared, 1);
    }

    private static double[] scores(double[] draws, DoubleUnaryOperator scoring) {
        return Arrays.stream(draws).filter(Double::isFinite).map(scoring).toArray();
    }

    private static int below(double[] sorted, double value) {
        int count = 0;
        while (count < sorted.length && sorted[count] < value) {
            count++;
        }
        return count;
    }

    private static double mean(double[] values) {
        return Vectors.sum(values) / values.length;
    }

    /** The sum of a power of the deviations from the mean. */
    private static double moment(double[] values, int power) {
        double mean = mean(values);
        double sum = 0;
        for (double value : values) {
            sum += Math.pow(value - mean, power);
        }
        return sum;
    }
}
