package org.epabc.external.internal;

import java.nio.DoubleBuffer;
import java.util.Arrays;

/**
 * A request for {@code count} draws at each of some points.
 *
 * @param conditions one for each point, or one for them all
 */
record Batch(double[][] conditions, double[][] thetas, int count) {
    int draws() {
        return thetas.length * count;
    }

    /** The payload of SIMULATE or ROWS, for chunks of {@code width} numbers. */
    double[] request(long seed, Design design, int width) {
        int given = conditions[0].length;
        double[] head = {(double) seed, thetas.length, count, width, design.previous(), given - design.previous()};
        DoubleBuffer request = DoubleBuffer.allocate(
                        head.length + conditions.length * given + thetas.length * thetas[0].length)
                .put(head);
        Arrays.stream(conditions).forEach(request::put);
        Arrays.stream(thetas).forEach(request::put);
        return request.array();
    }
}
