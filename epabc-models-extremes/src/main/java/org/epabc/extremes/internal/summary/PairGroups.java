package org.epabc.extremes.internal.summary;

import static org.epabc.extremes.internal.kernel.PairBlock.BLOCK;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.stat.StatUtils;
import org.epabc.extremes.internal.kernel.PairBlock;
import org.epabc.extremes.internal.kernel.Polynomials;

/**
 * The madogram's regression over the pairs of some observed stations, laid out so that a kernel needs one logarithm for
 * every five pairs. Immutable.
 *
 * <p>The slope needs {@code sum w log d}, where {@code d} is a pair's difference and {@code w} its centred log distance.
 * Pairs of nearly equal {@code w} form a group, which adds its mean {@code w} times the log of the product of its
 * {@code d}. What is left of each {@code w} is so small that the bits of {@code d}, read as a number, serve as its log.
 */
final class PairGroups {
    /** The pairs in a group. The product of five floored differences is still a normal float. */
    private static final int SIZE = 5;

    /** How far log distances may differ within a group, in standard deviations of all of them. */
    private static final double SPREAD = 0.08;

    private final int stations;
    private final int lanes;
    private final int count;
    private final double mean;
    private final double sumOfSquares;
    private final PairBlock[] blocks;

    PairGroups(SortedPairs all, int[] observed, int lanes) {
        this.lanes = lanes;
        stations = observed.length;
        int[] places = all.places(observed);
        int[] pairs = all.among(places);
        count = pairs.length;
        double[] w = Arrays.stream(pairs).mapToDouble(all::logDistance).toArray();
        mean = StatUtils.mean(w);
        Arrays.setAll(w, p -> w[p] - mean);
        sumOfSquares = StatUtils.sumSq(w);
        char[] ends = new char[2 * count];
        for (int p = 0; p < count; p++) {
            ends[2 * p] = (char) (lanes * places[all.first(pairs[p])]);
            ends[2 * p + 1] = (char) (lanes * places[all.second(pairs[p])]);
        }
        List<PairBlock> made = new ArrayList<>();
        int next = 0;
        while (next < count) {
            next = addBlock(made, next, ends, w);
        }
        blocks = made.toArray(PairBlock[]::new);
    }

    PairBlock[] blocks() {
        return blocks;
    }

    /** Room for the stations' uniforms, and then a 1 and a 0: the pair that fills up a short group and adds nothing. */
    float[] newUniforms() {
        float[] uniforms = new float[(stations + 2) * lanes];
        Arrays.fill(uniforms, 0, (stations + 1) * lanes, 1);
        return uniforms;
    }

    /** Writes the intercept and the slope, given {@code sum log d} and {@code sum w log d}. */
    void fitLine(double sum, double weightedSum, double[] summaries, int at) {
        double slope = weightedSum / sumOfSquares;
        summaries[at] = sum / count - slope * mean;
        summaries[at + 1] = slope;
    }

    /** Groups the pairs from {@code from} on until a block is full, and returns the first pair that is left. */
    private int addBlock(List<PairBlock> made, int from, char[] pairEnds, double[] w) {
        double widest = SPREAD * Math.sqrt(sumOfSquares / count);
        char[] ends = new char[2 * SIZE * BLOCK];
        for (int i = 0; i < ends.length; i++) {
            ends[i] = (char) ((stations + i / BLOCK % 2) * lanes);
        }
        float[] remainders = new float[SIZE * BLOCK];
        float[] centres = new float[BLOCK];
        int group = 0;
        for (; group < BLOCK && from < count; group++) {
            int size = 1;
            while (size < SIZE && from + size < count && w[from + size] - w[from] < widest) {
                size++;
            }
            double centre = StatUtils.mean(w, from, size);
            centres[group] = (float) centre;
            for (int p = 0; p < size; p++, from++) {
                ends[2 * p * BLOCK + group] = pairEnds[2 * from];
                ends[(2 * p + 1) * BLOCK + group] = pairEnds[2 * from + 1];
                remainders[p * BLOCK + group] = (float) (w[from] - centre) * Polynomials.PER_MANTISSA;
            }
        }
        made.add(new PairBlock(ends, remainders, Arrays.copyOf(centres, group)));
        return from;
    }
}
