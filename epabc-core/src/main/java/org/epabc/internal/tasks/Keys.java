package org.epabc.internal.tasks;

import org.epabc.internal.random.Sobol;
import org.epabc.internal.random.Streams;

/** The random keys of one stage of a fit, which follow from its own key and the order in which they are asked for. */
public final class Keys {
    private final long key;
    private final int dimension;
    private long used;

    public Keys(long seed, int dimension) {
        key = Streams.key(seed, "simulations");
        this.dimension = dimension;
    }

    /** A key that no earlier call has given. */
    public long next() {
        return Streams.key(key, used++);
    }

    /** The start of a newly scrambled Sobol sequence. */
    public double[][] unitPoints(int count) {
        return Sobol.of(dimension).points(next(), count);
    }
}
