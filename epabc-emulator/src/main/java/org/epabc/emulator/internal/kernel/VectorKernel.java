package org.epabc.emulator.internal.kernel;

import java.util.List;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/** The kernel on the Vector API. No vector is passed to another method, since that would put it on the heap. */
final class VectorKernel implements Kernel {
    private static final VectorSpecies<Float> S = VectorSpecies.of(float.class, VectorShape.forBitSize(bits()));
    private static final int LANES = S.length();
    private static final int LONG_SUM = 32;

    VectorKernel() {
        if (S.vectorBitSize() < 128) {
            throw new UnsupportedOperationException("this processor has no vectors");
        }
    }

    /**
     * The processor's own width, as the models' kernels take. The compiler shares one profile among all users of the Vector
     * API, so with two widths in a JVM it puts vectors on the heap, and training takes several times as long.
     */
    static int bits() {
        String asked = System.getProperty("epabc.kernel", "");
        return List.of("128", "256", "512").contains(asked)
                ? Integer.parseInt(asked)
                : Math.min(VectorShape.preferredShape().vectorBitSize(), COLUMNS * Float.SIZE);
    }

    @Override
    public void multiply(float[][] a, float[][] b, float[][] c, int rows, int inner, int from, int to) {
        int j = from;
        // A small network would gain less from the wide tile than its compilation costs.
        for (; LANES == COLUMNS && inner >= LONG_SUM && j + 3 * LANES <= to; j += 4 * LANES) {
            for (int i = 0; i < rows; i += ROWS) {
                wideTile(a, b, c, i, inner, j, Math.min(j + 3 * LANES, to - LANES));
            }
        }
        for (; j < to; j += 2 * LANES) {
            for (int i = 0; i < rows; i += ROWS) {
                // An odd vector at the end is both halves of its tile.
                tile(a, b, c, i, inner, j, Math.min(j + LANES, to - LANES));
            }
        }
    }

    /** Four rows by four vectors, for a processor with 32 registers. A vector beyond the last is that one again. */
    private static void wideTile(float[][] a, float[][] b, float[][] c, int i, int inner, int j, int last) {
        float[] a0 = a[i];
        float[] a1 = a[i + 1];
        float[] a2 = a[i + 2];
        float[] a3 = a[i + 3];
        FloatVector zero = FloatVector.zero(S);
        FloatVector c00 = zero;
        FloatVector c01 = zero;
        FloatVector c02 = zero;
        FloatVector c03 = zero;
        FloatVector c10 = zero;
        FloatVector c11 = zero;
        FloatVector c12 = zero;
        FloatVector c13 = zero;
        FloatVector c20 = zero;
        FloatVector c21 = zero;
        FloatVector c22 = zero;
        FloatVector c23 = zero;
        FloatVector c30 = zero;
        FloatVector c31 = zero;
        FloatVector c32 = zero;
        FloatVector c33 = zero;
        for (int k = 0; k < inner; k++) {
            FloatVector b0 = FloatVector.fromArray(S, b[k], j);
            FloatVector b1 = FloatVector.fromArray(S, b[k], j + LANES);
            FloatVector b2 = FloatVector.fromArray(S, b[k], j + 2 * LANES);
            FloatVector b3 = FloatVector.fromArray(S, b[k], last);
            FloatVector factor = FloatVector.broadcast(S, a0[k]);
            c00 = c00.add(b0.mul(factor));
            c01 = c01.add(b1.mul(factor));
            c02 = c02.add(b2.mul(factor));
            c03 = c03.add(b3.mul(factor));
            factor = FloatVector.broadcast(S, a1[k]);
            c10 = c10.add(b0.mul(factor));
            c11 = c11.add(b1.mul(factor));
            c12 = c12.add(b2.mul(factor));
            c13 = c13.add(b3.mul(factor));
            factor = FloatVector.broadcast(S, a2[k]);
            c20 = c20.add(b0.mul(factor));
            c21 = c21.add(b1.mul(factor));
            c22 = c22.add(b2.mul(factor));
            c23 = c23.add(b3.mul(factor));
            factor = FloatVector.broadcast(S, a3[k]);
            c30 = c30.add(b0.mul(factor));
            c31 = c31.add(b1.mul(factor));
            c32 = c32.add(b2.mul(factor));
            c33 = c33.add(b3.mul(factor));
        }
        c00.intoArray(c[i], j);
        c01.intoArray(c[i], j + LANES);
        c02.intoArray(c[i], j + 2 * LANES);
        c03.intoArray(c[i], last);
        c10.intoArray(c[i + 1], j);
        c11.intoArray(c[i + 1], j + LANES);
        c12.intoArray(c[i + 1], j + 2 * LANES);
        c13.intoArray(c[i + 1], last);
        c20.intoArray(c[i + 2], j);
        c21.intoArray(c[i + 2], j + LANES);
        c22.intoArray(c[i + 2], j + 2 * LANES);
        c23.intoArray(c[i + 2], last);
        c30.intoArray(c[i + 3], j);
        c31.intoArray(c[i + 3], j + LANES);
        c32.intoArray(c[i + 3], j + 2 * LANES);
        c33.intoArray(c[i + 3], last);
    }

