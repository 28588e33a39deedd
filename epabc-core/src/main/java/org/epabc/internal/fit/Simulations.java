package org.epabc.internal.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.epabc.api.Parameter;
import org.epabc.api.Range;
import org.epabc.internal.learning.ParameterInputs;
import org.epabc.internal.learning.coding.Draws;
import org.epabc.internal.likelihood.learned.SharedLaw;
import org.epabc.internal.mixture.WeightedSample;
import org.epabc.internal.numerics.MultiNormal;
import org.epabc.internal.numerics.Spread;
import org.epabc.internal.parallel.Cuts;
import org.epabc.internal.prior.JointPrior;
import org.epabc.internal.prior.Source;
import org.epabc.internal.random.Streams;
import org.epabc.internal.run.Components;
import org.epabc.internal.simulation.DrawTask;
import org.epabc.internal.simulation.Jitter;
import org.epabc.internal.simulation.SummarySampler;

/** Simulates for the learner, each draw under the condition of one of the data's chunks, and keeps what it is trained on. */
final class Simulations {
    /** Successive multiples of it spread evenly over the chunks, however many are taken. */
    private static final double GOLDEN = (Math.sqrt(5) - 1) / 2;

    /** A law with few chunks still needs this share of the draws of one that had them all. */
    private static final double LEAST_SHARE = 0.25;

    /**
     * Several draws at each parameter value share its set-up and the emulator's work, but a network fits their noise where the
     * values are few. So their number doubles at each of these numbers of draws.
     */
    private static final long[] DOUBLINGS = {16_000, 100_000, 1_500_000};

    private static final int FEWEST_REPLICATES = 4;
    private static final int MOST_FRESH_REPLICATES = 64;
    private static final int FRESH_POINTS = 512;
    private static final int MOST_ATTEMPTS = 16;
    private static final int FEWEST_VALID = 64;

    private final SummarySampler sampler;
    private final List<SharedLaw> laws;
    private final Jitter jitter;
    private final List<Range> ranges;

    /** By law. */
    private final List<List<Draws>> kept = new ArrayList<>();

    /** Some draws of one law, and the chunk that each was made for. */
    record Drawn(List<Draws> draws, int[] chunks) {}

    Simulations(SummarySampler sampler, List<SharedLaw> laws, Jitter jitter) {
        this.sampler = sampler;
        this.laws = laws;
        this.jitter = jitter;
        ranges = ranges(sampler.components());
        laws.forEach(law -> kept.add(new ArrayList<>()));
    }

    /** A parameter that is declared real is learned as positive where its prior says so, since it is then often a scale. */
    static List<Range> ranges(Components components) {
        List<Parameter> parameters = components.model().parameters();
        return IntStream.range(0, parameters.size())
                .mapToObj(j -> parameters.get(j).range().equals(Range.REAL)
                                && isPositive(components.prior().sources().get(j), components.prior())
                        ? Range.POSITIVE
                        : parameters.get(j).range())
                .toList();
    }

    private static boolean isPositive(Source source, JointPrior prior) {
        return source instanceof Source.ByLevel by
                ? by.each().stream().allMatch(each -> isPositive(each, prior))
                : source instanceof Source.Shared shared
                        && prior.free().get(shared.index()).support().low() == 0;
    }

    List<Trainer.Sample> samples() {
        return IntStream.range(0, laws.size())
                .mapToObj(k -> new Trainer.Sample(
                        laws.get(k).width(),
                        laws.get(k).isSeries(),
                        laws.get(k).conditions(),
                        List.copyOf(kept.get(k))))
                .toList();
    }

    List<Range> ranges() {
        return ranges;
    }

    /** Adds so many draws from a design, and drops the earlier ones that lie beyond those. A narrow design needs fewer parameter values. */
    void add(Design design, long count, boolean isNarrow, long key) {
        double shares = laws.stream()
                .mapToDouble(law -> Math.max(LEAST_SHARE, share(law)))
                .sum();
        for (int k = 0; k < laws.size(); k++) {
            SharedLaw law = laws.get(k);
            long own = (long) ((double) count * Math.max(LEAST_SHARE, share(law)) / shares);
            int replicates = FEWEST_REPLICATES
                    << (Arrays.stream(DOUBLINGS).filter(least -> own >= least).count()
                            + (isNarrow && own >= DOUBLINGS[1] ? 1 : 0));
            List<Draws> added = valid(law, design, (double) own, replicates, Streams.key(key, k));
            kept.get(k).removeIf(isBeyond(added));
            kept.get(k).addAll(added);
        }
    }

