package org.epabc.internal.sites;

import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.random.RandomGenerator;
import org.epabc.api.InputException;
import org.epabc.api.Model;
import org.epabc.api.SimulatorException;
import org.epabc.api.Table;
import org.epabc.internal.prior.JointPrior;
import org.epabc.internal.random.Streams;
import org.epabc.internal.run.Components;
import org.epabc.internal.structure.Parts;
import org.epabc.internal.structure.Structure;

/** Whole data sets from a model's joint law. */
public final class DataSets {
    private DataSets() {}

    /**
     * Tries the model at the prior's median.
     *
     * @throws InputException with the message {@code refusal}, if the model does not simulate whole data sets at all
     */
    public static void require(Components components, Table like, String refusal) {
        JointPrior prior = components.prior();
        double[] median =
                prior.free().stream().mapToDouble(free -> free.quantile(0.5)).toArray();
        Optional<Table> trial;
        try {
            trial = components.model().simulate(prior.toNatural(median), like.rows(), like, Streams.open(0));
        } catch (RuntimeException atTheseValues) {
            // The model does simulate. If it fails at the values that matter, that is reported then.
            return;
        }
        if (trial.isEmpty()) {
            throw new InputException(refusal);
        }
    }

    /**
     * A data set with the size, covariates, groups and gaps of the table of a structure.
     *
     * @param shared the free parameters, in natural units
     * @param own the groups' own values, in natural units and in the order of {@link Unknowns#ownNames}
     * @throws InputException if the model refuses these values
     * @throws SimulatorException if it fails
     */
    public static Table simulate(
            Model model, Structure structure, double[] shared, double[] own, RandomGenerator random) {
        return new Parts(structure, model).simulate(shared, own, (theta, like) -> simulate(model, theta, like, random));
    }

    private static Table simulate(Model model, double[] theta, Table like, RandomGenerator random) {
        try {
            return model.simulate(theta.clone(), like.rows(), like, random)
                    .orElseThrow(() -> new InputException("The model simulated no data set."));
        } catch (InputException | SimulatorException | CancellationException e) {
            throw e;
        } catch (RuntimeException e) {
            throw new SimulatorException(
                    "The model failed to simulate a data set at " + Arrays.toString(theta) + ": " + e, theta, e);
        }
    }
}
