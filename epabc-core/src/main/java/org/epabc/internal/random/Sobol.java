package org.epabc.internal.random;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.commons.math3.random.SobolSequenceGenerator;
import org.epabc.api.InputException;

/**
 * Sobol points with a nested uniform scramble, so that each point is uniform and each key gives an independent
 * sequence. The scramble is the hash of Burley (2020). Immutable.
 */
public final class Sobol {
    private static final int BITS = 30;

    /** The library's table of direction numbers ends here. */
    private static final int MOST_DIMENSIONS = 1000;

    private static final Map<Integer, Sobol> BY_DIMENSION = new ConcurrentHashMap<>();

    private final int[][] directions;

    /** Reading the direction numbers takes milliseconds, so each dimension's are kept. */
    public static Sobol of(int dimension) {
        return BY_DIMENSION.computeIfAbsent(dimension, Sobol::new);
    }

    private Sobol(int dimension) {
        if (dimension > MOST_DIMENSIONS) {
            throw new InputException(dimension + " parameters would be drawn together, and the limit is "
                    + MOST_DIMENSIONS + ". Fix some, or use a smaller model.");
        }
        directions = new int[BITS][dimension];
        SobolSequenceGenerator plain = new SobolSequenceGenerator(dimension);
        for (int bit = 0; bit < BITS; bit++) {
            // The Gray code of this index has one bit set, so the point is that bit's direction number.
            double[] point = plain.skipTo((2 << bit) - 1);
            for (int j = 0; j < dimension; j++) {
                directions[bit][j] = (int) (long) (point[j] * 0x1p32);
            }
        }
    }

    /** The first points of the sequence with this key. */
    public double[][] points(long key, int count) {
        Cursor cursor = from(key, 0);
        double[][] points = new double[count][directions[0].length];
        for (double[] point : points) {
            cursor.next(point);
        }
        return points;
    }

    /** Reads the sequence with this key from any index. */
    public Cursor from(long key, long index) {
        return new Cursor(key, index);
    }

    /** A position in a sequence. After each 2^30 points the sequence starts over with a new scramble. */
    public final class Cursor {
        private final int[] digits = new int[directions[0].length];
        private final int[] seeds = new int[digits.length];
        private final long key;
        private long index;

        private Cursor(long key, long index) {
            this.key = key;
            this.index = index;
            seek();
        }

        /** Writes the next point, which lies strictly inside the unit cube. */
        public void next(double[] point) {
            for (int j = 0; j < digits.length; j++) {
                point[j] = (Integer.toUnsignedLong(scramble(digits[j], seeds[j])) + 0.5) * 0x1p-32;
            }
            int bit = Long.numberOfTrailingZeros(++index);
            if (bit < BITS) {
                flip(bit);
            } else {
                seek();
            }
        }

        private void seek() {
            for (int j = 0; j < digits.length; j++) {
                digits[j] = 0;
                seeds[j] = (int) Streams.key(Streams.key(key, index >>> BITS), j);
            }
            long position = index & ((1L << BITS) - 1);
            long gray = position ^ (position >>> 1);
            for (int bit = 0; bit < BITS; bit++) {
                if (((gray >>> bit) & 1) == 1) {
                    flip(bit);
                }
            }
        }

        private void flip(int bit) {
            for (int j = 0; j < digits.length; j++) {
                digits[j] ^= directions[bit][j];
            }
        }
    }

    /** With the bits reversed, sums and even products let each digit depend on the more significant ones only. */
    private static int scramble(int digits, int seed) {
        int x = Integer.reverse(digits) + seed;
        x ^= x * 0x6c50b47c;
        x ^= x * 0xb82f1e52;
        x ^= x * 0xc7afe638;
        x ^= x * 0x8d22f6e6;
        return Integer.reverse(x);
    }
}
