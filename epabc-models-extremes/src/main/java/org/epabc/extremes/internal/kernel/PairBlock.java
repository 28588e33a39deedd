package org.epabc.extremes.internal.kernel;

/**
 * Groups of five pairs of stations, as the madogram's kernel reads them.
 *
 * @param ends where the stations of pair {@code p} of group {@code g} stand among the uniforms, at
 *     {@code 2 * p * BLOCK + g} and one {@code BLOCK} further on
 * @param remainders the weight of the bits of that pair's difference, at {@code p * BLOCK + g}
 * @param centres the weight of the log of each group's product
 */
public record PairBlock(char[] ends, float[] remainders, float[] centres) {
    /** The most groups whose terms are added up in floats. */
    public static final int BLOCK = 128;

    public int groups() {
        return centres.length;
    }
}
