package org.epabc.internal.remote;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.epabc.api.Table;
import org.jspecify.annotations.Nullable;

/**
 * What travels between the driver and its workers. Both run the very same jars and nothing is stored, so Java's own
 * serialisation will do.
 */
final class Wire {
    private Wire() {}

    /** A data set with its seed, and the digest that the worker's factors must have. */
    record Job(Cells data, long seed, boolean censored, String digest) implements Serializable {}

    /** Tasks of one job, with their places in the driver's list. */
    record Parcel(long job, int[] places, byte[][] tasks) implements Serializable {}

    /**
     * The results of a parcel's first tasks. The others were not run, for lack of time or because the next one failed.
     *
     * @param notes the texts that the worker's model noted, such as its kernel
     */
    record Reply(
            int[] places, List<byte[]> results, @Nullable Failure failure, long nanos, Map<String, String> notes)
            implements Serializable {}

    record Cells(
            String source, List<String> columns, List<List<String>> rows, int[] lines, Map<String, List<String>> levels)
            implements Serializable {
        static Cells of(Table table) {
            List<List<String>> rows = IntStream.range(0, table.rows())
                    .mapToObj(row -> IntStream.range(0, table.columns().size())
                            .mapToObj(column -> table.text(row, column))
                            .toList())
                    .toList();
            int[] lines = IntStream.range(0, table.rows()).map(table::line).toArray();
            return new Cells(table.source(), table.columns(), rows, lines, table.levels());
        }

        Table table() {
            return Table.ofText(source, columns, rows, lines).withLevels(levels);
        }
    }

    static byte[] encode(Serializable value) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(value);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    static <T> T decode(Class<T> type, byte[] bytes) {
        try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes))) {
            return type.cast(in.readObject());
        } catch (IOException | ClassNotFoundException e) {
            throw new IllegalStateException("a " + type.getSimpleName() + " was damaged on its way", e);
        }
    }
}
