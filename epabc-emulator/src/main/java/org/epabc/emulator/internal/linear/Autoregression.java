package org.epabc.emulator.internal.linear;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.epabc.api.Emulator;

/**
 * A regression of each value of a series on its {@link Lags}. It follows a series that wanders far beside its noise, which
 * a network's floats could not.
 *
 * @param longest the length of the longest series that it was fitted to
 */
public record Autoregression(Lags.Shape shape, int longest, Whitening whitening, Baseline baseline) {
    /** In the mean log scale. */
    private static final double CLEAR_GAIN = 0.1;

    public static Autoregression fit(Emulator.Cases series, RandomGenerator random) {
        Lags.Shape shape = Lags.Shape.of(series);
        Emulator.Cases rows = Lags.sample(shape, series, random);
        Whitening whitening = Whitening.of(rows.inputs(), rows.parameters());
        return new Autoregression(
                shape,
                Arrays.stream(series.values()).mapToInt(own -> own.length).max().orElseThrow(),
                whitening,
                baseline(Sample.of(rows, whitening, shape.link(), random)));
    }

    /** The network can undo the noise of a plain slope, but hardly that of a slope which follows the parameters. So those must earn their place. */
    private static Baseline baseline(Sample sample) {
        Baseline plain = Baseline.fit(sample.withoutProducts(), false);
        if (sample.kind() == Emulator.Kind.CATEGORY) {
            return plain;
        }
        Baseline rich = Baseline.fit(sample, false);
        double gain = Arrays.stream(sample.inputs())
                .mapToDouble(x -> plain.logScale(x, 0) - rich.logScale(x, 0))
                .average()
                .orElseThrow();
        return gain > CLEAR_GAIN ? rich : plain;
    }

    /** The same at the mean parameters, whatever it is given. */
    public Autoregression withoutParameters() {
        return new Autoregression(shape, longest, whitening.withParametersTimes(0), baseline);
    }

    public void write(Bytes out) {
        out.kind(shape.kind());
        out.integer(shape.categories());
        out.integer(shape.parameters());
        out.integer(shape.inputs());
        out.integer(longest);
        out.doubles(
                shape.link().low(),
                shape.link().high(),
                shape.link().largest(),
                shape.link().least(),
                shape.typical());
        whitening.write(out);
        baseline.write(out);
    }

    public static Autoregression read(ByteBuffer in) {
        Emulator.Kind kind = Bytes.kind(in);
        int categories = Bytes.count(in, 1);
        int parameters = Bytes.count(in, 1);
        int inputs = Bytes.count(in, 1);
        int longest = in.getInt();
        double[] numbers = Bytes.doubles(in);
        return new Autoregression(
                new Lags.Shape(
                        kind,
                        categories,
                        new Link(numbers[0], numbers[1], numbers[2], numbers[3]),
                        parameters,
                        inputs,
                        numbers[4]),
                longest,
                Whitening.read(in),
                Baseline.read(in));
    }
}
