package org.epabc.internal.learning.coding;

import java.nio.IntBuffer;
import java.util.List;
import org.epabc.internal.numerics.Vectors;

/**
 * What a chunk is drawn under, beside the parameters.
 *
 * @param features numbers with which its law changes smoothly, such as covariates
 * @param slots the components of the law's summaries that it has, rising
 * @param identity what tells it from the law's other conditions, in any data set
 */
public record Condition(double[] features, int[] slots, double[] identity) {

    /** A value that is equal for equal conditions. */
    public Object key() {
        return List.of(Vectors.key(identity), IntBuffer.wrap(slots));
    }
}
