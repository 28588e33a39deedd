package org.epabc.emulator;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.random.RandomGenerator;
import org.epabc.api.Emulator;
import org.epabc.emulator.internal.linear.Baseline;
import org.epabc.emulator.internal.linear.Link;
import org.epabc.emulator.internal.linear.Sample;
import org.epabc.emulator.internal.linear.Whitening;
import org.epabc.emulator.internal.network.Architecture;
import org.epabc.emulator.internal.network.Training;

/**
 * Takes the simplest law that the simulations do not refute: a regression, then a network for what that leaves, then a
 * mixture in place of the Gaussian, then terms for each label. A simpler law has less noise and extrapolates better.
 */
record NetworkEmulator(OptionalInt units, OptionalInt parts, OptionalInt cells) implements Emulator {
    /** Terms for each label cost simulations in proportion to the square of their number, which is little for so few. */
    private static final int FEW_LABELS = 32;

    /** So many values can show finer detail of a density's shape, such as a steep edge. */
    private static final int MANY_VALUES = 100_000;

    /** A logit that is fitted to a probit leaves about twice this divergence. */
    private static final double WRONG_LINK = 0.0005;

    private static final double LIGHT_DECAY = 0.05;

    @Override
    public byte[] train(Cases cases, int room, RandomGenerator random) {
        return fit(cases, room, random).toBytes();
    }

    @Override
    public Law read(byte[] trained) {
        return FittedLaw.read(ByteBuffer.wrap(trained));
    }

    @Override
    public Optional<Recurrent> recurrent() {
        return Optional.of(new RecurrentEmulator(cells, units, parts));
    }

    private FittedLaw fit(Cases cases, int room, RandomGenerator random) {
        Whitening whitening = Whitening.of(cases.inputs(), cases.parameters());
        boolean gaussian = cases.kind() == Kind.CONTINUOUS && !Normality.isRefuted(cases.values(), Link.IDENTITY);
        Link link = gaussian && Normality.isTestable(cases.values())
                ? Link.IDENTITY
                : Link.of(cases.kind(), cases.support());
        gaussian = cases.kind() == Kind.CONTINUOUS && !Normality.isRefuted(cases.values(), link);
        Sample sample = Sample.of(cases, whitening, link, random);
        Baseline pooled = Baseline.fit(sample, gaussian);

        FittedLaw plain = new FittedLaw(cases.kind(), whitening, link, pooled, null);
        boolean byLabel = sample.labelCount() > 1 && cases.inputs()[0].length == cases.parameters();
        Baseline baseline = pooled;
        double miscalibration = sample.isBinary() ? Residuals.miscalibration(plain, cases) : 0;
        if (cases.kind() == Kind.CONTINUOUS || sample.isBinary()) {
            Residuals residuals = new Residuals(plain, cases, random);
            if (miscalibration == 0
                    && residuals.areUniform(0)
                    && !residuals.dependOnInputs(whitening, random)
                    && !residuals.dependOnLabel()) {
                return plain;
            }
            byLabel = residuals.dependOnLabel() && !canPool(cases);
            baseline = byLabel && residuals.areShiftedByLabel() ? pooled.withLabels(sample) : pooled;
        }
        // Decay pulls every member towards the regression. Choices say too little to resist where that is wrong, or
        // absent.
        boolean adrift = sample.isBinary() ? miscalibration > WRONG_LINK : cases.kind() == Kind.CATEGORY;
        double decay = adrift ? LIGHT_DECAY : 1;
        while (true) {
            Architecture architecture = architecture(sample, room, gaussian, byLabel);
            FittedLaw law = new FittedLaw(
                    cases.kind(),
                    whitening,
                    link,
                    baseline,
                    new Training(architecture, sample, baseline, random).run(room, decay));
            Residuals residuals = new Residuals(law, cases, random);
            if (!byLabel && residuals.dependOnLabel()) {
                byLabel = true;
                baseline = residuals.areShiftedByLabel() ? pooled.withLabels(sample) : pooled;
            } else if (gaussian && !Normality.isTestable(cases.values()) && !residuals.areUniform(Residuals.SLIGHT)) {
                gaussian = false;
            } else {
                return law;
            }
        }
    }

    /** Whether a network should first try to explain the labels by their inputs. */
    private static boolean canPool(Cases cases) {
        return cases.inputs()[0].length > cases.parameters()
                && Arrays.stream(cases.labels()).distinct().count() > FEW_LABELS;
    }

    private Architecture architecture(Sample sample, int room, boolean gaussian, boolean byLabel) {
        return new Architecture(
                sample.kind(),
                sample.categories(),
                sample.inputs()[0].length,
                units.orElse(room < 2 ? 32 : 16 * (room + 1)),
                room < 2 ? 2 : 3,
                gaussian ? 0 : parts.orElse(4 * (room + (sample.size() > MANY_VALUES ? 2 : 1))),
                byLabel ? sample.labelCount() : 0);
    }
}
