package org.epabc.internal.cli.example;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.epabc.api.Model;
import org.epabc.api.Parameter;
import org.epabc.api.Range;
import org.epabc.api.Table;
import org.epabc.internal.prior.Effects;
import org.epabc.internal.prior.JointPrior;
import org.epabc.internal.prior.Population;
import org.epabc.internal.prior.PriorSpec;
import org.epabc.internal.prior.Priors;
import org.epabc.internal.random.Streams;
import org.epabc.internal.structure.Parts;
import org.epabc.internal.structure.Rows;
import org.epabc.internal.structure.Structure;
import org.jspecify.annotations.Nullable;

/**
 * What data sets are to be drawn from and to look like.
 *
 * @param like the table to imitate, or null for one of {@code size} rows
 */
record Design(String name, Model model, @Nullable Table like, int size) {
    /** How many cells the data sets that are drawn together may have. */
    private static final int BATCH = 1 << 21;

    /** Draws data sets, in their order. */
    @FunctionalInterface
    interface Source {
        /** One for each stream, from the data set {@code first} on. */
        List<Table> draw(int first, List<RandomGenerator> streams);
    }

    /** The free parameters and the groups' own values behind one data set. */
    private record Values(double[] shared, double[] own) {}

    @FunctionalInterface
    private interface Chooser {
        Values choose(int dataset, RandomGenerator random);
    }

    /** Hands over the data sets that follow from a seed, in their order. */
    void draw(Source source, int count, long seed, Consumer<Table> receiver) {
        long key = Streams.key(seed, "simulate");
        int step = like == null
                ? 1
                : Math.max(1, BATCH / (like.rows() * like.columns().size()));
        for (int first = 0; first < count; first += step) {
            List<RandomGenerator> streams = IntStream.range(first, Math.min(count, first + step))
                    .<RandomGenerator>mapToObj(k -> Streams.open(k == 0 ? key : Streams.key(key, k)))
                    .toList();
            source.draw(first, streams).forEach(receiver);
        }
    }

    /** At one value of each of the model's parameters. */
    Source at(List<String> arguments) {
        List<Parameter> parameters = model.parameters();
        GivenValues given = new GivenValues(
                arguments, parameters.stream().map(Parameter::name).toList(), List.of());
        double[] theta = parameters.stream()
                .mapToDouble(parameter -> given.of(parameter.name(), parameter.range()))
                .toArray();
        return (first, streams) -> Optional.ofNullable(like)
                .flatMap(table -> {
                    double[][] byRow = Collections.nCopies(table.rows(), theta).toArray(double[][]::new);
                    return model.predictAll(
                            Collections.nCopies(streams.size(), byRow).toArray(double[][][]::new),
                            table,
                            streams.get(0));
                })
                .orElseGet(() -> streams.stream()
                        .map(random -> draw(theta, like, random))
                        .toList());
    }

    /** At values of a prior's free parameters. A group with no value of its own gets one from its population. */
    Source at(PriorSpec written, List<String> arguments) {
        JointPrior prior = prior(written, Objects.requireNonNull(like));
        Structure structure = Structure.of(prior, like);
        List<String> ownNames = structure.map().unknowns().ownNames();
        GivenValues given = new GivenValues(
                arguments, prior.free().stream().map(JointPrior.Free::name).toList(), ownNames);
        double[] shared = prior.free().stream()
                .mapToDouble(free -> given.of(free.name(), free.support()))
                .toArray();
        List<Effects> effects = structure.map().unknowns().ownEffects();
        return source(structure, (dataset, random) -> {
            double[] own = structure.map().unknowns().drawOwn(shared, random);
            for (int k = 0; k < own.length; k++) {
                Population population = effects.get(k).population();
                own[k] = given.has(ownNames.get(k))
                        ? given.of(
                                ownNames.get(k),
                                population == null
                                        ? Range.REAL
                                        : model.parameters()
                                                .get(population.parameter())
                                                .range())
                        : own[k];
            }
            return new Values(shared, own);
        });
    }

    /** At draws from the posterior of a run on {@code data}. A group that it did not have comes from the population. */
    Source from(PriorSpec written, Table data, PosteriorValues posterior) {
        JointPrior prior = prior(written, data);
        Structure structure = Structure.of(prior, like == null ? data : like);
        List<String> ownNames = structure.map().unknowns().ownNames();
        return source(structure, (dataset, random) -> {
            int row = posterior.row(dataset, random);
            double[] shared = prior.free().stream()
                    .mapToDouble(free -> posterior.shared(free.name(), row))
                    .toArray();
            double[] own = structure.map().unknowns().drawOwn(shared, random);
            Arrays.setAll(own, k -> posterior.own(ownNames.get(k), row).orElse(own[k]));
            return new Values(shared, own);
        });
    }

    /** Asks the model for all rows at once, and else for one part after another. */
    private Source source(Structure structure, Chooser chooser) {
        Rows rows = new Rows(structure, model);
        return new Source() {
            private @Nullable Parts parts;

            @Override
            public List<Table> draw(int first, List<RandomGenerator> streams) {
                List<Values> values = IntStream.range(0, streams.size())
                        .mapToObj(k -> chooser.choose(first + k, streams.get(k)))
                        .toList();
                Optional<List<Table>> together = like == null || parts != null
                        ? Optional.empty()
                        : rows.predict(
                                values.stream()
                                        .map(each -> rows.thetas(each.shared(), each.own()))
                                        .toArray(double[][][]::new),
                                streams.get(0));
                return together.orElseGet(() -> IntStream.range(0, streams.size())
                        .mapToObj(k -> inParts(values.get(k), streams.get(k)))
                        .toList());
            }

            private Table inParts(Values values, RandomGenerator random) {
                parts = parts == null ? new Parts(structure, model) : parts;
                return parts.simulate(
                        values.shared(),
                        values.own(),
                        (theta, part) -> Design.this.draw(theta, like == null ? null : part, random));
            }
        };
    }

    JointPrior prior(PriorSpec written, Table data) {
        return Priors.parse(written.withoutConstraints(), model.parameters(), Range.REAL, data);
    }

    private Table draw(double[] theta, @Nullable Table template, RandomGenerator random) {
        return model.predict(theta, template == null ? size : template.rows(), template, random)
                .orElseThrow(() -> DataSets.cannotDraw(name));
    }
}
