package org.epabc.bench.harness;

import java.util.random.RandomGenerator;
import org.epabc.api.Model;
import org.epabc.api.Warning;
import org.epabc.internal.random.Streams;

/** For a model whose factors are timed outside any run. */
public final class SilentContext implements Model.Context {
    @Override
    public RandomGenerator random() {
        return Streams.open(1);
    }

    @Override
    public void warn(Warning warning) {}

    @Override
    public void note(String key, Object value) {}
}
