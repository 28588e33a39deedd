package org.epabc.extremes.internal.kernel;

import static jdk.incubator.vector.VectorOperators.*;
import static org.epabc.extremes.internal.kernel.PairBlock.BLOCK;
import static org.epabc.extremes.internal.kernel.Polynomials.*;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/**
 * The kernel on the Vector API, line for line as {@link ScalarKernel}. It is loaded by name, so that nothing else needs
 * the incubator module. Each loop is a small method of its own, and no vector is passed to a method of ours: the
 * compiler stops inlining those in a large caller, and a vector that crosses a call is allocated.
 */
final class VectorKernel implements Kernel {
    private static final VectorShape SHAPE = VectorShape.forBitSize(
            KernelChoice.bits(VectorShape.preferredShape().vectorBitSize()));
    private static final VectorSpecies<Float> FLOATS = VectorSpecies.of(float.class, SHAPE);
    private static final VectorSpecies<Integer> INTS = VectorSpecies.of(int.class, SHAPE);
    private static final VectorSpecies<Double> DOUBLES = VectorSpecies.of(double.class, SHAPE);
    private static final int LANES = FLOATS.length();
    private static final int DOUBLE_LANES = DOUBLES.length();
    private static final int LONG_COLUMN = 80;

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
            IntVector u = ((FloatVector) word.convertShape(I2F, FLOATS, 0))
                    .mul(PER_INT)
                    .reinterpretAsInts()
                    .sub(ROOT_HALF);
            FloatVector exponent = (FloatVector) u.lanewise(ASHR, MANTISSA_BITS).convertShape(I2F, FLOATS, 0);
            FloatVector f = u.and(MANTISSA).add(ROOT_HALF).reinterpretAsFloats().sub(1);
            FloatVector s = f.mul(f);
            FloatVector high = s.mul(s).mul(f.mul(LN5).add(LN4).add(s.mul(LN6)));
            FloatVector p = f.mul(LN1).add(LN0).add(s.mul(f.mul(LN3).add(LN2))).add(high);
            p.mul(f).add(exponent.mul(MINUS_TWO_LN_2)).sqrt().intoArray(radii, i);
        }
    }

    private static void turn(int[] bits, float[] normals, int pairs) {
        for (int i = 0; i < pairs; i += LANES) {
            IntVector word = IntVector.fromArray(INTS, bits, pairs + i);
            FloatVector radius = FloatVector.fromArray(FLOATS, normals, i)
                    .reinterpretAsInts()
                    .lanewise(XOR, word.and(SIGN))
                    .reinterpretAsFloats();
            FloatVector x = ((FloatVector) word.lanewise(LSHL, 1).convertShape(I2F, FLOATS, 0)).mul(PER_INT);
            FloatVector s = x.mul(x);
            FloatVector t = s.mul(s);
            FloatVector cos =
                    s.mul(COS1).add(COS0).add(t.mul(s.mul(COS3).add(COS2).add(t.mul(COS4))));
            FloatVector sin = s.mul(SIN1).add(SIN0).add(t.mul(s.mul(SIN3).add(SIN2)));
            cos.mul(radius).intoArray(normals, i);
            sin.mul(x.mul(radius)).intoArray(normals, pairs + i);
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
        FloatVector a0 = FloatVector.zero(FLOATS), a1 = a0, a2 = a0, a3 = a0;
        FloatVector b0 = a0, b1 = a0, b2 = a0, b3 = a0;
        for (int m = 0; m < columns; m++) {
            FloatVector a = FloatVector.fromArray(FLOATS, tile, 2 * LANES * m);
            FloatVector b = FloatVector.fromArray(FLOATS, tile, 2 * LANES * m + LANES);
            FloatVector g = FloatVector.broadcast(FLOATS, normals[m * BATCH + k]);
            a0 = a.mul(g).add(a0);
            b0 = b.mul(g).add(b0);
            g = FloatVector.broadcast(FLOATS, normals[m * BATCH + k + 1]);
            a1 = a.mul(g).add(a1);
            b1 = b.mul(g).add(b1);
            g = FloatVector.broadcast(FLOATS, normals[m * BATCH + k + 2]);
            a2 = a.mul(g).add(a2);
            b2 = b.mul(g).add(b2);
            g = FloatVector.broadcast(FLOATS, normals[m * BATCH + k + 3]);
            a3 = a.mul(g).add(a3);
            b3 = b.mul(g).add(b3);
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
            FloatVector.fromArray(FLOATS, direction, j).mul(amount).add(z).intoArray(gaussians, offset + j);
        }
    }

    @Override
    public void eliminate(double[][] columns, int k, int size) {
        // A large factor is not in the nearest cache, and is read fastest along its columns.
        int swept = size - k > LONG_COLUMN ? k - k % 4 : 0;
        for (int m = 0; m < swept; m += 4) {
            eliminateColumns(columns, m, k, size);
        }
        for (int i = k + 1; i < size; i += 4 * DOUBLE_LANES) {
            eliminateRows(columns, swept, k, i);
        }
    }

    /** Takes four columns, from {@code m} on, out of all rows. */
    private static void eliminateColumns(double[][] columns, int m, int k, int size) {
        double[] target = columns[k];
        double[] c0 = columns[m], c1 = columns[m + 1], c2 = columns[m + 2], c3 = columns[m + 3];
        double w0 = c0[k], w1 = c1[k], w2 = c2[k], w3 = c3[k];
        for (int i = k + 1; i < size; i += DOUBLE_LANES) {
            DoubleVector.fromArray(DOUBLES, target, i)
                    .sub(DoubleVector.fromArray(DOUBLES, c0, i).mul(w0))
                    .sub(DoubleVector.fromArray(DOUBLES, c1, i).mul(w1))
                    .sub(DoubleVector.fromArray(DOUBLES, c2, i).mul(w2))
                    .sub(DoubleVector.fromArray(DOUBLES, c3, i).mul(w3))
                    .intoArray(target, i);
        }
    }

    /** Takes all columns from {@code first} on out of four vectors of rows. */
    private static void eliminateRows(double[][] columns, int first, int k, int i) {
        double[] target = columns[k];
        DoubleVector t0 = DoubleVector.fromArray(DOUBLES, target, i);
        DoubleVector t1 = DoubleVector.fromArray(DOUBLES, target, i + DOUBLE_LANES);
        DoubleVector t2 = DoubleVector.fromArray(DOUBLES, target, i + 2 * DOUBLE_LANES);
        DoubleVector t3 = DoubleVector.fromArray(DOUBLES, target, i + 3 * DOUBLE_LANES);
        for (int m = first; m < k; m++) {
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
    public void log(float[] values, int count) {
        for (int i = 0; i < count; i += LANES) {
            IntVector u =
                    FloatVector.fromArray(FLOATS, values, i).reinterpretAsInts().sub(ROOT_HALF);
            FloatVector exponent = (FloatVector) u.lanewise(ASHR, MANTISSA_BITS).convertShape(I2F, FLOATS, 0);
            FloatVector f = u.and(MANTISSA).add(ROOT_HALF).reinterpretAsFloats().sub(1);
            FloatVector s = f.mul(f);
            FloatVector high = s.mul(s).mul(f.mul(LN5).add(LN4).add(s.mul(LN6)));
            FloatVector p = f.mul(LN1).add(LN0).add(s.mul(f.mul(LN3).add(LN2))).add(high);
            p.mul(f).add(exponent.mul(MINUS_TWO_LN_2)).mul(-0.5f).intoArray(values, i);
        }
    }

    @Override
    public void exp(float[] values, int count) {
        for (int i = 0; i < count; i += LANES) {
            FloatVector x = FloatVector.fromArray(FLOATS, values, i);
            x.blend(LEAST_EXPONENT, x.lt(LEAST_EXPONENT)).mul(-MINUS_LOG2_E).intoArray(values, i);
        }
        powersOfTwo(values, count);
    }

    @Override
    public void millsRatio(float[] values, int count, float scale, float[] c) {
        FloatVector scales = FloatVector.broadcast(FLOATS, scale);
        for (int i = 0; i < count; i += LANES) {
            FloatVector u =
                    scales.div(FloatVector.fromArray(FLOATS, values, i).abs().add(scales));
            FloatVector z = u.add(u).sub(1);
            FloatVector s = z.mul(z);
            FloatVector t = s.mul(s);
            FloatVector p0 = z.mul(c[1]).add(c[0]).add(s.mul(z.mul(c[3]).add(c[2])));
            FloatVector p1 = z.mul(c[5]).add(c[4]).add(s.mul(z.mul(c[7]).add(c[6])));
            FloatVector p2 = z.mul(c[9]).add(c[8]).add(s.mul(z.mul(c[11]).add(c[10])));
            FloatVector p3 = z.mul(c[13]).add(c[12]).add(s.mul(z.mul(c[15]).add(c[14])));
            p1.mul(t).add(p0).add(p3.mul(t).add(p2).mul(t.mul(t))).mul(u).intoArray(values, i);
        }
    }

    @Override
    public void frechetCdf(float[] values, int count) {
        for (int i = 0; i < count; i += LANES) {
            FloatVector.broadcast(FLOATS, MINUS_LOG2_E)
                    .div(FloatVector.fromArray(FLOATS, values, i))
                    .intoArray(values, i);
        }
        powersOfTwo(values, count);
    }

    private static void powersOfTwo(float[] values, int count) {
        for (int i = 0; i < count; i += LANES) {
            FloatVector x = FloatVector.fromArray(FLOATS, values, i);
            FloatVector whole = x.add(ROUNDER);
            FloatVector f = x.sub(whole.sub(ROUNDER));
            FloatVector s = f.mul(f);
            FloatVector high = s.mul(s).mul(f.mul(EXP5).add(EXP4).add(s.mul(EXP6)));
            FloatVector p =
                    f.mul(EXP1).add(s.mul(f.mul(EXP3).add(EXP2))).add(high).add(1);
            p.reinterpretAsInts()
                    .add(whole.reinterpretAsInts().lanewise(LSHL, MANTISSA_BITS))
                    .reinterpretAsFloats()
                    .intoArray(values, i);
        }
    }

    @Override
    public void sumLogDifferences(float[] uniforms, PairBlock block, float[] products, float[] sums) {
        multiplyDifferences(uniforms, block.ends(), block.remainders(), block.groups(), products, sums);
        addLogs(products, block.centres(), sums);
    }

    /** The five pairs of a group are written out, because the compiler does not unroll a loop over them. */
    private static void multiplyDifferences(
            float[] u, char[] ends, float[] remainders, int groups, float[] products, float[] sums) {
        FloatVector correction = FloatVector.zero(FLOATS);
        for (int g = 0; g < groups; g++) {
            IntVector d0 = FloatVector.fromArray(FLOATS, u, ends[g])
                    .sub(FloatVector.fromArray(FLOATS, u, ends[g + BLOCK]))
                    .reinterpretAsInts()
                    .and(~SIGN)
                    .max(RESOLUTION);
            IntVector d1 = FloatVector.fromArray(FLOATS, u, ends[g + 2 * BLOCK])
                    .sub(FloatVector.fromArray(FLOATS, u, ends[g + 3 * BLOCK]))
                    .reinterpretAsInts()
                    .and(~SIGN)
                    .max(RESOLUTION);
            IntVector d2 = FloatVector.fromArray(FLOATS, u, ends[g + 4 * BLOCK])
                    .sub(FloatVector.fromArray(FLOATS, u, ends[g + 5 * BLOCK]))
                    .reinterpretAsInts()
                    .and(~SIGN)
                    .max(RESOLUTION);
            IntVector d3 = FloatVector.fromArray(FLOATS, u, ends[g + 6 * BLOCK])
                    .sub(FloatVector.fromArray(FLOATS, u, ends[g + 7 * BLOCK]))
                    .reinterpretAsInts()
                    .and(~SIGN)
                    .max(RESOLUTION);
            IntVector d4 = FloatVector.fromArray(FLOATS, u, ends[g + 8 * BLOCK])
                    .sub(FloatVector.fromArray(FLOATS, u, ends[g + 9 * BLOCK]))
                    .reinterpretAsInts()
                    .and(~SIGN)
                    .max(RESOLUTION);
            d0.reinterpretAsFloats()
                    .mul(d1.reinterpretAsFloats())
                    .mul(d2.reinterpretAsFloats().mul(d3.reinterpretAsFloats()))
                    .mul(d4.reinterpretAsFloats())
                    .intoArray(products, g * LANES);
            FloatVector c0 = ((FloatVector) d0.convertShape(I2F, FLOATS, 0)).mul(remainders[g]);
            FloatVector c1 = ((FloatVector) d1.convertShape(I2F, FLOATS, 0)).mul(remainders[g + BLOCK]);
            FloatVector c2 = ((FloatVector) d2.convertShape(I2F, FLOATS, 0)).mul(remainders[g + 2 * BLOCK]);
            FloatVector c3 = ((FloatVector) d3.convertShape(I2F, FLOATS, 0)).mul(remainders[g + 3 * BLOCK]);
            FloatVector c4 = ((FloatVector) d4.convertShape(I2F, FLOATS, 0)).mul(remainders[g + 4 * BLOCK]);
            correction = correction.add(c0.add(c1).add(c2.add(c3)).add(c4));
        }
        correction.intoArray(sums, LANES);
    }

    private static void addLogs(float[] products, float[] weights, float[] sums) {
        FloatVector plain = FloatVector.zero(FLOATS);
        FloatVector weighted = FloatVector.fromArray(FLOATS, sums, LANES);
        for (int g = 0; g < weights.length; g++) {
            IntVector bits = FloatVector.fromArray(FLOATS, products, g * LANES).reinterpretAsInts();
            FloatVector m = bits.and(MANTISSA).or(ONE).reinterpretAsFloats();
            FloatVector s = m.mul(m);
            FloatVector high = s.mul(s).mul(m.mul(GAP5).add(GAP4));
            FloatVector gap =
                    m.mul(GAP1).add(GAP0).add(s.mul(m.mul(GAP3).add(GAP2))).add(high);
            FloatVector log = ((FloatVector) bits.sub(ONE).convertShape(I2F, FLOATS, 0))
                    .mul(PER_MANTISSA)
                    .add(gap);
            plain = plain.add(log);
            weighted = weighted.add(log.mul(weights[g]));
        }
        plain.intoArray(sums, 0);
        weighted.intoArray(sums, LANES);
    }

    @Override
    public void addPairDensities(double a, double[] b, double[] rho, int count, double[] sums, double[] products) {
        DoubleVector own = DoubleVector.broadcast(DOUBLES, a);
        for (int k = 0; k < count; k += DOUBLE_LANES) {
            DoubleVector other = DoubleVector.fromArray(DOUBLES, b, k);
            DoubleVector r = DoubleVector.fromArray(DOUBLES, rho, k);
            DoubleVector cross = DoubleVector.broadcast(DOUBLES, 1.0).sub(r).mul(other.mul(2 * a));
            DoubleVector square = other.sub(own).mul(other.sub(own)).add(cross);
            DoubleVector q = square.sqrt();
            DoubleVector slopes = q.add(own.sub(r.mul(other))).mul(q.add(other.sub(r.mul(own))));
            DoubleVector ratio = q.mul(slopes).add(cross.mul(r.add(1))).div(q.mul(square));
            DoubleVector.fromArray(DOUBLES, sums, k).add(q).intoArray(sums, k);
            DoubleVector.fromArray(DOUBLES, products, k).mul(ratio).intoArray(products, k);
        }
    }
}
