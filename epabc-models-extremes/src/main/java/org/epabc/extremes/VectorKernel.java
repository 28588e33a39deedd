package org.epabc.extremes;

import static jdk.incubator.vector.VectorOperators.*;
import static org.epabc.extremes.Polynomials.*;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/**
 * The kernel on the Vector API, line for line as {@link ScalarKernel}. It is loaded by name, so that nothing else needs
 * the incubator module. Each loop is a small method of its own: a vector that crosses a call which the compiler does
 * not inline is allocated.
 */
final class VectorKernel implements Kernel {
    private static final VectorShape SHAPE = VectorShape.forBitSize(
            KernelChoice.bits(VectorShape.preferredShape().vectorBitSize()));
    private static final VectorSpecies<Float> FLOATS = VectorSpecies.of(float.class, SHAPE);
    private static final VectorSpecies<Integer> INTS = VectorSpecies.of(int.class, SHAPE);
    private static final VectorSpecies<Double> DOUBLES = VectorSpecies.of(double.class, SHAPE);
    private static final int LANES = FLOATS.length();
    private static final int DOUBLE_LANES = DOUBLES.length();

    @Override
    public String name() {
        return "vector (" + LANES * Float.SIZE + " bits)";
    }

    @Override
    public int lanes() {
        return LANES;
    }

    @Override
    public void randomBits(int[] state, int[] bits, int count) {
        for (int stream = 0; stream < BATCH; stream += LANES) {
            randomBits(state, stream, bits, count);
        }
    }

    private static void randomBits(int[] state, int stream, int[] bits, int count) {
        IntVector s0 = IntVector.fromArray(INTS, state, stream);
        IntVector s1 = IntVector.fromArray(INTS, state, BATCH + stream);
        IntVector s2 = IntVector.fromArray(INTS, state, 2 * BATCH + stream);
        IntVector s3 = IntVector.fromArray(INTS, state, 3 * BATCH + stream);
        for (int i = 0; i < count; i += BATCH) {
            s0.add(s3).intoArray(bits, i + stream);
            IntVector t = s1.lanewise(LSHL, 9);
            s2 = s2.lanewise(XOR, s0);
            s3 = s3.lanewise(XOR, s1);
            s1 = s1.lanewise(XOR, s2);
            s0 = s0.lanewise(XOR, s3);
            s2 = s2.lanewise(XOR, t);
            s3 = s3.lanewise(LSHL, 11).or(s3.lanewise(LSHR, 21));
        }
        s0.intoArray(state, stream);
        s1.intoArray(state, BATCH + stream);
        s2.intoArray(state, 2 * BATCH + stream);
        s3.intoArray(state, 3 * BATCH + stream);
    }

    @Override
    public void normals(int[] bits, float[] normals, int pairs) {
        radii(bits, normals, pairs);
        turn(bits, normals, pairs);
    }

    private static void radii(int[] bits, float[] radii, int pairs) {
        for (int i = 0; i < pairs; i += LANES) {
            IntVector word =
                    IntVector.fromArray(INTS, bits, i).lanewise(LSHR, 1).or(1);
            IntVector u = toFloats(word).mul(PER_INT).reinterpretAsInts().sub(ROOT_HALF);
            FloatVector exponent = toFloats(u.lanewise(ASHR, MANTISSA_BITS));
            FloatVector f = u.and(MANTISSA).add(ROOT_HALF).reinterpretAsFloats().sub(1);
            FloatVector p = madd(
                    madd(
                            madd(madd(madd(madd(f, all(LN6), all(LN5)), f, all(LN4)), f, all(LN3)), f, all(LN2)),
                            f,
                            all(LN1)),
                    f,
                    all(LN0));
            madd(p, f, exponent.mul(MINUS_TWO_LN_2)).sqrt().intoArray(radii, i);
        }
    }

