package org.epabc.extremes.internal.sampler;

import java.util.Arrays;
import java.util.BitSet;
import java.util.random.RandomGenerator;
import org.epabc.extremes.internal.kernel.Kernel;
import org.epabc.extremes.internal.network.Network;

/**
 * Exact simulation by extremal functions (Dombry, Engelke and Oesting, 2016), on the kernel.
 *
 * <p>The method tries as many candidate functions as there are stations, and keeps only those that lie below the field
 * at all earlier stations. Here a candidate is first drawn at a {@link Screen} of near stations, and at the rest only if
 * it gets past those. That is the same law in another order, with a fraction of the Gaussian vectors.
 */
public final class ExtremalFunctionSampler implements FieldSampler {
    private final Kernel kernel;
    private final SpectralLaw law;
    private final int size;
    private final int[][] neighbours;
    private final Covariance covariance;
    private final GaussianStream gaussians;
    private final Screen[] screens;

    /** A screen without members, for a function that is drawn everywhere at once. */
    private final Screen open = new Screen(0);

    private final double[] weights = new double[Screen.SIZE];
    private final double[] field;

    /** What {@link #drawFunction} leaves to be added to every element of its vector. */
    private double constant;

    /** {@code neighbours} are those of the network, which samplers may share. */
    public ExtremalFunctionSampler(Network network, int[][] neighbours, SpectralLaw law, Kernel kernel) {
        this.kernel = kernel;
        this.law = law;
        this.neighbours = neighbours;
        size = network.size();
        covariance = new Covariance(network, kernel);
        gaussians = new GaussianStream(size, kernel);
        screens = new Screen[size];
        Arrays.setAll(screens, Screen::new);
        field = new double[size];
    }

    @Override
    public void set(double[] theta) {
        law.set(theta, covariance);
        gaussians.set(covariance);
        for (int j = 0; j < size; j++) {
            screens[j].set(covariance, law.hasIncrements(), neighbours[covariance.station(j)]);
        }
    }

    @Override
    public void draw(RandomGenerator random, int count, double[] chunks, int offset) {
        gaussians.seed(random);
        double lowest = law.fromFrechet(0);
        for (int k = 0; k < count; k++) {
            Arrays.fill(field, lowest);
            for (int j = 0; j < size; j++) {
                chunks[offset + k * size + covariance.station(j)] = settle(j, random);
            }
        }
    }

    /**
     * For each station in turn, again and again, a function that passes a high level there: the set of all stations at
     * which it passes that level. The law of the sets does not depend on the level.
     */
    public BitSet[] exceedances(int rounds, RandomGenerator random) {
        gaussians.seed(random);
        double level = law.fromFrechet(1);
        BitSet[] sets = new BitSet[rounds * size];
        for (int s = 0; s < sets.length; s++) {
            int j = s % size;
            law.start(1 - random.nextDouble(), random);
            int at = drawFunction(j, open);
            sets[s] = above(at, level);
            sets[s].set(covariance.station(j));
        }
        return sets;
    }

    /** By the sign's bit, since a branch would be mispredicted half of the time. */
    private BitSet above(int at, double level) {
        long[] words = new long[(size + Long.SIZE - 1) / Long.SIZE];
        for (int i = 0; i < size; i++) {
            int station = covariance.station(i);
            double gap = level - value(at + i);
            words[station / Long.SIZE] |= (Double.isNaN(gap) ? 0 : Double.doubleToRawLongBits(gap) >>> 63) << station;
        }
        return BitSet.valueOf(words);
    }

    /** Adds the function that is highest at station {@code j} unless it is there, and returns its unit Frechet value. */
    private double settle(int j, RandomGenerator random) {
        double y = law.toFrechet(field[j]);
        for (double arrival = random.nextExponential(); arrival * y < 1; arrival += random.nextExponential()) {
            law.start(arrival, random);
            if (!Double.isFinite(law.height + law.scale) || (law.height == 0 && !law.hasIncrements())) {
                // Only a df near 0 leaves the doubles.
                return Double.NaN;
            }
            if (screens[j].admits(law, field, random) && addIfNew(j, drawFunction(j, screens[j]))) {
                return 1 / arrival;
            }
        }
        return y;
    }

    /** A function that passes the field at an earlier station was counted there. */
    private boolean addIfNew(int j, int at) {
        for (int i = 0; i < j; i++) {
            if (value(at + i) > field[i]) {
                return false;
            }
        }
        field[j] = law.height;
        for (int i = j + 1; i < size; i++) {
            field[i] = Math.max(field[i], value(at + i));
        }
        return true;
    }

    private double value(int index) {
        return law.base + law.scale * (gaussians.vectors()[index] + constant);
    }

    /** Completes the law's latest function, given its values at the screen, and returns the offset of its vector. */
    private int drawFunction(int j, Screen screen) {
        float[] vectors = gaussians.vectors();
        int at = gaussians.next();
        boolean increments = law.hasIncrements();
        double own = vectors[at + j];
        for (int k = 0; k < screen.count(); k++) {
            weights[k] = vectors[at + screen.member(k)] - (increments ? own : own * screen.link(k));
        }
        screen.toWeights(weights);
        double sum = 0;
        double linked = own;
        for (int k = 0; k < screen.count(); k++) {
            kernel.shift(vectors, at, (float) weights[k], covariance.row(screen.member(k), gaussians.stride()));
            sum += weights[k];
            linked += weights[k] * screen.link(k);
        }
        constant = increments ? -linked : 0;
        kernel.shift(
                vectors, at, (float) (law.pull - (increments ? sum : linked)), covariance.row(j, gaussians.stride()));
        return at;
    }
}
