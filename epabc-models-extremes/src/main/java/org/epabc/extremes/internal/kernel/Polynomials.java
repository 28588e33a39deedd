package org.epabc.extremes.internal.kernel;

/**
 * The constants with which the kernels compute elementary functions from plain arithmetic. The Vector API's own LOG,
 * EXP, SIN and COS may round differently before and after compilation. Each polynomial is a Chebyshev interpolant,
 * and the kernels split it (Estrin's scheme) because one long chain of operations would leave the processor idle.
 */
public final class Polynomials {
    static final int SIGN = 0x80000000;
    static final int MANTISSA = 0x007fffff;
    static final int MANTISSA_BITS = 23;
    static final int ONE = 0x3f800000;
    static final int ROOT_HALF = 0x3f3504f3;

    /** Takes an int to [-1, 1]. */
    static final float PER_INT = 0x1p-31f;

    /** The resolution of a float just below 1, and so the floor of a difference of two uniforms, as bits. */
    static final int RESOLUTION = Float.floatToRawIntBits(0x1p-25f);

    /** Adding this rounds a float to a whole number, which the low bits of the sum then hold. */
    static final float ROUNDER = 0x1.8p23f;

    static final float MINUS_TWO_LN_2 = -1.3862944f;
    static final float MINUS_LOG2_E = -1.442695f;

    /** The least argument of an exponential, whose value is then still a normal float. */
    public static final float LEAST_EXPONENT = -80;

    // -2 ln(1 + f) / f for 1 + f between sqrt(1/2) and sqrt(2), to 3e-6
    static final float LN0 = -2.0000021f;
    static final float LN1 = 1.0000175f;
    static final float LN2 = -0.66627127f;
    static final float LN3 = 0.49840674f;
    static final float LN4 = -0.41050887f;
    static final float LN5 = 0.3714768f;
    static final float LN6 = -0.23315613f;

    // sin(pi x / 2) / x in powers of x^2, for |x| <= 1, to 2e-6
    static final float SIN0 = 1.5707952f;
    static final float SIN1 = -0.6459257f;
    static final float SIN2 = 0.079500005f;
    static final float SIN3 = -0.004370586f;

    // cos(pi x / 2) in powers of x^2, for |x| <= 1, to 1e-7
    static final float COS0 = 0.99999994f;
    static final float COS1 = -1.2336982f;
    static final float COS2 = 0.25365067f;
    static final float COS3 = -0.020810515f;
    static final float COS4 = 0.0008581345f;

    // 2^f for |f| <= 1/2, to rounding; the constant term is 1
    static final float EXP1 = 0.6931472f;
    static final float EXP2 = 0.2402265f;
    static final float EXP3 = 0.05550327f;
    static final float EXP4 = 0.009618057f;
    static final float EXP5 = 0.0013400428f;
    static final float EXP6 = 0.00015461445f;

    // The bits of a float less ONE, times PER_MANTISSA, are a piecewise linear log2. This polynomial in the mantissa
    // m in [1, 2) is what that lacks, to 2e-5.
    public static final float PER_MANTISSA = 0x1p-23f;
    static final float GAP0 = -1.7879262f;
    static final float GAP1 = 4.0478554f;
    static final float GAP2 = -3.4898787f;
    static final float GAP3 = 1.5894743f;
    static final float GAP4 = -0.40251338f;
    static final float GAP5 = 0.043004956f;

    private Polynomials() {}
}
