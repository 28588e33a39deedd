package org.epabc.api;

import java.util.List;
import java.util.random.RandomGenerator;

/**
 * The order of site updates (Algorithms 3 to 5). The sites of a block are updated against the same global
 * approximation, which changes between blocks. A scheduler keeps no state and is called from one thread.
 */
@FunctionalInterface
public interface Scheduler {
    /**
     * The blocks of one pass, in order. None is empty, and each of the sites {@code 0 .. sites - 1} is in exactly one.
     * They must not depend on the machine.
     *
     * @param pass the number of the pass, from 1
     * @param random the only source of randomness; it starts from the same state in every pass
     */
    List<int[]> blocks(int pass, int sites, RandomGenerator random);
}
