package org.epabc.internal.learning;

import com.google.common.io.ByteArrayDataOutput;
import com.google.common.io.ByteStreams;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.epabc.api.Range;

/** The numbers, texts and lists of a trained likelihood's file. A list is its length and then its items. */
final class Fields {
    private Fields() {}

    static final class Writer {
        private final ByteArrayDataOutput out = ByteStreams.newDataOutput();

        Writer count(int value) {
            out.writeInt(value);
            return this;
        }

        Writer flag(boolean value) {
            return count(value ? 1 : 0);
        }

        Writer number(double value) {
            out.writeDouble(value);
            return this;
        }

        Writer bytes(byte[] values) {
            count(values.length).out.write(values);
            return this;
        }

        Writer text(String value) {
            return bytes(value.getBytes(StandardCharsets.UTF_8));
        }

        Writer counts(int[] values) {
            count(values.length);
            Arrays.stream(values).forEach(this::count);
            return this;
        }

        Writer numbers(double[] values) {
            count(values.length);
            Arrays.stream(values).forEach(this::number);
            return this;
        }

        Writer rows(double[][] rows) {
            return list(Arrays.asList(rows), this::numbers);
        }

        Writer range(Range range) {
            return number(range.low())
                    .flag(range.includesLow())
                    .number(range.high())
                    .flag(range.includesHigh());
        }

        <T> Writer list(Collection<T> items, Consumer<T> each) {
            count(items.size());
            items.forEach(each);
            return this;
        }

        byte[] toBytes() {
            return out.toByteArray();
        }
    }

    /** It throws a {@link RuntimeException} where the bytes make no sense, and never takes much more memory than they do. */
    record Reader(ByteBuffer in) {
        int count() {
            return in.getInt();
        }

        boolean flag() {
            return count() != 0;
        }

        double number() {
            return in.getDouble();
        }

        byte[] bytes() {
            byte[] values = new byte[length(1)];
            in.get(values);
            return values;
        }

        String text() {
            return new String(bytes(), StandardCharsets.UTF_8);
        }

        int[] counts() {
            return IntStream.generate(this::count).limit(length(Integer.BYTES)).toArray();
        }

        double[] numbers() {
            double[] values = new double[length(Double.BYTES)];
            Arrays.setAll(values, k -> number());
            return values;
        }

        double[][] rows() {
            return list(this::numbers).toArray(double[][]::new);
        }

        Range range() {
            return new Range(number(), flag(), number(), flag());
        }

        <T> List<T> list(Supplier<T> each) {
            List<T> items = new ArrayList<>();
            for (int left = length(Integer.BYTES); left > 0; left--) {
                items.add(each.get());
            }
            return items;
        }

        private int length(int bytesEach) {
            return Objects.checkIndex(count(), in.remaining() / bytesEach + 1);
        }
    }
}
