package org.epabc.bench.baseline;

import java.util.List;

/** The summary {@code s(y)} of a whole data set. It may keep buffers, so it stays on one thread. */
interface GlobalSummary {
    String name();

    /** Summarises a data set, whose chunks lie one after another. It may reorder the array. */
    double[] of(double[] chunks);

    /** How many leading components are worth trying as a summary of their own, the whole included. */
    List<Integer> dimensions();
}
