package org.epabc.internal.law;

import java.util.List;

/** One call of a model's simulator: {@code count} draws for each input, from the stream of {@code key}. */
record Request(long key, int count, List<Input> inputs) {
    /** @param theta the model's parameters, in natural units */
    record Input(int site, double[] theta) {}

    static Request of(long key, int count, Input... inputs) {
        return new Request(key, count, List.of(inputs));
    }

    int draws() {
        return count * inputs.size();
    }
}
