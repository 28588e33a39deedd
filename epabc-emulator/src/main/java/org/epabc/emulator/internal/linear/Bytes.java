package org.epabc.emulator.internal.linear;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import org.epabc.api.Emulator;

/** Writes a trained law, and reads its arrays back. */
public final class Bytes {
    private static final List<Emulator.Kind> KINDS =
            List.of(Emulator.Kind.CONTINUOUS, Emulator.Kind.WHOLE, Emulator.Kind.CATEGORY);

    private final ByteArrayOutputStream out = new ByteArrayOutputStream();

    public void integer(int value) {
        out.writeBytes(ByteBuffer.allocate(Integer.BYTES).putInt(value).array());
    }

    public void doubles(double... values) {
        integer(values.length);
        ByteBuffer buffer = ByteBuffer.allocate(values.length * Double.BYTES);
        buffer.asDoubleBuffer().put(values);
        out.writeBytes(buffer.array());
    }

    public static double[] doubles(ByteBuffer in) {
        double[] values = new double[count(in, Double.BYTES)];
        Arrays.setAll(values, j -> in.getDouble());
        return values;
    }

    public void floats(float[] values) {
        ByteBuffer buffer = ByteBuffer.allocate(values.length * Float.BYTES);
        buffer.asFloatBuffer().put(values);
        out.writeBytes(buffer.array());
    }

    public static void floats(ByteBuffer in, float[] into) {
        for (int k = 0; k < into.length; k++) {
            into[k] = in.getFloat();
        }
    }

    public byte[] toArray() {
        return out.toByteArray();
    }

    public void kind(Emulator.Kind kind) {
        integer(KINDS.indexOf(kind));
    }

    public static Emulator.Kind kind(ByteBuffer in) {
        return KINDS.get(in.getInt());
    }

    /** Reads a number of items that each take at least so many of the bytes that are left. */
    public static int count(ByteBuffer in, int each) {
        int count = in.getInt();
        require(count >= 0 && count <= in.remaining() / each);
        return count;
    }

    /** The bytes may come from a file. */
    public static void require(boolean sound) {
        if (!sound) {
            throw new IllegalArgumentException("these bytes are no law of this emulator");
        }
    }
}
