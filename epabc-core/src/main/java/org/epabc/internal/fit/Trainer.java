package org.epabc.internal.fit;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.epabc.api.Emulator;
import org.epabc.api.Range;
import org.epabc.internal.learning.Ensemble;
import org.epabc.internal.learning.ParameterInputs;
import org.epabc.internal.learning.Region;
import org.epabc.internal.learning.TrainedLaw;
import org.epabc.internal.learning.coding.Coding;
import org.epabc.internal.learning.coding.Condition;
import org.epabc.internal.learning.coding.Draws;
import org.epabc.internal.parallel.Cuts;
import org.epabc.internal.random.Streams;
import org.epabc.internal.tasks.BudgetSpent;
import org.epabc.internal.tasks.Task;
import org.epabc.internal.tasks.TaskRunner;

/** Trains an ensemble on the executor. */
record Trainer(TaskRunner runner, List<Range> ranges) {
    private static final int FEWEST_ROWS = 16;

    /** Each task under way holds a member's draws, so beyond this many numbers in all, members are trained two at a time. */
    private static final int MANY_NUMBERS = 1 << 22;

    /** The draws of one law. */
    record Sample(int width, boolean isSeries, List<Condition> conditions, List<Draws> draws) {
        Sample(int width, List<Condition> conditions, List<Draws> draws) {
            this(width, false, conditions, draws);
        }
    }

    /**
     * The members take the draws in turn, so that each has its own.
     *
     * @param hasDomain whether draws fail for their theta, and not by chance
     */
    Ensemble train(List<Sample> samples, int members, int capacity, boolean hasDomain, long key) {
        return train(samples, members, capacity, hasDomain, Optional.empty(), key);
    }

    /** Each member may go on from where it stood in an earlier ensemble. */
    Ensemble train(
            List<Sample> samples, int members, int capacity, boolean hasDomain, Optional<Ensemble> earlier, long key) {
        ParameterInputs inputs = ParameterInputs.of(ranges, thetas(samples));
        return new Ensemble(
                inputs,
                IntStream.range(0, samples.size())
                        .mapToObj(k -> {
                            Sample sample = samples.get(k);
                            Coding coding = sample.isSeries()
                                    ? Coding.ofSeries(sample.width(), sample.conditions(), sample.draws())
                                    : Coding.of(sample.width(), sample.conditions(), sample.draws(), hasDomain);

                            byte[][][] bytes = train(
                                    sample,
                                    coding,
                                    inputs,
                                    earlier.map(own -> own.laws().get(k))
                                            .filter(law -> law.coding().hasPartsOf(coding))
                                            .map(TrainedLaw::bytes)
                                            .orElseGet(() -> new byte[members]
                                                    [coding.parts().size()][0]),
                                    capacity,
                                    Streams.key(key, k));
                            return new TrainedLaw(
                                    sample.conditions(),
                                    coding,
                                    bytes,
                                    inputs.size(),
                                    Objects.requireNonNull(
                                            runner.worker().components().emulator()));
                        })
                        .toList(),
                List.of());
    }

    /** Where an ensemble's draws were made. */
    static Optional<Region> region(List<Sample> samples, Ensemble ensemble) {
        return Region.of(
                thetas(samples).stream().map(ensemble.parameters()::unbounded).toList(), Streams.open(0));
    }

    private static List<double[]> thetas(List<Sample> samples) {
        return samples.stream()
                .flatMap(sample -> sample.draws().stream())
                .map(Draws::theta)
                .toList();
    }

    /** Replaces the bytes that the members start from. */
    private byte[][][] train(
            Sample sample, Coding coding, ParameterInputs inputs, byte[][][] bytes, int capacity, long key) {
        List<Draws> all = sample.draws();
        long numbers = all.stream().mapToLong(some -> some.summaries().length).sum();
        int atOnce = numbers > MANY_NUMBERS
                ? Math.max(2, runner.worker().components().executor().threads())
                : bytes.length;
        Cuts.cut(bytes.length, atOnce, (from, to) -> {
            List<List<Emulator.Cases>> cases = runner.inTime()
                    .map(
                            to - from,
                            k -> TrainedLaw.cases(
                                    coding,
                                    inputs,
                                    sample.conditions(),
                                    IntStream.range(0, all.size())
                                            .filter(m -> m % bytes.length == from + k)
                                            .mapToObj(all::get)
                                            .toList()));
            List<Task> tasks = new ArrayList<>();
            // The later parts tend to be the slower, and are started first.
            for (int part = coding.parts().size() - 1; part >= 0; part--) {
                for (int member = from; member < to && !coding.parts().get(part).isConstant(); member++) {
                    int p = part;
                    byte[][] own = bytes[member];
                    Emulator.Cases some = cases.get(member - from).get(part);
                    tasks.add(new TrainingTask(
                            () -> some.labels().length >= FEWEST_ROWS
                                    ? some
                                    : TrainedLaw.cases(coding, inputs, sample.conditions(), all)
                                            .get(p),
                            coding.isSeries(),
                            capacity,
                            own[p],
                            Streams.key(Streams.key(key, member), part),
                            trained -> own[p] = trained));
                }
            }
            if (!runner.run(tasks)) {
                throw new BudgetSpent();
            }
        });
        return bytes;
    }
}
