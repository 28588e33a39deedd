package org.epabc.emulator.internal.linear;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** Writes a trained law, and reads its arrays back. */
public final class Bytes {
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
        double[] values = new double[in.getInt()];
        Arrays.setAll(values, j -> in.getDouble());
        return values;
    }

    public void floats(float[] values) {
        ByteBuffer buffer = ByteBuffer.allocate(values.length * Float.BYTES);
        buffer.asFloatBuffer().put(values);
        out.writeBytes(buffer.array());
    }

    public byte[] toArray() {
        return out.toByteArray();
    }
}
