package org.epabc.internal.tasks;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.Arrays;

/** The bytes of a task or a result. Counts take as few bytes as they need, because most of a result is small counts. */
public final class Packet {
    private static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    private Packet() {}

    private static DoubleBuffer doubles(byte[] bytes, int from, int count) {
        return ByteBuffer.wrap(bytes, from, count * Double.BYTES)
                .order(ByteOrder.LITTLE_ENDIAN)
                .asDoubleBuffer();
    }

    public static final class Writer {
        private byte[] bytes = new byte[256];
        private int size;

        /** Makes room at once for so many more bytes, which spares a large task its copies. */
        public Writer expect(long more) {
            reserve(Math.toIntExact(more));
            return this;
        }

        public Writer count(int value) {
            reserve(5);
            int rest = value;
            for (; (rest & ~0x7f) != 0; rest >>>= 7) {
                bytes[size++] = (byte) (rest | 0x80);
            }
            bytes[size++] = (byte) rest;
            return this;
        }

        public Writer key(long value) {
            reserve(Long.BYTES);
            LONGS.set(bytes, size, value);
            size += Long.BYTES;
            return this;
        }

        public Writer number(double value) {
            return key(Double.doubleToLongBits(value));
        }

        public Writer numbers(double[] values) {
            count(values.length).reserve(values.length * Double.BYTES);
            doubles(bytes, size, values.length).put(values);
            size += values.length * Double.BYTES;
            return this;
        }

        public Writer counts(int[] values) {
            count(values.length);
            for (int value : values) {
                count(value);
            }
            return this;
        }

        /** Writes the points {@code from .. to - 1}, each moved by {@code origin}. */
        public Writer points(double[][] points, int[] chosen, double[] origin) {
            count(chosen.length).count(origin.length);
            reserve(chosen.length * origin.length * Long.BYTES);
            for (int m : chosen) {
                for (int j = 0; j < origin.length; j++) {
                    number(origin[j] + points[m][j]);
                }
            }
            return this;
        }

        public Writer bytes(byte[] values) {
            count(values.length).reserve(values.length);
            System.arraycopy(values, 0, bytes, size, values.length);
            size += values.length;
            return this;
        }

        public byte[] toBytes() {
            return Arrays.copyOf(bytes, size);
        }

        private void reserve(int more) {
            if (size + more > bytes.length) {
                bytes = Arrays.copyOf(bytes, Math.max(2 * bytes.length, size + more));
            }
        }
    }

    public static final class Reader {
        private final byte[] bytes;
        private int position;

        public Reader(byte[] bytes) {
            this.bytes = bytes;
        }

        public int count() {
            int value = 0;
            for (int shift = 0; ; shift += 7) {
                byte next = bytes[position++];
                value |= (next & 0x7f) << shift;
                if (next >= 0) {
                    return value;
                }
            }
        }

        public long key() {
            long value = (long) LONGS.get(bytes, position);
            position += Long.BYTES;
            return value;
        }

        public double number() {
            return Double.longBitsToDouble(key());
        }

        public double[] numbers() {
            return numbers(count());
        }

        public byte[] bytes() {
            int length = count();
            position += length;
            return Arrays.copyOfRange(bytes, position - length, position);
        }

        public int[] counts() {
            int[] values = new int[count()];
            Arrays.setAll(values, k -> count());
            return values;
        }

        public double[][] points() {
            double[][] points = new double[count()][];
            int dimension = count();
            Arrays.setAll(points, m -> numbers(dimension));
            return points;
        }

        private double[] numbers(int length) {
            double[] values = new double[length];
            doubles(bytes, position, length).get(values);
            position += length * Double.BYTES;
            return values;
        }
    }
}
