package org.epabc.extremes;

import static org.epabc.extremes.Polynomials.*;

/** The kernel in plain Java: the vector kernel's algorithms and register blocking, one element at a time. */
final class ScalarKernel implements Kernel {
    @Override
    public String name() {
        return "scalar";
    }

    @Override
    public int lanes() {
        return 1;
    }

    @Override
    public void randomBits(int[] state, int[] bits, int count) {
        for (int stream = 0; stream < BATCH; stream++) {
            int s0 = state[stream];
            int s1 = state[BATCH + stream];
            int s2 = state[2 * BATCH + stream];
            int s3 = state[3 * BATCH + stream];
            for (int i = 0; i < count; i += BATCH) {
                bits[i + stream] = s0 + s3;
                int t = s1 << 9;
                s2 ^= s0;
                s3 ^= s1;
                s1 ^= s2;
                s0 ^= s3;
                s2 ^= t;
                s3 = Integer.rotateLeft(s3, 11);
            }
            state[stream] = s0;
            state[BATCH + stream] = s1;
            state[2 * BATCH + stream] = s2;
            state[3 * BATCH + stream] = s3;
        }
    }

    @Override
    public void normals(int[] bits, float[] normals, int pairs) {
        radii(bits, normals, pairs);
        turn(bits, normals, pairs);
    }

    /** {@code sqrt(-2 ln u)}, with {@code u} in (0, 1]. */
    private static void radii(int[] bits, float[] radii, int pairs) {
        for (int i = 0; i < pairs; i++) {
            int u = Float.floatToRawIntBits((float) ((bits[i] >>> 1) | 1) * PER_INT) - ROOT_HALF;
            float exponent = (float) (u >> MANTISSA_BITS);
            float f = Float.intBitsToFloat((u & MANTISSA) + ROOT_HALF) - 1;
            float p = madd(madd(madd(madd(madd(madd(f, LN6, LN5), f, LN4), f, LN3), f, LN2), f, LN1), f, LN0);
            radii[i] = (float) Math.sqrt(madd(p, f, exponent * MINUS_TWO_LN_2));
        }
    }

    /** A word's top bit picks a half of the circle, and the others an angle within it. */
    private static void turn(int[] bits, float[] normals, int pairs) {
        for (int i = 0; i < pairs; i++) {
            int word = bits[pairs + i];
            float radius = Float.intBitsToFloat(Float.floatToRawIntBits(normals[i]) ^ (word & SIGN));
            float x = (float) (word << 1) * PER_INT;
            float s = x * x;
            normals[i] = madd(madd(madd(madd(s, COS4, COS3), s, COS2), s, COS1), s, COS0) * radius;
            normals[pairs + i] = madd(madd(madd(s, SIN3, SIN2), s, SIN1), s, SIN0) * (x * radius);
        }
    }

    @Override
    public void correlate(float[] tile, int columns, float[] normals, float[] gaussians, int offset, int stride) {
        for (int k = 0; k < BATCH; k += 4) {
            float a0 = 0, a1 = 0, a2 = 0, a3 = 0;
            float b0 = 0, b1 = 0, b2 = 0, b3 = 0;
            for (int m = 0; m < columns; m++) {
                float a = tile[2 * m];
                float b = tile[2 * m + 1];
                float g = normals[m * BATCH + k];
                a0 = madd(a, g, a0);
                b0 = madd(b, g, b0);
                g = normals[m * BATCH + k + 1];
                a1 = madd(a, g, a1);
                b1 = madd(b, g, b1);
                g = normals[m * BATCH + k + 2];
                a2 = madd(a, g, a2);
                b2 = madd(b, g, b2);
                g = normals[m * BATCH + k + 3];
                a3 = madd(a, g, a3);
                b3 = madd(b, g, b3);
            }
            int at = offset + k * stride;
            gaussians[at] = a0;
            gaussians[at + 1] = b0;
            gaussians[at + stride] = a1;
            gaussians[at + stride + 1] = b1;
            gaussians[at + 2 * stride] = a2;
            gaussians[at + 2 * stride + 1] = b2;
            gaussians[at + 3 * stride] = a3;
            gaussians[at + 3 * stride + 1] = b3;
        }
    }

    @Override
    public void raise(float[] field, float scale, float[] gaussians, int offset) {
        for (int j = 0; j < field.length; j++) {
            field[j] = Math.max(field[j], gaussians[offset + j] * scale);
        }
    }

    @Override
    public void shift(float[] gaussians, int offset, float amount, float[] direction) {
        for (int j = 0; j < direction.length; j++) {
            gaussians[offset + j] = madd(direction[j], amount, gaussians[offset + j]);
        }
    }

    @Override
    public void eliminate(double[][] columns, int k, int size) {
        double[] target = columns[k];
        for (int m = 0; m < k; m++) {
            double[] column = columns[m];
            double weight = column[k];
            for (int i = k + 1; i < size; i++) {
                target[i] -= column[i] * weight;
            }
        }
    }

    @Override
    public void frechetCdf(float[] values, int count) {
        for (int i = 0; i < count; i++) {
            float x = MINUS_LOG2_E / values[i];
            float whole = x + ROUNDER;
            float f = x - (whole - ROUNDER);
            float p = madd(madd(madd(madd(madd(madd(f, EXP6, EXP5), f, EXP4), f, EXP3), f, EXP2), f, EXP1), f, 1);
            values[i] = Float.intBitsToFloat(
                    Float.floatToRawIntBits(p) + (Float.floatToRawIntBits(whole) << MANTISSA_BITS));
        }
    }

    @Override
    public void addLogDifferences(float[] uniforms, int a, float[] weights, int[] stations, float[] sums) {
        float own = uniforms[a];
        float plain = 0;
        float weighted = 0;
        for (int b = 0; b < a; b++) {
            int bits = Math.max(Float.floatToRawIntBits(own - uniforms[b]) & ~SIGN, RESOLUTION);
            float m = Float.intBitsToFloat((bits & MANTISSA) | ONE);
            float gap = madd(madd(madd(madd(madd(m, GAP5, GAP4), m, GAP3), m, GAP2), m, GAP1), m, GAP0);
            float log = madd((float) (bits - ONE), PER_MANTISSA, gap);
            plain += log;
            weighted = madd(log, weights[stations[b]], weighted);
        }
        sums[0] += plain;
        sums[1] += weighted;
    }

    private static float madd(float a, float b, float c) {
        return FUSED ? Math.fma(a, b, c) : a * b + c;
    }
}