    private static void turn(int[] bits, float[] normals, int pairs) {
        for (int i = 0; i < pairs; i += LANES) {
            IntVector word = IntVector.fromArray(INTS, bits, pairs + i);
            FloatVector radius = FloatVector.fromArray(FLOATS, normals, i)
                    .reinterpretAsInts()
                    .lanewise(XOR, word.and(SIGN))
                    .reinterpretAsFloats();
            FloatVector x = toFloats(word.lanewise(LSHL, 1)).mul(PER_INT);
            FloatVector s = x.mul(x);
            madd(madd(madd(madd(s, all(COS4), all(COS3)), s, all(COS2)), s, all(COS1)), s, all(COS0))
                    .mul(radius)
                    .intoArray(normals, i);
            madd(madd(madd(s, all(SIN3), all(SIN2)), s, all(SIN1)), s, all(SIN0))
                    .mul(x.mul(radius))
                    .intoArray(normals, pairs + i);
        }
    }

    @Override
    public void correlate(float[] tile, int columns, float[] normals, float[] gaussians, int offset, int stride) {
        for (int k = 0; k < BATCH; k += 4) {
            correlateFour(tile, columns, normals, k, gaussians, offset + k * stride, stride);
        }
    }

    /** Eight running sums stay in registers, so that six loads feed eight multiplications. */
    private static void correlateFour(
            float[] tile, int columns, float[] normals, int k, float[] gaussians, int at, int stride) {
        FloatVector a0 = all(0), a1 = a0, a2 = a0, a3 = a0;
        FloatVector b0 = a0, b1 = a0, b2 = a0, b3 = a0;
        for (int m = 0; m < columns; m++) {
            FloatVector a = FloatVector.fromArray(FLOATS, tile, 2 * LANES * m);
            FloatVector b = FloatVector.fromArray(FLOATS, tile, 2 * LANES * m + LANES);
            FloatVector g = all(normals[m * BATCH + k]);
            a0 = madd(a, g, a0);
            b0 = madd(b, g, b0);
            g = all(normals[m * BATCH + k + 1]);
            a1 = madd(a, g, a1);
            b1 = madd(b, g, b1);
            g = all(normals[m * BATCH + k + 2]);
            a2 = madd(a, g, a2);
            b2 = madd(b, g, b2);
            g = all(normals[m * BATCH + k + 3]);
            a3 = madd(a, g, a3);
            b3 = madd(b, g, b3);
        }
        a0.intoArray(gaussians, at);
        b0.intoArray(gaussians, at + LANES);
        a1.intoArray(gaussians, at + stride);
        b1.intoArray(gaussians, at + stride + LANES);
        a2.intoArray(gaussians, at + 2 * stride);
        b2.intoArray(gaussians, at + 2 * stride + LANES);
        a3.intoArray(gaussians, at + 3 * stride);
        b3.intoArray(gaussians, at + 3 * stride + LANES);
    }

    @Override
    public void raise(float[] field, float scale, float[] gaussians, int offset) {
        for (int j = 0; j < field.length; j += LANES) {
            // Beside a value that is not negative, the bits order as the floats do, and compare in one instruction.
            IntVector spike = FloatVector.fromArray(FLOATS, gaussians, offset + j)
                    .mul(scale)
                    .reinterpretAsInts();
            FloatVector.fromArray(FLOATS, field, j)
                    .reinterpretAsInts()
                    .max(spike)
                    .reinterpretAsFloats()
                    .intoArray(field, j);
        }
    }

    @Override
    public void shift(float[] gaussians, int offset, float amount, float[] direction) {
        for (int j = 0; j < direction.length; j += LANES) {
            FloatVector z = FloatVector.fromArray(FLOATS, gaussians, offset + j);
            madd(FloatVector.fromArray(FLOATS, direction, j), all(amount), z).intoArray(gaussians, offset + j);
        }
    }

    @Override
    public void eliminate(double[][] columns, int k, int size) {
        for (int i = k + 1; i < size; i += 4 * DOUBLE_LANES) {
            eliminateFour(columns, k, i);
        }
    }