    /** Four rows by two vectors of the product, which stay in registers. */
    private static void tile(float[][] a, float[][] b, float[][] c, int i, int inner, int j, int next) {
        float[] a0 = a[i];
        float[] a1 = a[i + 1];
        float[] a2 = a[i + 2];
        float[] a3 = a[i + 3];
        FloatVector left0 = FloatVector.zero(S);
        FloatVector left1 = left0;
        FloatVector left2 = left0;
        FloatVector left3 = left0;
        FloatVector right0 = left0;
        FloatVector right1 = left0;
        FloatVector right2 = left0;
        FloatVector right3 = left0;
        for (int k = 0; k < inner; k++) {
            FloatVector left = FloatVector.fromArray(S, b[k], j);
            FloatVector right = FloatVector.fromArray(S, b[k], next);
            FloatVector factor = FloatVector.broadcast(S, a0[k]);
            left0 = left0.add(left.mul(factor));
            right0 = right0.add(right.mul(factor));
            factor = FloatVector.broadcast(S, a1[k]);
            left1 = left1.add(left.mul(factor));
            right1 = right1.add(right.mul(factor));
            factor = FloatVector.broadcast(S, a2[k]);
            left2 = left2.add(left.mul(factor));
            right2 = right2.add(right.mul(factor));
            factor = FloatVector.broadcast(S, a3[k]);
            left3 = left3.add(left.mul(factor));
            right3 = right3.add(right.mul(factor));
        }
        left0.intoArray(c[i], j);
        right0.intoArray(c[i], next);
        left1.intoArray(c[i + 1], j);
        right1.intoArray(c[i + 1], next);
        left2.intoArray(c[i + 2], j);
        right2.intoArray(c[i + 2], next);
        left3.intoArray(c[i + 3], j);
        right3.intoArray(c[i + 3], next);
    }

    @Override
    public void gate(Gated cells, int from, int to) {
        int count = cells.before().length;
        for (int i = 0; i < count; i++) {
            float[] gates = cells.sums()[i];
            float[] candidates = cells.sums()[count + i];
            for (int j = from; j < to; j += LANES) {
                FloatVector one = FloatVector.broadcast(S, 1f);
                FloatVector u = FloatVector.fromArray(S, gates, j);
                FloatVector v = FloatVector.fromArray(S, candidates, j);
                FloatVector before = FloatVector.fromArray(S, cells.before()[i], j);
                FloatVector ofGate = one.div(u.mul(u).add(1f).sqrt());
                FloatVector ofCandidate = one.div(v.mul(v).add(1f).sqrt());
                FloatVector gate = u.mul(ofGate).mul(0.5f).add(0.5f);
                FloatVector gap = v.mul(ofCandidate).sub(before);
                gate.mul(gap).add(before).intoArray(cells.after()[i], j);
                one.sub(gate).intoArray(cells.kept()[i], j);
                ofGate.mul(ofGate).mul(ofGate).mul(0.5f).mul(gap).intoArray(gates, j);
                ofCandidate.mul(ofCandidate).mul(ofCandidate).mul(gate).intoArray(candidates, j);
            }
        }
    }

    @Override
    public void gateGradient(
            Gated cells, float[][] own, float[][] carried, float[][] through, int shift, int from, int to) {
        for (int i = 0; i < own.length; i++) {
            float[] gates = cells.sums()[i];
            float[] candidates = cells.sums()[own.length + i];
            for (int j = from; j < to; j += LANES) {
                FloatVector delta = FloatVector.fromArray(S, own[i], j)
                        .add(FloatVector.fromArray(S, carried[i], j + shift))
                        .add(FloatVector.fromArray(S, through[i], j + shift))
                        .add(TINY);
                delta.mul(FloatVector.fromArray(S, cells.kept()[i], j)).intoArray(carried[i], j);
                FloatVector.fromArray(S, gates, j).mul(delta).intoArray(gates, j);
                FloatVector.fromArray(S, candidates, j).mul(delta).intoArray(candidates, j);
            }
        }
    }

