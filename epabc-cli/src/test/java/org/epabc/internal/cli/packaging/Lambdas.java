package org.epabc.internal.cli.packaging;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntToLongFunction;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;

/** One lambda of each shape, and what it gives. */
public final class Lambdas implements Supplier<List<Object>> {
    private final List<Object> results = new ArrayList<>();

    private record Box(long value) {}

    private interface Scaled {
        default DoubleSupplier by(double factor, long offset) {
            return () -> factor * size() + offset;
        }

        int size();
    }

    public static Supplier<String> constant() {
        return () -> "constant";
    }

    @Override
    public List<Object> get() {
        Consumer<Object> add = results::add;
        IntFunction<Box> box = Box::new;
        ToDoubleFunction<Integer> widen = Math::sqrt;
        IntToLongFunction absolute = Math::abs;
        ToIntFunction<Character> code = Integer::signum;
        Function<List<Object>, Integer> size = List::size;
        Scaled three = () -> twice(1) + 1;
        add.accept(box.apply(7).value());
        add.accept(widen.applyAsDouble(9));
        add.accept(absolute.applyAsLong(-4));
        add.accept(code.applyAsInt('a'));
        add.accept(size.apply(results));
        add.accept(three.by(0.5, 2).getAsDouble());
        add.accept(Stream.of(1, 2).map(this::twice).toList());
        add.accept(Stream.of(constant(), constant()).distinct().count());
        return results;
    }

    private int twice(int value) {
        return 2 * value;
    }
}
