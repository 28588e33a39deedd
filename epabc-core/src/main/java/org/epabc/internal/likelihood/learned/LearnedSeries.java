package org.epabc.internal.likelihood.learned;

import static org.epabc.api.Emulator.Batch.CAPACITY;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.epabc.internal.learning.Ensemble;
import org.epabc.internal.learning.SeriesPaths;
import org.epabc.internal.learning.TrainedLaw;
import org.epabc.internal.learning.coding.Coding;
import org.epabc.internal.parallel.Mapper;
import org.epabc.internal.random.Streams;

/** Draws rows of an observed series from its learned law, given the observed rows before them. The members take the batches in turn. */
public record LearnedSeries(Ensemble ensemble, int law, SharedLaw data, int[] chunks, int anchor, Coding.Coded coded) {
    public static LearnedSeries of(Ensemble ensemble, int law, SharedLaw data, int[] chunks, int anchor) {
        Coding.Coded coded =
                ensemble.laws().get(law).code(data.conditions().get(data.label(chunks[0])), data.observed(chunks));
        return new LearnedSeries(ensemble, law, data, chunks, anchor, coded);
    }

    /** The step of the last observed row, and one. */
    public int length() {
        return coded.steps().codes()[0].length;
    }

    /** The step of each of the chunks. */
    public int[] steps() {
        return coded.steps().ofSummaries();
    }

    /**
     * By theta, step from {@code from} up to {@code to}, and slot. An observed step is drawn given the observed rows before
     * it. Later steps are a path, each given the draws before it.
     */
    public double[][][] draw(double[][] thetas, int from, int to, long key, Mapper mapper) {
        TrainedLaw trained = ensemble.laws().get(law);
        int observed = length();
        return mapper
                .map((thetas.length + CAPACITY - 1) / CAPACITY, batch -> {
                    double[][] some = Arrays.copyOfRange(
                            thetas, batch * CAPACITY, Math.min(thetas.length, (batch + 1) * CAPACITY));
                    int member = batch % trained.members();
                    RandomGenerator random = Streams.open(Streams.key(key, batch));
                    SeriesPaths paths = new SeriesPaths(
                            trained,
                            member,
                            coded.features(),
                            ensemble.at(some, anchor, member + 1).inputs()[member],
                            some.length);
                    double[][][] drawn = new double[some.length][to - from][];
                    for (int step = 0; step < to; step++) {
                        double[][] rows = step < from ? new double[0][] : paths.draw(random);
                        for (int b = 0; b < rows.length; b++) {
                            drawn[b][step - from] = rows[b];
                        }
                        if (step < observed) {
                            paths.tell(coded.steps().codes());
                        } else {
                            paths.advance();
                        }
                    }
                    return drawn;
                })
                .stream()
                .flatMap(Arrays::stream)
                .toArray(double[][][]::new);
    }
}
