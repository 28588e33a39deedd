package org.epabc.internal.parallel;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Shares out the engine's own arithmetic. An executor that is one does so in place of the engine's threads. */
public interface Mapper {
    /** Computes on the caller's thread. */
    Mapper SERIAL = new Mapper() {
        @Override
        public <T> List<T> map(int count, IntFunction<T> function) {
            return IntStream.range(0, count).mapToObj(function).toList();
        }
    };

    /** The values of a function for {@code 0 .. count - 1}, which may be computed on several threads at once. */
    <T> List<T> map(int count, IntFunction<T> function);

    /** As {@link #map}, for values so cheap that each thread should take a piece of this many at a time. */
    default <T> List<T> inPieces(int count, int piece, IntFunction<T> function) {
        IntFunction<List<T>> some = k -> {
            List<T> values = new ArrayList<>();
            for (int m = k * piece; m < Math.min(count, (k + 1) * piece); m++) {
                values.add(function.apply(m));
            }
            return values;
        };
        if (count <= piece) {
            return some.apply(0);
        }
        List<T> all = new ArrayList<>(count);
        map((count + piece - 1) / piece, some).forEach(all::addAll);
        return all;
    }
}
