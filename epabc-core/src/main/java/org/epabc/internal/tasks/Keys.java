package org.epabc.internal.tasks;

import java.util.HashMap;
import java.util.Map;
import org.epabc.internal.random.Sobol;
import org.epabc.internal.random.Streams;

/** The random keys of one fit, which follow from its seed and the order in which they are asked for. */
public final class Keys {
    private final long key;
    private final Sobol sobol;
    private final Map<Integer, Sobol> byDimension = new HashMap<>();
    private long used;

    public Keys(long seed, Sobol sobol) {
        key = Streams.key(seed, "simulations");
        this.sobol = sobol;
    }

    /** A key that no earlier call has given. */
    public long next() {
        return Streams.key(key, used++);
    }

    /** The start of a newly scrambled Sobol sequence. */
    public double[][] unitPoints(int count) {
        return sobol.points(next(), count);
    }

    /** The same in any dimension, for coordinates that need not be the working scale's. */
    public double[][] unitPoints(int count, int dimension) {
        return byDimension.computeIfAbsent(dimension, Sobol::new).points(next(), count);
    }
}
