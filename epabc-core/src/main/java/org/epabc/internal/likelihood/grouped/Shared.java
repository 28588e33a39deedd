package org.epabc.internal.likelihood.grouped;

import java.util.Arrays;

/**
 * One value of the parameters that all groups share.
 *
 * @param direct those that enter the model's theta themselves, on the working scale
 * @param natural all of them, in natural units
 * @param mean the mean of each population, on its scale
 */
record Shared(double[] working, double[] direct, double[] natural, double[] mean, double[] sd) {
    /** What a group's likelihood depends on: the direct parameters, and then the group's own values. */
    double[] with(double[] own) {
        double[] joint = Arrays.copyOf(direct, direct.length + own.length);
        System.arraycopy(own, 0, joint, direct.length, own.length);
        return joint;
    }
}
