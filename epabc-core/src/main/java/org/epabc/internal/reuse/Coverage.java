package org.epabc.internal.reuse;

import java.nio.IntBuffer;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epabc.internal.learning.Ensemble;
import org.epabc.internal.learning.ParameterInputs;
import org.epabc.internal.learning.TrainedLaw;
import org.epabc.internal.learning.TrainedLikelihood;
import org.epabc.internal.learning.coding.Coding;
import org.epabc.internal.learning.coding.Condition;
import org.epabc.internal.learning.coding.Steps;
import org.epabc.internal.learning.fresh.FreshDraws;
import org.epabc.internal.likelihood.learned.SharedLaw;
import org.epabc.internal.numerics.Vectors;
import org.epabc.internal.parallel.Cuts;
import org.epabc.internal.tasks.Worker;
import org.epabc.internal.text.Text;

/** Finds what a run asks of a trained likelihood that its simulations did not show, apart from where the posterior lies. */
public final class Coverage {
    /** A feature may lie beyond the trained ones by this share of their range. */
    private static final double MARGIN = 0.1;

    private Coverage() {}

    /** The first such thing, as a clause. {@code thetas} are typical of the run's chunks. */
    public static Optional<String> beyond(
            TrainedLikelihood trained, Worker worker, List<SharedLaw> laws, List<double[]> thetas) {
        return constants(trained, thetas)
                .or(() -> IntStream.range(0, laws.size())
                        .mapToObj(k -> laws.get(k).isSeries()
                                ? series(trained.ensemble().laws().get(k), laws.get(k), worker)
                                : conditions(trained, trained.ensemble().laws().get(k), laws.get(k), worker))
                        .flatMap(Optional::stream)
                        .findFirst());
    }

    private static Optional<String> constants(TrainedLikelihood trained, List<double[]> thetas) {
        ParameterInputs inputs = trained.ensemble().parameters();
        return IntStream.range(0, inputs.constants().length)
                .filter(j -> Arrays.binarySearch(inputs.varying(), j) < 0
                        && thetas.stream().anyMatch(theta -> theta[j] != inputs.constants()[j]))
                .mapToObj(j -> "the training held "
                        + trained.schema().parameters().get(j).name() + " fixed at "
                        + Text.number(inputs.constants()[j]))
                .findFirst();
    }

    private static Optional<String> conditions(
            TrainedLikelihood trained, TrainedLaw learned, SharedLaw law, Worker worker) {
        List<Condition> known = learned.conditions();
        List<DoubleSummaryStatistics> ranges = IntStream.range(0, known.get(0).features().length)
                .mapToObj(j ->
                        known.stream().mapToDouble(each -> each.features()[j]).summaryStatistics())
                .toList();
        Set<Object> keys = known.stream().map(Condition::key).collect(Collectors.toSet());
        Set<IntBuffer> gaps =
                known.stream().map(each -> IntBuffer.wrap(each.slots())).collect(Collectors.toSet());
        boolean named = usesLabels(trained.ensemble(), learned, law);
        if (named
                && ranges.isEmpty()
                && !trained.schema().observations().equals(worker.sites().digest(worker.data()))) {
            return Optional.of("the training knew each chunk's condition only by its place in other data");
        }
        for (int chunk : law.chunks()) {
            Condition own = law.conditions().get(law.label(chunk));
            String place = worker.sites().label(chunk);
            if (!gaps.contains(IntBuffer.wrap(own.slots())) && !learned.coding().canLeaveOut(own.slots())) {
                return Optional.of("the training had no chunk with the gaps of " + place);
            }
            if ((named && !keys.contains(own.key()))
                    || IntStream.range(0, ranges.size()).anyMatch(j -> isBeyond(own.features()[j], ranges.get(j)))) {
                return Optional.of("the training had no condition like that of " + place);
            }
        }
        return Optional.empty();
    }

    private static Optional<String> series(TrainedLaw learned, SharedLaw law, Worker worker) {
        int width = law.width();
        int features = learned.features();
        List<Condition> known = learned.conditions();
        int longest =
                known.stream().mapToInt(each -> Steps.length(each, width)).max().orElseThrow();
        int widestGap = known.stream().mapToInt(Coverage::widestGap).max().orElseThrow();
        List<DoubleSummaryStatistics> ranges = IntStream.range(0, features)
                .mapToObj(j -> known.stream()
                        .flatMapToDouble(each -> IntStream.range(0, Steps.length(each, width))
                                .mapToDouble(step -> each.features()[step * features + j]))
                        .summaryStatistics())
                .toList();
        for (int[] chunks : law.byUnit(law.chunks())) {
            Condition own = law.conditions().get(law.label(chunks[0]));
            String place = "that which starts with " + worker.sites().label(chunks[0]);
            if (Steps.length(own, width) > longest) {
                return Optional.of("the training had no series as long as " + place + ", with any forecast");
            }
            if (widestGap(own) > widestGap) {
                return Optional.of("the training had no series with the gaps of " + place);
            }
            if (IntStream.range(0, own.features().length)
                    .anyMatch(at -> isBeyond(own.features()[at], ranges.get(at % features)))) {
                return Optional.of("the training had no covariates like those of " + place);
            }
        }
        return Optional.empty();
    }

    /** The most successive numbers that a series lacks. */
    private static int widestGap(Condition series) {
        int[] slots = series.slots();
        return IntStream.range(0, slots.length)
                .map(k -> slots[k] - (k == 0 ? 0 : slots[k - 1] + 1))
                .max()
                .orElseThrow();
    }

    private static boolean isBeyond(double value, DoubleSummaryStatistics range) {
        double margin = MARGIN * (range.getMax() - range.getMin());
        return value < range.getMin() - margin || value > range.getMax() + margin;
    }

    /** Whether the emulator gave conditions terms of their own, which a new condition lacks. */
    private static boolean usesLabels(Ensemble ensemble, TrainedLaw learned, SharedLaw law) {
        Condition condition = learned.conditions().get(0);
        double[] summaries = Arrays.stream(Cuts.spread(law.chunks().length, 16))
                .mapToObj(k -> law.observed(law.chunks()[k]))
                .flatMapToDouble(Arrays::stream)
                .toArray();
        List<Coding.Coded> both = Stream.of(0, -1)
                .map(label -> learned.coding().code(condition, label, summaries))
                .toList();
        double[] theta = ensemble.parameters().constants();
        ParameterInputs.Points points =
                ensemble.at(new double[][] {theta, theta}, Ensemble.NO_ANCHOR, ensemble.members());
        double[] logs = Vectors.mean(
                FreshDraws.evaluate(learned, both, points, learned.coding().testable(), false));
        return !Arrays.equals(logs, 0, logs.length / 2, logs, logs.length / 2, logs.length);
    }
}