    @Override
    public void adam(float[] gradient, float[] means, float[] squares, float scale, int columns) {
        for (int j = 0; j < columns; j += LANES) {
            FloatVector g = FloatVector.fromArray(S, gradient, j).mul(scale).add(1e-16f);
            FloatVector mean = FloatVector.fromArray(S, means, j).mul(MOMENTUM).add(g.mul(1 - MOMENTUM));
            FloatVector square = FloatVector.fromArray(S, squares, j)
                    .mul(MEMORY)
                    .add(g.mul(1 - MEMORY).mul(g));
            mean.intoArray(means, j);
            square.intoArray(squares, j);
            mean.div(square.sqrt().add(1e-7f)).intoArray(gradient, j);
        }
    }

    @Override
    public void step(float[] x, float[] kept, float rate, float[] direction, int columns) {
        for (int j = 0; j < columns; j += LANES) {
            FloatVector.fromArray(S, x, j)
                    .mul(FloatVector.fromArray(S, kept, j))
                    .sub(FloatVector.fromArray(S, direction, j).mul(rate))
                    .intoArray(x, j);
        }
    }

    @Override
    public void multiplyAdd(float[] a, float[] b, float[] base, float[] out, int columns) {
        for (int j = 0; j < columns; j += LANES) {
            FloatVector.fromArray(S, a, j)
                    .mul(FloatVector.fromArray(S, b, j))
                    .add(FloatVector.fromArray(S, base, j))
                    .intoArray(out, j);
        }
    }

    @Override
    public void standardise(
            float[] values, float[] location, float[] precision, float farthest, float[] z, int columns) {
        for (int j = 0; j < columns; j += LANES) {
            FloatVector own = FloatVector.fromArray(S, values, j)
                    .sub(FloatVector.fromArray(S, location, j))
                    .mul(FloatVector.fromArray(S, precision, j));
            own.blend(-farthest, own.lt(-farthest))
                    .blend(farthest, FloatVector.broadcast(S, farthest).lt(own))
                    .intoArray(z, j);
        }
    }

    @Override
    public void activate(float[] x, float[] base, float[] out, int columns) {
        for (int j = 0; j < columns; j += LANES) {
            FloatVector v = FloatVector.fromArray(S, x, j);
            FloatVector inverse =
                    FloatVector.broadcast(S, 1f).div(v.mul(v).add(BEND).sqrt());
            FloatVector sign = v.mul(inverse);
            FloatVector gate = sign.mul(0.5f).add(0.5f);
            v.mul(gate).add(FloatVector.fromArray(S, base, j)).intoArray(out, j);
            sign.mul(inverse).mul(inverse).mul(0.5f * BEND).add(gate).intoArray(x, j);
        }
    }

    @Override
    public void exp(float[] x, float[] top, float[] sum, int columns) {
        for (int j = 0; j < columns; j += LANES) {
            FloatVector gap = FloatVector.fromArray(S, x, j).sub(FloatVector.fromArray(S, top, j));
            // Java's max and min take several instructions, since they mind NaN and the sign of 0.
            FloatVector y = gap.blend(LOWEST, gap.lt(LOWEST))
                    .blend(HIGHEST, FloatVector.broadcast(S, HIGHEST).lt(gap));
            FloatVector rounded = y.mul(LOG2_E).add(ROUNDER);
            FloatVector n = rounded.sub(ROUNDER);
            FloatVector r = y.sub(n.mul(LN_2_HIGH)).sub(n.mul(LN_2_LOW));
            FloatVector series = r.mul(1f / 720)
                    .add(1f / 120)
                    .mul(r)
                    .add(1f / 24)
                    .mul(r)
                    .add(1f / 6)
                    .mul(r)
                    .add(0.5f)
                    .mul(r)
                    .add(1f);
            FloatVector power = series.mul(r)
                    .add(1f)
                    .reinterpretAsInts()
                    .add(rounded.reinterpretAsInts().lanewise(VectorOperators.LSHL, 23))
                    .reinterpretAsFloats();
            power.intoArray(x, j);
            FloatVector.fromArray(S, sum, j).add(power).intoArray(sum, j);
        }
    }

    @Override
    public void log(float[] x, int columns) {
        for (int j = 0; j < columns; j += LANES) {
            IntVector bits = FloatVector.fromArray(S, x, j).reinterpretAsInts();
            IntVector exponent = bits.sub(ROOT_HALF).lanewise(VectorOperators.ASHR, 23);
            FloatVector mantissa =
                    bits.sub(exponent.lanewise(VectorOperators.LSHL, 23)).reinterpretAsFloats();
            FloatVector n = exponent.add(Float.floatToRawIntBits(ROUNDER))
                    .reinterpretAsFloats()
                    .sub(ROUNDER);
            FloatVector s = mantissa.sub(1f).div(mantissa.add(1f));
            FloatVector t = s.mul(s);
            FloatVector series = t.mul(2f / 9)
                    .add(2f / 7)
                    .mul(t)
                    .add(2f / 5)
                    .mul(t)
                    .add(2f / 3)
                    .mul(t)
                    .add(2f);
            series.mul(s).add(n.mul(LN_2_LOW)).add(n.mul(LN_2_HIGH)).intoArray(x, j);
        }
    }

