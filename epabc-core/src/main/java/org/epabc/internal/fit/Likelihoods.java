package org.epabc.internal.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.epabc.api.InputException;
import org.epabc.api.Parameter;
import org.epabc.internal.learning.Ensemble;
import org.epabc.internal.learning.Quality;
import org.epabc.internal.learning.Region;
import org.epabc.internal.learning.TrainedLikelihood;
import org.epabc.internal.learning.coding.Draws;
import org.epabc.internal.learning.fresh.FreshDraws;
import org.epabc.internal.learning.fresh.FreshTest;
import org.epabc.internal.likelihood.learned.SharedLaw;
import org.epabc.internal.random.Streams;
import org.epabc.internal.reuse.ColumnsModel;
import org.epabc.internal.reuse.Schemas;
import org.epabc.internal.reuse.TableModel;
import org.epabc.internal.run.Components;
import org.epabc.internal.run.Settings;
import org.epabc.internal.tasks.TaskRunner;

/** Likelihoods of runs that have no simulator. */
final class Likelihoods {
    /** A table of this many simulations is given the next capacity, and so on by factors of ten. */
    private static final double MANY = 3e5;

    private Likelihoods() {}

    static boolean canSimulate(Components components) {
        return components.reuse().namesModel() && !(components.model() instanceof ColumnsModel);
    }

    /** Trains on all simulations of a table. No fresh draws can test that, so its error is what shows in the members. */
    static TrainedLikelihood ofTable(TaskRunner runner, Settings settings, List<SharedLaw> laws) {
        Components components = runner.worker().components();
        TableModel.Simulated table = ((TableModel) components.model()).simulated();
        // The members take the rows in turn, which in a sorted table could give each other values.
        List<Draws> draws = new ArrayList<>(table.draws());
        Collections.shuffle(draws, new Random(0));
        List<Trainer.Sample> samples = List.of(new Trainer.Sample(table.width(), table.conditions(), draws));
        int capacity = 1 + (int) Math.max(0, 1 + Math.floor(Math.log10(draws.size() / MANY)));
        runner.budget().announce("training", 0, 0, Double.NaN);
        if (draws.stream()
                .allMatch(some -> Arrays.equals(some.theta(), draws.get(0).theta()))) {
            throw new InputException(
                    "model.simulations: every row has the same parameter values. Draw them from the prior, or from a wider law.");
        }
        Ensemble ensemble = new Trainer(
                        runner,
                        components.model().parameters().stream()
                                .map(Parameter::range)
                                .toList())
                .train(samples, Ensemble.MEMBERS, capacity, false, Streams.key(settings.seed(), "table"));
        Region region = Trainer.region(samples, ensemble)
                .orElseThrow(
                        () -> new InputException(
                                "model.simulations: one parameter follows from the others in every row, so their effects cannot be told apart. Draw each by itself."));
        int[] none = new int[draws.size()];
        double overlap = FreshTest.of(
                        ensemble,
                        new FreshDraws(FreshDraws.cut(0, table.width(), table.conditions(), draws, none, none)),
                        runner.inTime())
                .overlap();
        return new TrainedLikelihood(
                Schemas.of(runner.worker(), settings, laws),
                region,
                new Quality(draws.size(), 0, Double.NaN, 1, 0, overlap),
                ensemble);
    }
}
