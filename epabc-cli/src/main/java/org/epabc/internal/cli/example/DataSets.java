package org.epabc.internal.cli.example;

import java.util.Optional;
import org.epabc.api.InputException;
import org.epabc.api.Model;
import org.epabc.api.Table;
import org.epabc.internal.random.Streams;
import org.jspecify.annotations.Nullable;

/** Whole data sets, drawn from a model. */
final class DataSets {
    static final int DEFAULT_SIZE = 100;

    private DataSets() {}

    /** The data set that follows from the seed, or nothing if the model cannot draw one. */
    static Optional<Table> draw(Model model, double[] theta, int size, @Nullable Table like, long seed) {
        return model.simulate(theta, size, like, Streams.open(Streams.key(seed, "simulate")));
    }

    static InputException cannotDraw(String model) {
        return new InputException("the model '" + model + "' cannot simulate a whole data set, though it can be fitted"
                + " to yours. Its author can add that by implementing Model.simulate.");
    }
}
