package org.epabc.internal.likelihood.grouped;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.epabc.internal.likelihood.ChunkDensities;
import org.epabc.internal.numerics.Vectors;
import org.epabc.internal.prior.JointPrior;
import org.epabc.internal.prior.Population;
import org.epabc.internal.prior.Source;
import org.epabc.internal.sites.Sites;
import org.epabc.internal.structure.Structure;

/** The groups of a data set, and how the parameters reach their likelihoods. Immutable. */
final class Hierarchy {
    private static final double[] NONE = {};

    private final JointPrior prior;
    private final Structure structure;
    private final int[] direct;
    private final int[][] cells;
    private final int[] chunks;

    Hierarchy(JointPrior prior, Sites sites) {
        this.prior = prior;
        structure = sites.structure();
        direct = IntStream.range(0, structure.cells())
                .boxed()
                .flatMap(cell -> structure.sources(cell).stream())
                .filter(Source.Shared.class::isInstance)
                .mapToInt(source -> ((Source.Shared) source).index())
                .distinct()
                .sorted()
                .toArray();
        chunks = new int[structure.groups().size()];
        boolean[][] occurs = new boolean[chunks.length][structure.cells()];
        for (Structure.Site site : sites.places()) {
            chunks[site.group()]++;
            occurs[site.group()][site.cell()] = true;
        }
        cells = Arrays.stream(occurs)
                .map(row ->
                        IntStream.range(0, row.length).filter(cell -> row[cell]).toArray())
                .toArray(int[][]::new);
    }

    int groups() {
        return chunks.length;
    }

    String name(int group) {
        return structure.groups().get(group);
    }

    int chunks(int group) {
        return chunks[group];
    }

    int chunks() {
        return Arrays.stream(chunks).sum();
    }

    /** The number of shared parameters that enter the model's theta themselves, and not through a population. */
    int direct() {
        return direct.length;
    }

    /** The number of values that each group has of its own. */
    int own() {
        return prior.populations().size();
    }

    /** A working vector, with its direct parameters replaced by the first of these values. */
    double[] withDirect(double[] working, double[] values) {
        double[] changed = working.clone();
        IntStream.range(0, direct.length).forEach(j -> changed[direct[j]] = values[j]);
        return changed;
    }

    Shared at(double[] working) {
        double[] natural = prior.freeToNatural(working);
        List<Population> populations = prior.populations();
        return new Shared(
                working,
                Arrays.stream(direct).mapToDouble(j -> working[j]).toArray(),
                natural,
                populations.stream()
                        .mapToDouble(each -> each.mean().value(natural, NONE))
                        .toArray(),
                populations.stream()
                        .mapToDouble(each -> each.sd().value(natural, NONE))
                        .toArray());
    }

    List<Shared> at(double[][] points) {
        return Arrays.stream(points).map(this::at).toList();
    }

    /** A group's log likelihood at each of {@code own[i]} under {@code shared[i]}, asked for in one batch. */
    double[][] logLikelihood(ChunkDensities densities, int group, List<Shared> shared, double[][][] own) {
        List<double[]> sharedValues = new ArrayList<>();
        List<double[]> ownValues = new ArrayList<>();
        for (int i = 0; i < own.length; i++) {
            for (double[] values : own[i]) {
                double[] natural = new double[values.length];
                Arrays.setAll(natural, k -> prior.populations().get(k).toNatural(values[k]));
                sharedValues.add(shared.get(i).natural());
                ownValues.add(natural);
            }
        }
        double[] sum = new double[ownValues.size()];
        for (int cell : sum.length == 0 ? new int[0] : cells[group]) {
            double[][] thetas = new double[sum.length][];
            Arrays.setAll(thetas, m -> structure.thetaOfNatural(cell, sharedValues.get(m), ownValues.get(m)));
            sum = Vectors.add(sum, 1, densities.logLikelihood(group, cell, thetas));
        }
        double[][] logs = new double[own.length][];
        for (int i = 0, from = 0; i < own.length; from += own[i++].length) {
            logs[i] = Arrays.copyOfRange(sum, from, from + own[i].length);
        }
        return logs;
    }
}
