package org.epabc.extremes.internal.kernel;

import static org.epabc.extremes.internal.kernel.PairBlock.BLOCK;
import static org.epabc.extremes.internal.kernel.Polynomials.*;

/** The kernel in plain Java: the vector kernel's algorithms and register blocking, one element at a time. */
public final class ScalarKernel implements Kernel {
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
            radii[i] = (float) Math.sqrt(minusTwoLog((float) ((bits[i] >>> 1) | 1) * PER_INT));
        }
    }

    private static float minusTwoLog(float x) {
        int u = Float.floatToRawIntBits(x) - ROOT_HALF;
        float exponent = (float) (u >> MANTISSA_BITS);
        float f = Float.intBitsToFloat((u & MANTISSA) + ROOT_HALF) - 1;
        float s = f * f;
        float p = (f * LN1 + LN0) + s * (f * LN3 + LN2) + (s * s) * (f * LN5 + LN4 + s * LN6);
        return p * f + exponent * MINUS_TWO_LN_2;
    }

    /** A word's top bit picks a half of the circle, and the others an angle within it. */
    private static void turn(int[] bits, float[] normals, int pairs) {
        for (int i = 0; i < pairs; i++) {
            int word = bits[pairs + i];
            float radius = Float.intBitsToFloat(Float.floatToRawIntBits(normals[i]) ^ (word & SIGN));
            float x = (float) (word << 1) * PER_INT;
            float s = x * x;
            float t = s * s;
            float cos = (s * COS1 + COS0) + t * (s * COS3 + COS2 + t * COS4);
            float sin = (s * SIN1 + SIN0) + t * (s * SIN3 + SIN2);
            normals[i] = cos * radius;
            normals[pairs + i] = sin * (x * radius);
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
                a0 += a * g;
                b0 += b * g;
                g = normals[m * BATCH + k + 1];
                a1 += a * g;
                b1 += b * g;
                g = normals[m * BATCH + k + 2];
                a2 += a * g;
                b2 += b * g;
                g = normals[m * BATCH + k + 3];
                a3 += a * g;
                b3 += b * g;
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
            gaussians[offset + j] += direction[j] * amount;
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
    public void log(float[] values, int count) {
        for (int i = 0; i < count; i++) {
            values[i] = minusTwoLog(values[i]) * -0.5f;
        }
    }

    @Override
    public void exp(float[] values, int count) {
        for (int i = 0; i < count; i++) {
            values[i] = powerOfTwo((values[i] < LEAST_EXPONENT ? LEAST_EXPONENT : values[i]) * -MINUS_LOG2_E);
        }
    }

    @Override
    public void millsRatio(float[] values, int count, float scale, float[] c) {
        for (int i = 0; i < count; i++) {
            float u = scale / (Math.abs(values[i]) + scale);
            float z = (u + u) - 1;
            float s = z * z;
            float t = s * s;
            float p0 = (z * c[1] + c[0]) + s * (z * c[3] + c[2]);
            float p1 = (z * c[5] + c[4]) + s * (z * c[7] + c[6]);
            float p2 = (z * c[9] + c[8]) + s * (z * c[11] + c[10]);
            float p3 = (z * c[13] + c[12]) + s * (z * c[15] + c[14]);
            values[i] = ((p1 * t + p0) + (p3 * t + p2) * (t * t)) * u;
        }
    }

    @Override
    public void frechetCdf(float[] values, int count) {
        for (int i = 0; i < count; i++) {
            values[i] = powerOfTwo(MINUS_LOG2_E / values[i]);
        }
    }

    private static float powerOfTwo(float x) {
        float whole = x + ROUNDER;
        float f = x - (whole - ROUNDER);
        float s = f * f;
        float p = f * EXP1 + s * (f * EXP3 + EXP2) + (s * s) * (f * EXP5 + EXP4 + s * EXP6) + 1;
        return Float.intBitsToFloat(Float.floatToRawIntBits(p) + (Float.floatToRawIntBits(whole) << MANTISSA_BITS));
    }

    @Override
    public void sumLogDifferences(float[] uniforms, PairBlock block, float[] products, float[] sums) {
        multiplyDifferences(uniforms, block.ends(), block.remainders(), block.groups(), products, sums);
        addLogs(products, block.centres(), sums);
    }

    /** The five pairs of a group are written out, because the compiler does not unroll a loop over them. */
    private static void multiplyDifferences(
            float[] u, char[] ends, float[] remainders, int groups, float[] products, float[] sums) {
        float correction = 0;
        for (int g = 0; g < groups; g++) {
            int d0 = flooredBits(u[ends[g]] - u[ends[g + BLOCK]]);
            int d1 = flooredBits(u[ends[g + 2 * BLOCK]] - u[ends[g + 3 * BLOCK]]);
            int d2 = flooredBits(u[ends[g + 4 * BLOCK]] - u[ends[g + 5 * BLOCK]]);
            int d3 = flooredBits(u[ends[g + 6 * BLOCK]] - u[ends[g + 7 * BLOCK]]);
            int d4 = flooredBits(u[ends[g + 8 * BLOCK]] - u[ends[g + 9 * BLOCK]]);
            products[g] = (Float.intBitsToFloat(d0) * Float.intBitsToFloat(d1))
                    * (Float.intBitsToFloat(d2) * Float.intBitsToFloat(d3))
                    * Float.intBitsToFloat(d4);
            float c0 = (float) d0 * remainders[g];
            float c1 = (float) d1 * remainders[g + BLOCK];
            float c2 = (float) d2 * remainders[g + 2 * BLOCK];
            float c3 = (float) d3 * remainders[g + 3 * BLOCK];
            float c4 = (float) d4 * remainders[g + 4 * BLOCK];
            correction += (c0 + c1) + (c2 + c3) + c4;
        }
        sums[1] = correction;
    }

    private static int flooredBits(float difference) {
        return Math.max(Float.floatToRawIntBits(difference) & ~SIGN, RESOLUTION);
    }

    private static void addLogs(float[] products, float[] weights, float[] sums) {
        float plain = 0;
        float weighted = sums[1];
        for (int g = 0; g < weights.length; g++) {
            int bits = Float.floatToRawIntBits(products[g]);
            float m = Float.intBitsToFloat((bits & MANTISSA) | ONE);
            float s = m * m;
            float gap = (m * GAP1 + GAP0) + s * (m * GAP3 + GAP2) + (s * s) * (m * GAP5 + GAP4);
            float log = (float) (bits - ONE) * PER_MANTISSA + gap;
            plain += log;
            weighted += log * weights[g];
        }
        sums[0] = plain;
        sums[1] = weighted;
    }

    @Override
    public void addPairDensities(double a, double[] b, double[] rho, int count, double[] sums, double[] products) {
        for (int k = 0; k < count; k++) {
            double cross = (1 - rho[k]) * (b[k] * (2 * a));
            double square = (b[k] - a) * (b[k] - a) + cross;
            double q = Math.sqrt(square);
            double slopes = (q + (a - rho[k] * b[k])) * (q + (b[k] - rho[k] * a));
            sums[k] += q;
            products[k] *= (q * slopes + cross * (rho[k] + 1)) / (q * square);
        }
    }
}
