package org.epabc.emulator.internal.network;

/** Adam's running moments of one matrix of gradients. */
record Adam(float[][] means, float[][] squares, int width) {
    private static final float MOMENTUM = 0.9f;
    private static final float MEMORY = 0.99f;

    /** For a matrix of this shape, of whose columns the first {@code width} count. */
    static Adam of(float[][] shape, int width) {
        return new Adam(Matrices.like(shape), Matrices.like(shape), width);
    }

    /** The factor that undoes the moments' start at 0. */
    static double unbiased(int step) {
        return Math.sqrt(1 - Math.pow(MEMORY, step)) / (1 - Math.pow(MOMENTUM, step));
    }

    /** Replaces the gradient, which counts {@code scale} times, by the direction of the step. */
    void direct(float[][] gradient, float scale) {
        for (int i = 0; i < gradient.length; i++) {
            direct(gradient[i], means[i], squares[i], width, scale);
        }
    }

    /** The tiny terms keep the averages from becoming subnormal where a gradient stays 0. */
    private static void direct(float[] gradient, float[] means, float[] squares, int width, float scale) {
        for (int k = 0; k < width; k++) {
            float g = gradient[k] * scale + 1e-16f;
            means[k] = MOMENTUM * means[k] + (1 - MOMENTUM) * g;
            squares[k] = MEMORY * squares[k] + (1 - MEMORY) * g * g;
            gradient[k] = means[k] / ((float) Math.sqrt(squares[k]) + 1e-7f);
        }
    }
}
