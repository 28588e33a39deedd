package org.epabc.emulator.internal.kernel;

import java.util.Arrays;

/** The kernel in plain loops. */
final class ScalarKernel implements Kernel {
    @Override
    public void multiply(float[][] a, float[][] b, float[][] c, int rows, int inner, int from, int to) {
        for (int i = 0; i < rows; i++) {
            float[] sums = c[i];
            Arrays.fill(sums, from, to, 0f);
            for (int k = 0; k < inner; k++) {
                float factor = a[i][k];
                float[] row = b[k];
                for (int j = from; j < to; j++) {
                    sums[j] += row[j] * factor;
                }
            }
        }
    }

    @Override
    public void gate(Gated cells, int from, int to) {
        int count = cells.before().length;
        for (int i = 0; i < count; i++) {
            float[] gates = cells.sums()[i];
            float[] candidates = cells.sums()[count + i];
            float[] before = cells.before()[i];
            for (int j = from; j < to; j++) {
                float ofGate = 1f / (float) Math.sqrt(gates[j] * gates[j] + 1f);
                float ofCandidate = 1f / (float) Math.sqrt(candidates[j] * candidates[j] + 1f);
                float gate = gates[j] * ofGate * 0.5f + 0.5f;
                float gap = candidates[j] * ofCandidate - before[j];
                cells.after()[i][j] = gate * gap + before[j];
                cells.kept()[i][j] = 1f - gate;
                gates[j] = ofGate * ofGate * ofGate * 0.5f * gap;
                candidates[j] = ofCandidate * ofCandidate * ofCandidate * gate;
            }
        }
    }

    @Override
    public void gateGradient(
            Gated cells, float[][] own, float[][] carried, float[][] through, int shift, int from, int to) {
        for (int i = 0; i < own.length; i++) {
            for (int j = from; j < to; j++) {
                float delta = own[i][j] + carried[i][j + shift] + through[i][j + shift] + TINY;
                carried[i][j] = delta * cells.kept()[i][j];
                cells.sums()[i][j] *= delta;
                cells.sums()[own.length + i][j] *= delta;
            }
        }
    }

    @Override
    public void adam(float[] gradient, float[] means, float[] squares, float scale, int columns) {
        for (int j = 0; j < columns; j++) {
            float g = gradient[j] * scale + 1e-16f;
            means[j] = means[j] * MOMENTUM + g * (1 - MOMENTUM);
            squares[j] = squares[j] * MEMORY + g * (1 - MEMORY) * g;
            gradient[j] = means[j] / ((float) Math.sqrt(squares[j]) + 1e-7f);
        }
    }

    @Override
    public void step(float[] x, float[] kept, float rate, float[] direction, int columns) {
        for (int j = 0; j < columns; j++) {
            x[j] = x[j] * kept[j] - direction[j] * rate;
        }
    }

    @Override
    public void multiplyAdd(float[] a, float[] b, float[] base, float[] out, int columns) {
        for (int j = 0; j < columns; j++) {
            out[j] = a[j] * b[j] + base[j];
        }
    }

    @Override
    public void standardise(
            float[] values, float[] location, float[] precision, float farthest, float[] z, int columns) {
        for (int j = 0; j < columns; j++) {
            float own = (values[j] - location[j]) * precision[j];
            z[j] = own < -farthest ? -farthest : own > farthest ? farthest : own;
        }
    }

    @Override
    public void activate(float[] x, float[] base, float[] out, int columns) {
        for (int j = 0; j < columns; j++) {
            float inverse = 1f / (float) Math.sqrt(x[j] * x[j] + BEND);
            float sign = x[j] * inverse;
            float gate = sign * 0.5f + 0.5f;
            out[j] = x[j] * gate + base[j];
            x[j] = sign * inverse * inverse * (0.5f * BEND) + gate;
        }
    }

    @Override
    public void exp(float[] x, float[] top, float[] sum, int columns) {
        for (int j = 0; j < columns; j++) {
            float gap = x[j] - top[j];
            float y = gap < LOWEST ? LOWEST : gap > HIGHEST ? HIGHEST : gap;
            float rounded = y * LOG2_E + ROUNDER;
            float n = rounded - ROUNDER;
            float r = y - n * LN_2_HIGH - n * LN_2_LOW;
            float series = ((((r * (1f / 720) + 1f / 120) * r + 1f / 24) * r + 1f / 6) * r + 0.5f) * r + 1f;
            x[j] = Float.intBitsToFloat(
                    Float.floatToRawIntBits(series * r + 1f) + (Float.floatToRawIntBits(rounded) << 23));
            sum[j] += x[j];
        }
    }

    @Override
    public void log(float[] x, int columns) {
        for (int j = 0; j < columns; j++) {
            int bits = Float.floatToRawIntBits(x[j]);
            int exponent = (bits - ROOT_HALF) >> 23;
            float mantissa = Float.intBitsToFloat(bits - (exponent << 23));
            float n = Float.intBitsToFloat(exponent + Float.floatToRawIntBits(ROUNDER)) - ROUNDER;
            float s = (mantissa - 1f) / (mantissa + 1f);
            float t = s * s;
            float series = (((t * (2f / 9) + 2f / 7) * t + 2f / 5) * t + 2f / 3) * t + 2f;
            x[j] = series * s + n * LN_2_LOW + n * LN_2_HIGH;
        }
    }

    @Override
    public void part(float[] u, Part part, float[] height, float[] log, float[] top, int columns) {
        for (int j = 0; j < columns; j++) {
            float distance = u[j] - part.mode()[j];
            float e = distance * (distance < 0 ? part.left() : part.right())[j];
            log[j] = e * e * -0.5f + height[j];
            top[j] = top[j] < log[j] ? log[j] : top[j];
        }
    }

    @Override
    public void partMoments(
            float[] u, Part part, float[] share, float[] scale, float[][] moments, float[] slope, int columns) {
        for (int j = 0; j < columns; j++) {
            float distance = u[j] - part.mode()[j];
            float precision = (distance < 0 ? part.left() : part.right())[j];
            float e = distance * precision;
            float g = share[j] * scale[j];
            float first = g * e;
            moments[0][j] += g;
            moments[1][j] += first * precision;
            moments[distance < 0 ? 2 : 3][j] += first * e;
            slope[j] += first * precision;
        }
    }

    @Override
    public void hypot(float[] z, float scale, float[] sum, float[] inverse, int columns) {
        for (int j = 0; j < columns; j++) {
            float t = Math.abs(z[j]) * scale;
            float h = (float) Math.sqrt(t * t + 1f);
            sum[j] = t + h;
            inverse[j] = 1f / h;
        }
    }

    @Override
    public void signed(float[] x, float factor, float[] sign, int columns) {
        for (int j = 0; j < columns; j++) {
            x[j] *= sign[j] < 0 ? -factor : factor;
        }
    }

    @Override
    public void addCdf(float[] u, Part part, float[] weight, float[] sum, int columns) {
        for (int j = 0; j < columns; j++) {
            float distance = u[j] - part.mode()[j];
            float left = part.left()[j];
            float right = part.right()[j];
            float e = Math.min(Math.abs(distance) * (distance < 0 ? left : right), 8f);
            float p = (((((e * 5.383e-6f + 4.88906e-5f) * e + 3.80036e-5f) * e + 0.0032776264f) * e + 0.021141006f) * e
                                    + 0.049867347f)
                            * e
                    + 1f;
            p *= p;
            p *= p;
            p *= p;
            float tail = (distance < 0 ? right : left) / (left + right) / (p * p);
            sum[j] += (distance < 0 ? tail : 1f - tail) * weight[j];
        }
    }
}
