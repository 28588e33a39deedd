package org.epabc.internal.structure;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.epabc.api.Model;
import org.epabc.api.Table;
import org.epabc.internal.random.Streams;

/** A table with a theta for each row, for a model that draws whole data sets without cutting them into {@link Parts}. */
public final class Rows {
    private final Structure structure;
    private final Model model;

    /** The rows group after group, as a model is shown them. */
    private final int[] order;

    public Rows(Structure structure, Model model) {
        this.structure = structure;
        this.model = model;
        requireLabels(structure, model);
        order = structure.rowsByGroup().stream().flatMapToInt(Arrays::stream).toArray();
    }

    /** Refuses an observed row that lacks its group or level, which shows when the factors are made. */
    static void requireLabels(Structure structure, Model model) {
        if (!structure.unlabelled().isEmpty()) {
            structure.sites(model, new Transcript(Streams.open(0)));
        }
    }

    /**
     * One data set's part of the argument of {@link #predict}.
     *
     * @param shared the free parameters, in natural units
     * @param own the groups' own values, in natural units and in the order of {@link Unknowns#ownNames}
     */
    public double[][] thetas(double[] shared, double[] own) {
        double[] values = structure.map().unknowns().withEffects(shared, own);
        double[][] ofCells = structure.map().cells().stream()
                .map(cell -> cell.thetaOfNatural(values))
                .toArray(double[][]::new);
        double[][] thetas = new double[order.length][];
        Arrays.setAll(thetas, k -> ofCells[structure.cellOf(order[k])]);
        return thetas;
    }

    /** Data sets in the rows and the order of the table, or nothing if the model cannot draw them in one call. */
    public Optional<List<Table>> predict(double[][][] thetas, RandomGenerator random) {
        int[] places = new int[order.length];
        IntStream.range(0, order.length).forEach(k -> places[order[k]] = k);
        return model.predictAll(thetas, structure.table().select(order), random)
                .map(drawn -> drawn.stream().map(table -> table.select(places)).toList());
    }
}
