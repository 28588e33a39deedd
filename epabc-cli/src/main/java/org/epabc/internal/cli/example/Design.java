package org.epabc.internal.cli.example;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.random.RandomGenerator;
import org.epabc.api.Model;
import org.epabc.api.Parameter;
import org.epabc.api.Range;
import org.epabc.api.Table;
import org.epabc.internal.prior.Effects;
import org.epabc.internal.prior.JointPrior;
import org.epabc.internal.prior.Population;
import org.epabc.internal.prior.PriorSpec;
import org.epabc.internal.prior.Priors;
import org.epabc.internal.structure.Parts;
import org.epabc.internal.structure.Structure;
import org.jspecify.annotations.Nullable;

/**
 * What data sets are to be drawn from and to look like.
 *
 * @param like the table to imitate, or null for one of {@code size} rows
 */
record Design(String name, Model model, @Nullable Table like, int size) {
    /** Draws the data sets, in their order. */
    @FunctionalInterface
    interface Source {
        Table draw(int dataset, RandomGenerator random);
    }

    /** At one value of each of the model's parameters. */
    Source at(List<String> arguments) {
        List<Parameter> parameters = model.parameters();
        GivenValues given = new GivenValues(
                arguments, parameters.stream().map(Parameter::name).toList(), List.of());
        double[] theta = parameters.stream()
                .mapToDouble(parameter -> given.of(parameter.name(), parameter.range()))
                .toArray();
        return (dataset, random) -> draw(theta, like, random);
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
        Parts parts = new Parts(structure, model);
        List<Effects> effects = structure.map().unknowns().ownEffects();
        return (dataset, random) -> {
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
            return parts.simulate(shared, own, (theta, part) -> draw(theta, part, random));
        };
    }

    /** At draws from the posterior of a run on {@code data}. A group that it did not have comes from the population. */
    Source from(PriorSpec written, Table data, PosteriorValues posterior) {
        JointPrior prior = prior(written, data);
        Structure structure = Structure.of(prior, like == null ? data : like);
        Parts parts = new Parts(structure, model);
        List<String> ownNames = structure.map().unknowns().ownNames();
        return (dataset, random) -> {
            int row = posterior.row(dataset, random);
            double[] shared = prior.free().stream()
                    .mapToDouble(free -> posterior.shared(free.name(), row))
                    .toArray();
            double[] own = structure.map().unknowns().drawOwn(shared, random);
            Arrays.setAll(own, k -> posterior.own(ownNames.get(k), row).orElse(own[k]));
            return parts.simulate(shared, own, (theta, part) -> draw(theta, like == null ? null : part, random));
        };
    }

    private JointPrior prior(PriorSpec written, Table data) {
        return Priors.parse(written.withoutConstraints(), model.parameters(), Range.REAL, data);
    }

    private Table draw(double[] theta, @Nullable Table template, RandomGenerator random) {
        return model.predict(theta, template == null ? size : template.rows(), template, random)
                .orElseThrow(() -> DataSets.cannotDraw(name));
    }
}
