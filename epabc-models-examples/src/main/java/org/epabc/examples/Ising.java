package org.epabc.examples;

import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.epabc.api.Factor;
import org.epabc.api.Factors;
import org.epabc.api.Model;
import org.epabc.api.Parameter;
import org.epabc.api.Range;
import org.epabc.api.Simulator;
import org.epabc.api.Table;
import org.jspecify.annotations.Nullable;

/** The Ising lattice, fitted by the composite likelihood of each spin given its observed neighbours. */
final class Ising implements Model {
    @Override
    public List<Parameter> parameters() {
        return List.of(
                Parameter.of("field", Range.REAL, "The pull of each spin towards +1"),
                Parameter.of("coupling", Range.REAL, "The pull of each spin towards its neighbours")
                        .withExample(0.25));
    }

    @Override
    public List<Factor> factors(Table data, Context context) {
        Lattice lattice = Lattice.of(data);
        return Factors.of(data, context, "spin")
                .composite()
                .conditional(
                        cell -> new double[] {lattice.around(cell)}, sum -> theta -> spins(chanceUp(theta, sum[0])));
    }

    /** With no table to imitate, {@code size} cells fill the smallest square that holds them, row by row. */
    @Override
    public Optional<Table> simulate(double[] theta, int size, @Nullable Table like, RandomGenerator random) {
        Table table = like == null ? square(size) : like;
        double[] spins = new SwendsenWang(Lattice.of(table), theta, random).run();
        return Optional.of(Template.of(table, "spin").filled(spins));
    }

    static double chanceUp(double[] theta, double neighbours) {
        return 1 / (1 + Math.exp(-2 * (theta[0] + theta[1] * neighbours)));
    }

    private static Simulator.Sampler spins(double chanceUp) {
        return (random, count, chunks, offset) -> {
            for (int k = offset; k < offset + count; k++) {
                chunks[k] = -Math.copySign(1.0, random.nextDouble() - chanceUp);
            }
        };
    }

    private static Table square(int cells) {
        int side = (int) Math.ceil(Math.sqrt(cells));
        return Table.ofRows(
                List.of("row", "column", "spin"),
                IntStream.range(0, cells)
                        .mapToObj(cell -> new double[] {Math.floorDiv(cell, side) + 1, cell % side + 1, 1})
                        .toArray(double[][]::new));
    }
}
