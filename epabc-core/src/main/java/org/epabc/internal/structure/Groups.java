package org.epabc.internal.structure;

import java.util.List;
import org.epabc.internal.prior.Effects;

/**
 * Effects in the groups of one table.
 *
 * @param labels the groups, in their order of first appearance
 * @param first the index among the unknowns of the first group's first effect
 */
public record Groups(Effects effects, List<String> labels, int first) {

    public int unknown(int group, int coefficient) {
        return first + group * effects.size() + coefficient;
    }

    /** The number of unknowns. */
    public int size() {
        return labels.size() * effects.size();
    }
}
