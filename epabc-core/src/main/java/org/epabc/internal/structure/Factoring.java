package org.epabc.internal.structure;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epabc.api.Factor;
import org.epabc.api.InputException;
import org.epabc.api.Model;
import org.epabc.internal.structure.Structure.Site;

/**
 * Asks a model for factors that keep the groups apart. It is shown all groups in one table, so that they share its law,
 * and with that their simulations. A model that would read across groups there is shown each group alone.
 */
record Factoring(Structure structure, Model model) {
    List<Site> sites(Model.Context context) {
        List<int[]> groups = structure.rowsByGroup();
        if (groups.size() == 1) {
            Transcript said = new Transcript(context.random());
            List<Factor> factors = model.factors(structure.table(), said);
            said.warnings().forEach(context::warn);
            said.notes().forEach(context::note);
            return place(factors, said, groups.get(0));
        }
        return together(groups, context).orElseGet(() -> apart(groups, context));
    }

    /** Nothing if the order of the groups matters to the model, or if it cannot take them in one table. */
    private Optional<List<Site>> together(List<int[]> groups, Model.Context context) {
        List<int[]> reversed = new ArrayList<>(groups);
        Collections.reverse(reversed);
        int[] forwards = groups.stream().flatMapToInt(Arrays::stream).toArray();
        int[] backwards = reversed.stream().flatMapToInt(Arrays::stream).toArray();
        Transcript said = new Transcript(context.random());
        List<Factor> factors;
        try {
            factors = factors(forwards, said);
            if (!Conditions.knowTheirRows(factors)
                    || !Conditions.of(factors, forwards)
                            .agree(Conditions.of(factors(backwards, new Transcript(context.random())), backwards))) {
                return Optional.empty();
            }
        } catch (InputException asOneTable) {
            // A time or a place may occur once in each group. Data that are really bad are refused again.
            return Optional.empty();
        }
        said.replay(context);
        return Optional.of(place(factors, said, forwards));
    }

    private List<Site> apart(List<int[]> groups, Model.Context context) {
        Transcript all = new Transcript(context.random());
        List<Site> sites = new ArrayList<>();
        for (int group = 0; group < groups.size(); group++) {
            String name = structure.groups().get(group);
            Transcript said = new Transcript(context.random());
            List<Factor> factors;
            try {
                factors = factors(groups.get(group), said);
            } catch (InputException e) {
                String message = String.valueOf(e.getMessage());
                throw message.startsWith(structure.table().source())
                        ? new InputException("In group '" + name + "': " + message, e)
                        : e;
            }
            sites.addAll(place(factors, said, groups.get(group)));
            all.add(name, said);
        }
        all.replay(context);
        return sites;
    }

    private List<Factor> factors(int[] rows, Model.Context context) {
        return model.factors(structure.table().select(rows), context);
    }

    /** Finds the cell of factors that were made from these rows, and of those that the empty rows would have. */
    private List<Site> place(List<Factor> factors, Transcript said, int[] rows) {
        return Stream.concat(
                        factors.stream().map(factor -> place(factor, rows, false)),
                        said.empty().stream()
                                .filter(factor -> factor instanceof Factor.Simulated
                                        && factor instanceof Factor.OfRows known
                                        && !structure.unlabelled().contains(rows[known.firstRow()]))
                                .map(factor -> place(factor, rows, true)))
                .toList();
    }

    private Site place(Factor factor, int[] rows, boolean isEmpty) {
        if (!(factor instanceof Factor.OfRows)
                && structure.isUniform()
                && structure.unlabelled().isEmpty()) {
            return new Site(factor, 0, -1, isEmpty);
        }
        int first = factor instanceof Factor.OfRows known ? known.firstRow() : 0;
        int last = factor instanceof Factor.OfRows known ? known.lastRow() : rows.length - 1;
        Arrays.stream(rows, first, last + 1).forEach(structure.unlabelled()::refuse);
        int cell = structure.cellOf(rows[first]);
        if (IntStream.rangeClosed(first, last).anyMatch(k -> structure.cellOf(rows[k]) != cell)) {
            throw new InputException(
                    factor instanceof Factor.OfRows
                            ? "prior: the rows of the chunk '" + factor.label()
                                    + "' differ in a column that a parameter follows, and a chunk"
                                    + " is drawn at one value of each parameter. Use columns that change only"
                                    + " between chunks."
                            : "prior: 'by' and 'formula' need to know which rows each factor observes, and this model does not say."
                                    + " Fit each level on its own. The model's author can build the factors with"
                                    + " Factors, or implement Factor.OfRows.");
        }
        return new Site(factor, cell, first == last ? rows[first] : -1, isEmpty);
    }
}
