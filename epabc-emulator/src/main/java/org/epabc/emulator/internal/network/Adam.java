package org.epabc.emulator.internal.network;

import org.epabc.emulator.internal.kernel.Kernel;

/** Adam's running moments of one matrix of gradients. */
record Adam(float[][] means, float[][] squares) {
    static Adam of(float[][] shape) {
        return new Adam(Matrices.like(shape), Matrices.like(shape));
    }

    /** The factor that undoes the moments' start at 0. */
    static double unbiased(int step) {
        return Math.sqrt(1 - Math.pow(Kernel.MEMORY, step)) / (1 - Math.pow(Kernel.MOMENTUM, step));
    }

    /** Replaces the gradient, which counts {@code scale} times, by the direction of the step. */
    void direct(float[][] gradient, float scale) {
        for (int i = 0; i < gradient.length; i++) {
            Kernel.chosen().adam(gradient[i], means[i], squares[i], scale, gradient[i].length);
        }
    }
}
