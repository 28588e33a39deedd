package org.epabc.emulator.internal.network;

import static org.epabc.emulator.internal.network.SeriesGradient.LANES;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epabc.api.Emulator;
import org.epabc.emulator.internal.linear.Autoregression;
import org.epabc.emulator.internal.linear.Lags;

/** Trains a recurrent network on whole series. A long one is read a window at a time, and keeps its memory in between. */
public final class SeriesTraining {

    private static final double RATE = 0.01;

    /** A derivative passes back only within a window. Windows are as long as leaves this many steps, within limits. */
    private static final double WANTED_STEPS = 4000;

    private static final int SHORTEST_WINDOW = 32;
    private static final int LONGEST_WINDOW = 256;

    /** The rows that are read, over the root of the rows that there are. */
    private static final double ROWS_PER_ROOT = 10000;

    private static final double MOST_EPOCHS = 12;
    private static final int FEWEST_STEPS = 100;
    private static final double DECAY = 5000;
    private static final double MOST_DECAY = 0.4;

    /** Windows are taken from so many batches in turn, so that successive steps see other parameter values. */
    private static final int READERS = 8;

    private final Emulator.Cases series;
    private final Autoregression regression;
    private final RecurrentNetwork network;
    private final Random random;
    private final List<int[]> waiting = new ArrayList<>();
    private final double rows;

    /** The architecture's first inputs are the cells. */
    public SeriesTraining(
            Architecture architecture,
            int cells,
            Emulator.Cases series,
            Autoregression regression,
            RandomGenerator random) {
        this.series = series;
        this.regression = regression;
        network = RecurrentNetwork.initial(architecture, cells, random);
        this.random = new Random(random.nextLong());
        rows = (double)
                Arrays.stream(series.values()).mapToLong(own -> own.length).sum();
    }

    /** Trains for as long as the sample is worth. */
    public RecurrentNetwork run(int room) {
        double epochs = Math.min(MOST_EPOCHS, ROWS_PER_ROOT / Math.sqrt(rows)) * (room == 0 ? 0.5 : (room + 3) / 4.0);
        int window = (int) Math.max(SHORTEST_WINDOW, Math.min(LONGEST_WINDOW, epochs * rows / LANES / WANTED_STEPS));
        return steps((int) (epochs * windows(window)) + FEWEST_STEPS, window, RATE / Math.sqrt(Math.max(1, room)));
    }

    /** Trains on exactly this many windows of the shortest length. */
    public RecurrentNetwork steps(int steps) {
        return steps(steps, SHORTEST_WINDOW, RATE);
    }

    /** How many it takes to read all series once. */
    private double windows(int window) {
        return Arrays.stream(series.values())
                        .mapToDouble(own -> Math.ceil((double) own.length / window))
                        .sum()
                / LANES;
    }

    private RecurrentNetwork steps(int steps, int window, double peak) {
        SeriesGradient gradient = new SeriesGradient(network);
        List<Reader> readers = Stream.generate(Reader::new).limit(READERS).toList();
        return network.with(new Descent(network.layers(), windows(window), rows)
                .run(steps, peak, Math.min(MOST_DECAY, DECAY / rows), Descent.AVERAGED_FROM, step -> {
                    Reader reader = readers.get(random.nextInt(READERS));
                    return gradient.of(reader, reader.window(window));
                }));
    }

    /** Series of about one length, in a new random order each time that all have been read. */
    private int[] nextBatch() {
        if (waiting.isEmpty()) {
            List<Integer> order = new ArrayList<>(
                    IntStream.range(0, series.values().length).boxed().toList());
            Collections.shuffle(order, random);
            order.sort(Comparator.comparingInt(m -> -series.values()[m].length));
            for (int from = 0; from < order.size(); from += LANES) {
                waiting.add(IntStream.range(from, from + LANES)
                        .map(k ->
                                order.get(k < order.size() ? k : Math.floorMod(2 * order.size() - 1 - k, order.size())))
                        .toArray());
            }
            Collections.shuffle(waiting, random);
        }
        return waiting.remove(waiting.size() - 1);
    }

    private final class Reader implements SeriesGradient.Source {
        private final Lags.Shape shape = regression.shape();
        private final RowInputs rowInputs = new RowInputs(regression);
        private final float[][] memory = new float[network.cells()][LANES];
        private final double[][] given = new double[shape.lag()][LANES];
        private final double[] values = new double[LANES];
        private final double[] precision = new double[LANES];
        private int[] batch = new int[0];
        private int row;
        private int length;

        /** The number of rows to read next, from a new batch if this one has ended. */
        int window(int longest) {
            if (row >= length) {
                batch = nextBatch();
                row = 0;
                length = Lags.longest(series, batch);
                shape.parametersOf(series, batch, given);
                rowInputs.start(given, LANES);
                Arrays.stream(memory).forEach(cell -> Arrays.fill(cell, 0f));
            }
            int left = length - row;
            return left / ((left + longest - 1) / longest);
        }

        @Override
        public float[][] memory() {
            return memory;
        }

        @Override
        public void next(Minibatch into, float[][] inputs, int column) {
            shape.rowOf(series, batch, row++, given, values);
            rowInputs.at(given, inputs, column);
            System.arraycopy(rowInputs.places(), 0, into.labels(), column, LANES);
            Targets targets = into.targets()[0];
            for (int b = 0; b < LANES; b++) {
                boolean seen = !Double.isNaN(values[b]);
                double location = rowInputs.location()[b];
                targets.weights()[column + b] = seen ? 1 : 0;
                if (into.logits().length > 0) {
                    into.logits()[column + b] = (float) location;
                }
                precision[b] = shape.categories() > 0 ? 1 : Math.exp(-rowInputs.logScale()[b]);
                switch (shape.kind()) {
                    case CATEGORY -> targets.set(column + b, seen ? values[b] : 0);
                    case CONTINUOUS ->
                        targets.set(column + b, seen ? (shape.link().apply(values[b]) - location) * precision[b] : 0);
                    case WHOLE ->
                        targets.set(
                                column + b,
                                seen ? (shape.link().lowerEnd(values[b]) - location) * precision[b] : -1,
                                seen ? (shape.link().upperEnd(values[b]) - location) * precision[b] : 1);
                }
            }
            rowInputs.advance(values, precision);
        }
    }
}