    @Override
    public void part(float[] u, Part part, float[] height, float[] log, float[] top, int columns) {
        for (int j = 0; j < columns; j += LANES) {
            FloatVector distance = FloatVector.fromArray(S, u, j).sub(FloatVector.fromArray(S, part.mode(), j));
            FloatVector e = distance.mul(FloatVector.fromArray(S, part.right(), j)
                    .blend(FloatVector.fromArray(S, part.left(), j), distance.lt(0f)));
            FloatVector value = e.mul(e).mul(-0.5f).add(FloatVector.fromArray(S, height, j));
            value.intoArray(log, j);
            FloatVector before = FloatVector.fromArray(S, top, j);
            before.blend(value, before.lt(value)).intoArray(top, j);
        }
    }

    @Override
    public void partMoments(
            float[] u, Part part, float[] share, float[] scale, float[][] moments, float[] slope, int columns) {
        float[] weights = moments[0];
        float[] pulls = moments[1];
        float[] lower = moments[2];
        float[] upper = moments[3];
        for (int j = 0; j < columns; j += LANES) {
            FloatVector distance = FloatVector.fromArray(S, u, j).sub(FloatVector.fromArray(S, part.mode(), j));
            VectorMask<Float> below = distance.lt(0f);
            FloatVector precision =
                    FloatVector.fromArray(S, part.right(), j).blend(FloatVector.fromArray(S, part.left(), j), below);
            FloatVector e = distance.mul(precision);
            FloatVector g = FloatVector.fromArray(S, share, j).mul(FloatVector.fromArray(S, scale, j));
            FloatVector first = g.mul(e);
            FloatVector pull = first.mul(precision);
            FloatVector second = first.mul(e);
            FloatVector.fromArray(S, weights, j).add(g).intoArray(weights, j);
            FloatVector.fromArray(S, pulls, j).add(pull).intoArray(pulls, j);
            FloatVector.fromArray(S, lower, j)
                    .add(FloatVector.zero(S).blend(second, below))
                    .intoArray(lower, j);
            FloatVector.fromArray(S, upper, j).add(second.blend(0f, below)).intoArray(upper, j);
            FloatVector.fromArray(S, slope, j).add(pull).intoArray(slope, j);
        }
    }

    @Override
    public void hypot(float[] z, float scale, float[] sum, float[] inverse, int columns) {
        for (int j = 0; j < columns; j += LANES) {
            FloatVector t = FloatVector.fromArray(S, z, j).abs().mul(scale);
            FloatVector h = t.mul(t).add(1f).sqrt();
            t.add(h).intoArray(sum, j);
            FloatVector.broadcast(S, 1f).div(h).intoArray(inverse, j);
        }
    }

    @Override
    public void signed(float[] x, float factor, float[] sign, int columns) {
        for (int j = 0; j < columns; j += LANES) {
            FloatVector.fromArray(S, x, j)
                    .mul(FloatVector.broadcast(S, factor)
                            .blend(-factor, FloatVector.fromArray(S, sign, j).lt(0f)))
                    .intoArray(x, j);
        }
    }

    @Override
    public void addCdf(float[] u, Part part, float[] weight, float[] sum, int columns) {
        for (int j = 0; j < columns; j += LANES) {
            FloatVector distance = FloatVector.fromArray(S, u, j).sub(FloatVector.fromArray(S, part.mode(), j));
            VectorMask<Float> below = distance.lt(0f);
            FloatVector left = FloatVector.fromArray(S, part.left(), j);
            FloatVector right = FloatVector.fromArray(S, part.right(), j);
            FloatVector e = distance.abs().mul(right.blend(left, below)).min(8f);
            FloatVector p = e.mul(5.383e-6f)
                    .add(4.88906e-5f)
                    .mul(e)
                    .add(3.80036e-5f)
                    .mul(e)
                    .add(0.0032776264f)
                    .mul(e)
                    .add(0.021141006f)
                    .mul(e)
                    .add(0.049867347f)
                    .mul(e)
                    .add(1f);
            p = p.mul(p);
            p = p.mul(p);
            p = p.mul(p);
            FloatVector tail = left.blend(right, below).div(left.add(right)).div(p.mul(p));
            FloatVector cdf = FloatVector.broadcast(S, 1f).sub(tail).blend(tail, below);
            FloatVector.fromArray(S, sum, j)
                    .add(cdf.mul(FloatVector.fromArray(S, weight, j)))
                    .intoArray(sum, j);
        }
    }
}