    private static void eliminateFour(double[][] columns, int k, int i) {
        double[] target = columns[k];
        DoubleVector t0 = DoubleVector.fromArray(DOUBLES, target, i);
        DoubleVector t1 = DoubleVector.fromArray(DOUBLES, target, i + DOUBLE_LANES);
        DoubleVector t2 = DoubleVector.fromArray(DOUBLES, target, i + 2 * DOUBLE_LANES);
        DoubleVector t3 = DoubleVector.fromArray(DOUBLES, target, i + 3 * DOUBLE_LANES);
        for (int m = 0; m < k; m++) {
            double[] column = columns[m];
            DoubleVector weight = DoubleVector.broadcast(DOUBLES, column[k]);
            t0 = t0.sub(DoubleVector.fromArray(DOUBLES, column, i).mul(weight));
            t1 = t1.sub(
                    DoubleVector.fromArray(DOUBLES, column, i + DOUBLE_LANES).mul(weight));
            t2 = t2.sub(DoubleVector.fromArray(DOUBLES, column, i + 2 * DOUBLE_LANES)
                    .mul(weight));
            t3 = t3.sub(DoubleVector.fromArray(DOUBLES, column, i + 3 * DOUBLE_LANES)
                    .mul(weight));
        }
        t0.intoArray(target, i);
        t1.intoArray(target, i + DOUBLE_LANES);
        t2.intoArray(target, i + 2 * DOUBLE_LANES);
        t3.intoArray(target, i + 3 * DOUBLE_LANES);
    }

    @Override
    public void frechetCdf(float[] values, int count) {
        for (int i = 0; i < count; i += LANES) {
            FloatVector x = all(MINUS_LOG2_E).div(FloatVector.fromArray(FLOATS, values, i));
            FloatVector whole = x.add(ROUNDER);
            FloatVector f = x.sub(whole.sub(ROUNDER));
            FloatVector p = madd(
                    madd(
                            madd(madd(madd(madd(f, all(EXP6), all(EXP5)), f, all(EXP4)), f, all(EXP3)), f, all(EXP2)),
                            f,
                            all(EXP1)),
                    f,
                    all(1));
            p.reinterpretAsInts()
                    .add(whole.reinterpretAsInts().lanewise(LSHL, MANTISSA_BITS))
                    .reinterpretAsFloats()
                    .intoArray(values, i);
        }
    }

    @Override
    public void addLogDifferences(float[] uniforms, int a, float[] weights, int[] stations, float[] sums) {
        FloatVector own = FloatVector.fromArray(FLOATS, uniforms, a * LANES);
        FloatVector plain = all(0);
        FloatVector weighted = all(0);
        for (int b = 0; b < a; b++) {
            FloatVector difference = own.sub(FloatVector.fromArray(FLOATS, uniforms, b * LANES));
            IntVector bits = difference.reinterpretAsInts().and(~SIGN).max(RESOLUTION);
            FloatVector m = bits.and(MANTISSA).or(ONE).reinterpretAsFloats();
            FloatVector gap = madd(
                    madd(madd(madd(madd(m, all(GAP5), all(GAP4)), m, all(GAP3)), m, all(GAP2)), m, all(GAP1)),
                    m,
                    all(GAP0));
            FloatVector log = madd(toFloats(bits.sub(ONE)), all(PER_MANTISSA), gap);
            plain = plain.add(log);
            weighted = madd(log, all(weights[stations[b]]), weighted);
        }
        FloatVector.fromArray(FLOATS, sums, 0).add(plain).intoArray(sums, 0);
        FloatVector.fromArray(FLOATS, sums, LANES).add(weighted).intoArray(sums, LANES);
    }

    private static FloatVector all(float value) {
        return FloatVector.broadcast(FLOATS, value);
    }

    private static FloatVector toFloats(IntVector whole) {
        return (FloatVector) whole.convertShape(I2F, FLOATS, 0);
    }

    private static FloatVector madd(FloatVector a, FloatVector b, FloatVector c) {
        return FUSED ? a.fma(b, c) : a.mul(b).add(c);
    }
}
