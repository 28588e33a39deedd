package org.epabc.internal.cli.example;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.epabc.api.Factor;
import org.epabc.api.InputException;
import org.epabc.api.Levels;
import org.epabc.api.Model;
import org.epabc.api.Simulator;
import org.epabc.api.Table;
import org.epabc.internal.cli.output.Json;
import org.epabc.internal.prior.PriorSpec;
import org.epabc.internal.random.Streams;
import org.epabc.internal.run.Choice;
import org.epabc.internal.structure.Structure;
import org.epabc.internal.structure.Transcript;
import org.jspecify.annotations.Nullable;

/** Posterior predictive draws for the Python and R packages: numbers alone, and only those that the model draws. */
record Prediction(Choice choice, Model model, PriorSpec prior, Table data, PosteriorValues posterior, long seed) {
    /** So many data sets all but surely differ from the data in each column that is drawn, even one of rare events. */
    private static final int TRIALS = 20;

    /**
     * Writes little-endian doubles: the rows' own values and then each data set, column after column. A gap is NaN, and so
     * is the prediction of a row that the model does not explain, such as the start of a series.
     *
     * @param given the rows to predict, or null for the run's own
     * @return JSON with the names of the {@code columns} and the number of {@code rows}
     */
    String write(@Nullable Table given, int count, Path file) throws IOException {
        List<String> columns = drawnColumns();
        Table asked = given == null ? data : given;
        NewRows rows = given == null ? null : newRows(given, columns);
        Table template = rows == null ? data : rows.template();
        BitSet explained = explained(template, asked.rows(), rows);
        BitSet all = new BitSet();
        all.set(0, asked.rows());
        try (OutputStream out = Files.newOutputStream(file)) {
            write(asked, columns, asked.rows(), all, out);
            draw(template, count, drawn -> write(drawn, columns, asked.rows(), explained, out));
        }
        return Json.text(Map.of("columns", columns, "rows", asked.rows()));
    }

    private void draw(Table like, int count, Consumer<Table> receiver) {
        Design design = design(like);
        design.draw(design.from(prior, data, posterior), count, seed, drawn -> {
            if (drawn.rows() != like.rows()) {
                throw new InputException("the model '" + choice.name() + "' predicts other rows than those of its data."
                        + " Keep the run in a folder, and use the command 'epabc simulate --from FOLDER'.");
            }
            receiver.accept(drawn);
        });
    }

    private Design design(Table like) {
        return new Design(choice.name(), model, like, like.rows());
    }

    /** A model does not say which columns it draws, but that shows in which of them it changes. */
    private List<String> drawnColumns() {
        Set<String> all = new LinkedHashSet<>();
        Set<String> changed = new LinkedHashSet<>();
        draw(data, TRIALS, drawn -> {
            all.addAll(drawn.columns());
            drawn.columns().stream()
                    .filter(name -> !changed.contains(name) && differs(drawn, name))
                    .forEach(changed::add);
        });
        if (changed.isEmpty()) {
            throw new InputException("the model only ever repeats the data, so there is nothing to predict.");
        }
        all.retainAll(changed);
        return new ArrayList<>(all);
    }

    private boolean differs(Table drawn, String name) {
        int before = data.find(name);
        int after = drawn.column(name);
        return before < 0
                || IntStream.range(0, data.rows())
                        .anyMatch(row -> !data.text(row, before).equals(drawn.text(row, after))
                                && Double.compare(data.number(row, before), drawn.number(row, after)) != 0);
    }

    private NewRows newRows(Table given, List<String> columns) {
        if (model.plugsInEstimates()) {
            throw new InputException("the model '" + choice.name() + "' takes estimates from its data, so it predicts"
                    + " only the rows that it was fitted to. Leave out the new rows.");
        }
        // A simulator would take a misspelt label for just another one.
        Object covariates = choice.options().getOrDefault("covariates", List.of());
        for (Object name : covariates instanceof List<?> names ? names : List.of(covariates)) {
            if (Levels.areText(data, name.toString())) {
                int[] unused = Levels.of(data, name.toString()).in(given);
            }
        }
        return new NewRows(
                given,
                data,
                columns.stream().filter(name -> data.find(name) >= 0).toList(),
                prior.group());
    }

    /** The rows that have a factor, or all if the factors do not tell their rows. */
    private BitSet explained(Table template, int size, @Nullable NewRows rows) {
        List<Structure.Site> sites = Structure.of(design(template).prior(prior, data), template)
                .sites(model, new Transcript(Streams.open(0)));
        boolean rowWise = sites.stream().allMatch(site -> site.row() >= 0);
        BitSet explained = new BitSet();
        explained.set(0, size, !rowWise);
        sites.stream().filter(site -> rowWise && !site.isEmpty()).forEach(site -> explained.set(site.row()));
        if (rows != null) {
            boolean wholeSeries = sites.stream()
                    .anyMatch(site -> site.factor() instanceof Factor.Simulated chunk
                            && chunk.simulator() instanceof Simulator.InSeries);
            rows.requireDrawn(rowWise ? explained : null, wholeSeries);
        }
        return explained;
    }

    private static void write(Table table, List<String> columns, int size, BitSet shown, OutputStream out) {
        ByteBuffer bytes =
                ByteBuffer.allocate(Double.BYTES * size * columns.size()).order(ByteOrder.LITTLE_ENDIAN);
        for (String name : columns) {
            int column = table.find(name);
            for (int row = 0; row < size; row++) {
                bytes.putDouble(column >= 0 && shown.get(row) ? table.number(row, column) : Double.NaN);
            }
        }
        try {
            out.write(bytes.array());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