    /** For each law, its chunks' share of so many draws that no member is trained on. */
    List<Drawn> fresh(BiFunction<Integer, RandomGenerator, double[]> thetas, long count, long key) {
        int replicates = (int)
                Math.max(FEWEST_REPLICATES, Math.min(MOST_FRESH_REPLICATES, Long.highestOneBit(count / FRESH_POINTS)));
        return IntStream.range(0, laws.size())
                .mapToObj(k ->
                        draw(laws.get(k), thetas, (double) count * share(laws.get(k)), replicates, Streams.key(key, k)))
                .toList();
    }

    private double share(SharedLaw law) {
        return (double) law.chunks().length / sampler.sites().simulated();
    }

    private Predicate<Draws> isBeyond(List<Draws> added) {
        List<double[]> thetas = Arrays.stream(Cuts.spread(added.size(), 1024))
                .mapToObj(m -> added.get(m).theta())
                .toList();
        ParameterInputs inputs = ParameterInputs.of(ranges, thetas);
        double[][] points = thetas.stream().map(inputs::unbounded).toArray(double[][]::new);
        return MultiNormal.fit(points, WeightedSample.of(points).weights())
                .map(normal -> {
                    double[] z = new double[normal.dimension()];
                    double farthest = Spread.quantile(
                            Arrays.stream(points)
                                    .mapToDouble(point -> normal.squares(point, z))
                                    .toArray(),
                            0.998);
                    return (Predicate<Draws>) old -> normal.squares(inputs.unbounded(old.theta()), z) > farthest;
                })
                .orElse(old -> true);
    }

    /** Draws again where the simulator is defined on so little of the design that nothing could be learned. */
    private List<Draws> valid(SharedLaw law, Design design, double count, int replicates, long key) {
        List<Draws> draws = new ArrayList<>();
        for (int attempt = 1; ; attempt++) {
            draws.addAll(draw(law, design.law()::draw, count, replicates, Streams.key(key, attempt))
                    .draws());
            long valid = draws.stream()
                    .filter(some -> Arrays.stream(some.summaries()).anyMatch(Double::isFinite))
                    .limit(FEWEST_VALID)
                    .count();
            if (valid >= Math.min(FEWEST_VALID, (draws.size() / attempt + 1) / 2)
                    || (valid > 0 && attempt == MOST_ATTEMPTS)) {
                return draws;
            }
            if (valid == 0 && attempt == MOST_ATTEMPTS / 2) {
                throw sampler.neverValidAt(law.chunks()[0], draws.get(0).theta());
            }
        }
    }

    private Drawn draw(
            SharedLaw law,
            BiFunction<Integer, RandomGenerator, double[]> thetas,
            double count,
            int replicates,
            long key) {
        RandomGenerator random = Streams.open(key);
        int[] chunks = spread(law, count, replicates, random.nextDouble());
        double[][] own = Arrays.stream(chunks)
                .mapToObj(chunk -> thetas.apply(sampler.sites().cell(chunk), random))
                .toArray(double[][]::new);
        double[][] summaries = law.isSeries()
                ? SeriesDraws.draw(sampler, law, chunks, own, key)
                : DrawTask.draw(sampler, chunks, own, replicates, jitter, key);
        return new Drawn(
                IntStream.range(0, chunks.length)
                        .mapToObj(m -> new Draws(
                                law.label(chunks[m]),
                                own[m],
                                law.isSeries() ? summaries[m] : law.inSlots(chunks[m], summaries[m])))
                        .toList(),
                chunks);
    }

    /** The chunk for each parameter value: at least one, and else as many as {@code count} simulations pay for. A series has its first. */
    private static int[] spread(SharedLaw law, double count, int replicates, double start) {
        int[] all = law.isSeries()
                ? law.byUnit(law.chunks()).stream()
                        .mapToInt(series -> series[0])
                        .toArray()
                : law.chunks();
        IntStream.Builder chunks = IntStream.builder();
        double cost = 0;
        for (int m = 0; ; m++) {
            int chunk = all[(int) ((start + m * GOLDEN) % 1 * all.length)];
            cost += law.isSeries() ? law.steps(chunk) : replicates;
            if (m > 0 && cost > count) {
                return chunks.build().toArray();
            }
            chunks.add(chunk);
        }
    }
}
