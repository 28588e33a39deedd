package org.epabc.extremes.internal.sampler;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.epabc.extremes.internal.kernel.Kernel;
import org.epabc.extremes.internal.network.CorrelationFamily;
import org.epabc.extremes.internal.network.Network;

/**
 * The fast simulator of {@code Y(x) = max_k s_k max(0, Z_k(x))}, where {@code s_k = sqrt(2 pi) / Gamma_k} and the
 * {@code Gamma_k} are the arrival times of a unit Poisson process.
 *
 * <p>It truncates the series after a few spikes, 14 at 79 stations. Of all the later ones, only a handful
 * would still raise the field anywhere, and it draws just those, station by station, as {@link ExactSampler} does. That
 * takes half the Gaussian vectors of running the series until its spikes look too small, and leaves no bias.
 */
public final class TruncatedSampler implements FieldSampler {
    private static final double ROOT_TWO_PI = Math.sqrt(2 * Math.PI);

    /** {@code P(R > t)} for a Rayleigh {@code R}, at {@code t = i / LEVELS}. */
    private static final int LEVELS = 32;

    private static final double[] RAYLEIGH_TAIL = IntStream.rangeClosed(0, 8 * LEVELS)
            .mapToDouble(i -> StrictMath.exp(-0.5 * i * i / (LEVELS * LEVELS)))
            .toArray();

    private final Kernel kernel;
    private final int size;
    private final int spikes;
    private final CorrelationFamily family;
    private final Covariance correlation;
    private final GaussianStream gaussians;
    private final float[] field;

    public TruncatedSampler(Network network, CorrelationFamily family, Kernel kernel) {
        this.family = family;
        this.kernel = kernel;
        size = network.size();
        // Near the count that needs the fewest Gaussian vectors in all. Any count gives the same law.
        spikes = (int) Math.max(3, 3.9 * StrictMath.log(size) - 3);
        correlation = new Covariance(network, kernel);
        gaussians = new GaussianStream(size, kernel);
        field = new float[gaussians.stride()];
    }

    @Override
    public void set(double[] theta) {
        correlation.setCorrelation(family, theta[0], theta[1]);
        gaussians.set(correlation);
    }

    @Override
    public void draw(RandomGenerator random, int count, double[] chunks, int offset) {
        gaussians.seed(random);
        for (int k = 0; k < count; k++) {
            Arrays.fill(field, 0);
            addLaterSpikes(addFirstSpikes(random), random);
            for (int j = 0; j < size; j++) {
                chunks[offset + k * size + correlation.station(j)] = field[j];
            }
        }
    }

    /** Returns {@code 1 / s} of the last one. */
    private double addFirstSpikes(RandomGenerator random) {
        double arrival = 0;
        for (int k = 0; k < spikes; k++) {
            arrival += random.nextExponential();
            kernel.raise(field, (float) (ROOT_TWO_PI / arrival), gaussians.vectors(), gaussians.next());
        }
        return arrival / ROOT_TWO_PI;
    }

    /**
     * At one station, the values {@code 1 / (s Z)} of all spikes form a unit Poisson process, and each has a Rayleigh
     * {@code Z}. A spike with {@code 1 / s > cut} can pass {@code Y} only if {@code Z > cut * Y}, which thins the process
     * so much that most stations have no candidate. One exponential clock therefore runs through all of them.
     */
    private void addLaterSpikes(double cut, RandomGenerator random) {
        double clock = random.nextExponential();
        for (int j = 0; j < size; j++) {
            int level = Math.min(RAYLEIGH_TAIL.length - 1, (int) (cut * LEVELS * field[j]));
            double candidates = RAYLEIGH_TAIL[level] / field[j];
            clock = clock < candidates ? tryCandidates(j, level, cut, clock, random) : clock - candidates;
        }
    }

    /** Tries the candidates at station {@code j} from the highest down, and returns what is left on the clock. */
    private double tryCandidates(int j, int level, double cut, double clock, RandomGenerator random) {
        double rate = RAYLEIGH_TAIL[level];
        double end = rate / field[j];
        double least = (double) level / LEVELS;
        for (; clock < end; clock += random.nextExponential()) {
            double z = Math.sqrt(least * least + 2 * random.nextExponential());
            double inverseSpike = z * clock / rate;
            if (inverseSpike > cut && addIfNew(j, (float) z, (float) (1 / inverseSpike))) {
                return random.nextExponential();
            }
        }
        return clock - end;
    }

    /** Draws {@code Z} given {@code Z_j = z}. If it passes the field at an earlier station, it was counted there. */
    private boolean addIfNew(int j, float z, float spike) {
        float[] vectors = gaussians.vectors();
        int offset = gaussians.next();
        kernel.shift(vectors, offset, z - vectors[offset + j], correlation.row(j, field.length));
        for (int i = 0; i < j; i++) {
            if (vectors[offset + i] * spike > field[i]) {
                return false;
            }
        }
        vectors[offset + j] = z;
        kernel.raise(field, spike, vectors, offset);
        return true;
    }
}
