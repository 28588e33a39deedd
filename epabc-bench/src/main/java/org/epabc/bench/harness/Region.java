package org.epabc.bench.harness;

import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import org.epabc.api.Table;
import org.epabc.internal.random.Streams;

/** Invented stations on a square of side 70, which is about the size of the paper's region. */
public final class Region {
    private static final double SIDE = 70;

    private Region() {}

    /** Rows of a number, x and y. One count always gives the same stations. */
    public static double[][] rows(int stations) {
        RandomGenerator random = Streams.open(1);
        double[][] rows = new double[stations][];
        Arrays.setAll(rows, j -> new double[] {j, random.nextDouble(SIDE), random.nextDouble(SIDE)});
        return rows;
    }

    public static Table table(int stations) {
        return Table.ofRows(List.of("station", "x", "y"), rows(stations));
    }
}
