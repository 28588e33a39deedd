package org.epabc.internal.random;

import java.util.random.RandomGenerator;
import org.apache.commons.rng.core.source64.XoRoShiRo128PlusPlus;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/** Random streams that follow from keys, so that no stream depends on when or where another was used. */
public final class Streams {
    private Streams() {}

    /** The key for one purpose within a run. */
    public static long key(long seed, String purpose) {
        return key(mix(seed), purpose.hashCode());
    }

    /** The key of a numbered part. */
    public static long key(long parent, long index) {
        return mix(parent + mix(index + 1));
    }

    /** A generator for one thread. */
    public static RandomGenerator open(long key) {
        return new Generator(key);
    }

    /** SplitMix64's step. */
    private static long mix(long value) {
        long z = value + 0x9e3779b97f4a7c15L;
        z = (z ^ (z >>> 30)) * 0xbf58476d1ce4e5b9L;
        z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
        return z ^ (z >>> 31);
    }

    /** Normal and exponential draws come from Commons RNG, because the JDK's own differ between its releases. */
    private static final class Generator implements RandomGenerator {
        private final XoRoShiRo128PlusPlus bits;
        private final ZigguratSampler.NormalizedGaussian normal;
        private final ZigguratSampler.Exponential exponential;

        Generator(long key) {
            bits = new XoRoShiRo128PlusPlus(mix(key), mix(~key));
            normal = ZigguratSampler.NormalizedGaussian.of(bits);
            exponential = ZigguratSampler.Exponential.of(bits);
        }

        @Override
        public long nextLong() {
            return bits.next();
        }

        @Override
        public double nextGaussian() {
            return normal.sample();
        }

        @Override
        public double nextGaussian(double mean, double sd) {
            return mean + sd * normal.sample();
        }

        @Override
        public double nextExponential() {
            return exponential.sample();
        }
    }
}
