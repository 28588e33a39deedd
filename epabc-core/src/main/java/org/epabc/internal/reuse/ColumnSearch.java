package org.epabc.internal.reuse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.epabc.api.InputException;
import org.epabc.api.Levels;
import org.epabc.api.Table;
import org.epabc.internal.learning.Schema;
import org.epabc.internal.likelihood.learned.SharedLaw;
import org.epabc.internal.numerics.Vectors;
import org.epabc.internal.sites.Sites;

/** Finds whether a model's chunks and conditions are plain columns of its table, by comparing them in every row. */
final class ColumnSearch {
    private static final int MOST_LAGS = 32;
    private static final int MOST_LABELS = 100;

    private final Table data;
    private final int[] rows;

    private ColumnSearch(Table data, int[] rows) {
        this.data = data;
        this.rows = rows;
    }

    static Optional<Schema.Columns> of(Sites sites, List<SharedLaw> laws, Table data) {
        SharedLaw law = laws.get(0);
        int[] chunks = Arrays.stream(law.chunks())
                .filter(chunk -> !sites.hasFailed(chunk))
                .toArray();
        int[] rows = Arrays.stream(chunks).map(sites::row).toArray();
        if (laws.size() > 1
                || sites.simulated() < sites.size()
                || sites.isComposite()
                || Arrays.stream(rows).anyMatch(row -> row < 0)) {
            return Optional.empty();
        }
        ColumnSearch search = new ColumnSearch(data, rows);
        double[][] observed = Arrays.stream(chunks).mapToObj(law::observed).toArray(double[][]::new);
        double[][] features = Arrays.stream(chunks).mapToObj(law::features).toArray(double[][]::new);
        boolean onlyNames = features[0].length == 0
                && law.conditions().stream()
                                .map(each -> Vectors.key(each.identity()))
                                .distinct()
                                .count()
                        > 1;
        return search.each(observed, 0)
                .filter(found -> !onlyNames
                        && found.stream().allMatch(feature -> feature.labels().isEmpty()))
                .flatMap(found -> search.each(features, law.isSeries() ? 0 : MOST_LAGS)
                        .map(given -> new Schema.Columns(
                                found.stream().map(Schema.Feature::column).toList(), given)));
    }

    /** A different feature for each component of the chunks' values. */
    private Optional<List<Schema.Feature>> each(double[][] values, int lags) {
        List<Schema.Feature> found = new ArrayList<>();
        Map<Schema.Feature, double[]> candidates = values[0].length == 0 ? Map.of() : candidates();
        for (int j = 0; j < values[0].length; j++) {
            int component = j;
            IntStream.rangeClosed(0, lags)
                    .boxed()
                    .flatMap(lag -> candidates.entrySet().stream()
                            .filter(entry -> IntStream.range(0, rows.length)
                                    .allMatch(k -> rows[k] >= lag
                                            && isSame(values[k][component], entry.getValue()[rows[k] - lag])))
                            .map(entry -> new Schema.Feature(
                                    entry.getKey().column(), lag, entry.getKey().labels())))
                    .filter(feature -> !found.contains(feature))
                    .findFirst()
                    .ifPresent(found::add);
            if (found.size() <= j) {
                return Optional.empty();
            }
        }
        return Optional.of(found);
    }

    private Map<Schema.Feature, double[]> candidates() {
        Map<Schema.Feature, double[]> candidates = new LinkedHashMap<>();
        for (String column : data.columns()) {
            try {
                List<String> labels = Levels.areText(data, column)
                        ? Levels.of(data, column).names().stream()
                                .limit(MOST_LABELS)
                                .toList()
                        : List.of();
                List<Schema.Feature> own = labels.isEmpty()
                        ? List.of(new Schema.Feature(column, 0, labels))
                        : labels.stream()
                                .map(label -> Schema.Feature.ofLabel(column, label, labels))
                                .toList();
                double[][] values = ColumnsModel.values(data, own);
                IntStream.range(0, values.length).forEach(k -> candidates.put(own.get(k), values[k]));
            } catch (InputException unusable) {
                // The model has read the table, so it does not use this column.
            }
        }
        return candidates;
    }

    static boolean isSame(double a, double b) {
        return a == b || (Double.isNaN(a) && Double.isNaN(b));
    }
}
