package org.epabc.api;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** The simulators that {@link Factors} makes. Each is equal to another of the same law, which is how factors share. */
final class Laws {
    private Laws() {}

    record Repeated(Factors.Draw law) implements Simulator {
        @Override
        public Sampler at(double[] theta) {
            return (random, count, chunks, offset) -> {
                for (int k = 0; k < count; k++) {
                    chunks[offset + k] = law.draw(theta, random);
                }
            };
        }
    }

    record RepeatedGiven(Factors.ConditionalDraw law) implements Factors.Conditional {
        @Override
        public Simulator given(double[] condition) {
            return new Repeated((theta, random) -> law.draw(theta, condition, random));
        }
    }

    record Sized(int length, Simulator lambda) implements Simulator {
        @Override
        public Sampler at(double[] theta) {
            return lambda.at(theta);
        }
    }

    record Given(Factors.Conditional law, double[] condition, Simulator simulator) implements Simulator.Conditioned {
        static Given of(Factors.Conditional law, double[] condition) {
            // Adding zero turns -0.0 into 0.0, which Arrays.equals would tell apart.
            double[] key = Arrays.stream(condition).map(x -> x + 0.0).toArray();
            return new Given(law, key, law.given(key.clone()));
        }

        @Override
        public Sampler at(double[] theta) {
            return simulator.at(theta);
        }

        @Override
        public int length() {
            return simulator.length();
        }

        @Override
        public void simulate(double[][] thetas, int count, RandomGenerator random, double[] chunks) {
            simulator.simulate(thetas, count, random, chunks);
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Given that && law.equals(that.law) && Arrays.equals(condition, that.condition);
        }

        @Override
        public int hashCode() {
            return 31 * law.hashCode() + Arrays.hashCode(condition);
        }
    }
}
