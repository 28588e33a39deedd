package org.epabc.examples;

import java.util.Arrays;
import java.util.random.RandomGenerator;

/**
 * Draws a whole lattice from the Ising law by a Markov chain. Swendsen and Wang's cluster flips mix at strong coupling,
 * where flips of single cells freeze; Gibbs sweeps between them mix where the field works against the coupling.
 */
final class SwendsenWang {
    private static final int SWEEPS = 200;

    private final Lattice lattice;
    private final double[] spins;
    private final double[] theta;
    private final RandomGenerator random;
    private final int[] parent;

    /** The chain works on the lattice's own spins, and forgets their values first. */
    SwendsenWang(Lattice lattice, double[] theta, RandomGenerator random) {
        this.lattice = lattice;
        this.theta = theta;
        this.random = random;
        spins = lattice.spins();
        parent = new int[spins.length];
    }

    double[] run() {
        Arrays.setAll(spins, cell -> random.nextDouble() < 0.5 ? 1 : -1);
        for (int sweep = 0; sweep < SWEEPS; sweep++) {
            bond();
            flipClusters();
            for (int cell = 0; cell < spins.length; cell++) {
                spins[cell] = random.nextDouble() < Ising.chanceUp(theta, lattice.around(cell)) ? 1 : -1;
            }
        }
        return spins;
    }

    private void bond() {
        Arrays.setAll(parent, cell -> cell);
        double chance = -Math.expm1(-2 * Math.abs(theta[1]));
        for (int cell = 0; cell < spins.length; cell++) {
            for (int other : lattice.neighbours()[cell]) {
                if (other < cell && theta[1] * spins[cell] * spins[other] > 0 && random.nextDouble() < chance) {
                    parent[root(cell)] = root(other);
                }
            }
        }
    }

    private void flipClusters() {
        double[] sums = new double[spins.length];
        for (int cell = 0; cell < spins.length; cell++) {
            sums[root(cell)] += spins[cell];
        }
        boolean[] flips = new boolean[spins.length];
        for (int cell = 0; cell < spins.length; cell++) {
            flips[cell] = parent[cell] == cell && random.nextDouble() < 1 / (1 + Math.exp(2 * theta[0] * sums[cell]));
        }
        for (int cell = 0; cell < spins.length; cell++) {
            spins[cell] = flips[root(cell)] ? -spins[cell] : spins[cell];
        }
    }

    private int root(int cell) {
        int at = cell;
        while (parent[at] != at) {
            parent[at] = parent[parent[at]];
            at = parent[at];
        }
        return at;
    }
}
