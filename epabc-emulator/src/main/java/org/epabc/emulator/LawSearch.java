package org.epabc.emulator;

import java.util.Arrays;
import java.util.OptionalInt;
import java.util.random.RandomGenerator;
import org.epabc.api.Emulator.Cases;
import org.epabc.api.Emulator.Kind;
import org.epabc.emulator.internal.linear.Baseline;
import org.epabc.emulator.internal.linear.Link;
import org.epabc.emulator.internal.linear.Sample;
import org.epabc.emulator.internal.linear.Whitening;
import org.epabc.emulator.internal.network.Architecture;
import org.epabc.emulator.internal.network.Network;
import org.epabc.emulator.internal.network.Training;

/**
 * Takes the simplest law that the simulations do not refute: a regression, then a network for what that leaves, then a
 * mixture in place of the Gaussian, then terms for each label. A simpler law has less noise and extrapolates better.
 */
final class LawSearch {
    /** Terms for each label cost simulations in proportion to the square of their number, which is little for so few. */
    private static final int FEW_LABELS = 32;

    /** So many values can show finer detail of a density's shape, such as a steep edge. */
    private static final int MANY_VALUES = 100_000;

    /** A logit that is fitted to a probit leaves about twice this divergence. */
    private static final double WRONG_LINK = 0.0005;

    private static final double LIGHT_DECAY = 0.1;

    /** The spread of a parameter as a small network reads it. A wider one has it fit the noise at each parameter value, and is for a round's wide design or a sharp law. */
    private static final double PARAMETER_SPREAD = 0.4;

    /** On fewer values it is narrower still, since their noise would make the posterior too narrow. */
    private static final int FEW_VALUES = 8000;

    /** A form that may well be refuted is first tried on so many values, if there are several times as many. */
    private static final int TRIAL_VALUES = 1 << 13;

    /** So many show any fault of a network that a richer form would mend. A regression is tested on more, since it is rigid. */
    private static final int ENOUGH_VALUES = 1 << 16;

    private final Cases cases;
    private final int room;
    private final OptionalInt units;
    private final OptionalInt parts;
    private final RandomGenerator random;
    private final Whitening standard;
    private final Whitening whitening;
    private final boolean isTestable;
    private final boolean mayBeGaussian;
    private final Sample sample;

    /** What a network is to learn, and from which regression it departs. */
    private record Form(boolean isGaussian, boolean byLabel, Baseline baseline, double decay) {}

    LawSearch(Cases cases, int room, OptionalInt units, OptionalInt parts, RandomGenerator random) {
        this.cases = cases;
        this.room = room;
        this.units = units;
        this.parts = parts;
        this.random = random;
        standard = Whitening.of(cases.inputs(), cases.parameters());
        double ample = Math.max(PARAMETER_SPREAD, Math.min(1, (double) Sample.size(cases.values()) / FEW_VALUES));
        whitening = standard.withParametersTimes(room == 0 ? 1 : Math.min(1, PARAMETER_SPREAD * ample * room));
        isTestable = Normality.isTestable(cases.values());
        boolean continuous = cases.kind() == Kind.CONTINUOUS;
        boolean asItIs = continuous && isTestable && !Normality.isRefuted(cases.values(), Link.IDENTITY);
        Link link = asItIs ? Link.IDENTITY : Link.of(cases.kind(), cases.support());
        mayBeGaussian = asItIs || (continuous && !Normality.isRefuted(cases.values(), link));
        sample = Sample.of(cases, whitening, link, random);
    }

    FittedLaw simplest() {
        Baseline pooled = Baseline.fit(sample, mayBeGaussian);
        FittedLaw plain = new FittedLaw(cases.kind(), whitening, sample.link(), pooled, null);
        boolean hasLabels = sample.labelCount() > 1;
        double miscalibration = sample.isBinary() ? Residuals.miscalibration(plain, cases) : 0;
        // Decay pulls every member towards the regression. Choices say too little to resist where that is wrong, or
        // absent.
        boolean isFarOff = sample.isBinary() ? miscalibration > WRONG_LINK : cases.kind() == Kind.CATEGORY;
        Form form = new Form(mayBeGaussian, false, pooled, isFarOff ? LIGHT_DECAY : 1);
        boolean mayBePlain = mayBeGaussian || (sample.isBinary() && miscalibration == 0);
        if (cases.kind() != Kind.CONTINUOUS && !sample.isBinary()) {
            form = new Form(false, hasLabels && !hasConditions(), pooled, form.decay());
        } else if (mayBePlain || hasLabels) {
            Residuals residuals = new Residuals(plain, cases, mayBePlain ? Integer.MAX_VALUE : ENOUGH_VALUES, random);
            if (mayBePlain
                    && residuals.areUniform(0)
                    && !residuals.dependOnLabel()
                    && !residuals.dependOnInputs(standard, random)) {
                return plain;
            }
            form = residuals.dependOnLabel() && !canPool() ? withLabels(form, residuals) : form;
        }
        if (sample.size() > 3 * TRIAL_VALUES && isInDoubt(form)) {
            form = tried(form);
        }
        while (true) {
            FittedLaw law = train(form, sample, room);
            Form next = richer(form, law, cases);
            if (next.equals(form)) {
                return law;
            }
            form = next;
        }
    }

    /** Goes on with an earlier law's network, unless that is too small for the room, or these cases do not suit it. */
    FittedLaw from(FittedLaw earlier) {
        Network network = earlier.network();
        if (network == null || !isLike(earlier, network.architecture())) {
            return simplest();
        }
        Sample on = Sample.of(cases, earlier.whitening(), earlier.link(), random);
        Architecture architecture = network.architecture();
        Form form = new Form(architecture.parts() == 0, architecture.labels() > 0, earlier.baseline(), 1);
        FittedLaw law = new FittedLaw(
                cases.kind(),
                earlier.whitening(),
                earlier.link(),
                earlier.baseline(),
                new Training(network, on, earlier.baseline(), random).goOn(room));
        return richer(form, law, cases).equals(form) ? law : simplest();
    }

    /** Choices are left out, since their decay depends on a stale regression, and so are short rows, which gain nothing. */
    private boolean isLike(FittedLaw earlier, Architecture architecture) {
        return earlier.kind() == cases.kind()
                && cases.kind() != Kind.CATEGORY
                && sample.hasLongRows()
                && earlier.link().equals(sample.link())
                && earlier.whitening().width() == whitening.width()
                && architecture.units() >= units(room)
                && (architecture.parts() == 0 ? mayBeGaussian : architecture.parts() >= parts(room, false))
                && (architecture.labels() == 0 || architecture.labels() == sample.labelCount());
    }

    private int units(int capacity) {
        return units.orElse(Math.max(16, Math.max(8 * (capacity + 1), 16 * (capacity - 1))));
    }

    private int parts(int capacity, boolean isLarge) {
        return parts.orElse(4 * Math.max(capacity + 1, isLarge ? 3 : 0));
    }

    /** The first form that a short training on a few values does not refute, or that is in no doubt. */
    private Form tried(Form first) {
        int rows = (int) Math.ceil((double) TRIAL_VALUES * cases.labels().length / (double) sample.size());
        Sample few = sample.last(rows);
        Form form = first;
        while (isInDoubt(form)) {
            Form next = richer(form, train(form, few, Math.min(1, room)), Residuals.last(cases, rows));
            if (next.equals(form)) {
                break;
            }
            form = next;
        }
        return form;
    }

    private boolean isInDoubt(Form form) {
        return (form.isGaussian() && !isTestable) || (!form.byLabel() && canPool());
    }

    /** The next form, if a law's residuals refute this one, and otherwise the same. */
    private Form richer(Form form, FittedLaw law, Cases trainedOn) {
        boolean mayNeedLabels = !form.byLabel() && sample.labelCount() > 1;
        boolean mayNeedMixture = form.isGaussian() && !isTestable;
        if (!mayNeedLabels && !mayNeedMixture) {
            return form;
        }
        Residuals residuals = new Residuals(law, trainedOn, ENOUGH_VALUES, random);
        if (mayNeedLabels && residuals.dependOnLabel()) {
            return withLabels(form, residuals);
        }
        return mayNeedMixture && !residuals.areUniform(Residuals.SLIGHT)
                ? new Form(false, form.byLabel(), form.baseline(), form.decay())
                : form;
    }

    private Form withLabels(Form form, Residuals residuals) {
        Baseline baseline = residuals.areShiftedByLabel() ? form.baseline().withLabels(sample) : form.baseline();
        return new Form(form.isGaussian(), true, baseline, form.decay());
    }

    private FittedLaw train(Form form, Sample on, int capacity) {

        boolean isLarge = on.size() > MANY_VALUES;
        Architecture architecture = new Architecture(
                on.kind(),
                on.categories(),
                whitening.width(),
                units(capacity),
                capacity == 0 || (isLarge && capacity == 1) ? 2 : 3,
                form.isGaussian() ? 0 : parts(capacity, isLarge),
                form.byLabel() ? sample.labelCount() : 0);
        return new FittedLaw(
                cases.kind(),
                whitening,
                on.link(),
                form.baseline(),
                new Training(architecture, on, form.baseline(), random).run(capacity, form.decay()));
    }

    private boolean hasConditions() {
        return whitening.width() > cases.parameters();
    }

    /** Whether a network should first try to explain the labels by their inputs. */
    private boolean canPool() {
        return hasConditions()
                && sample.labelCount() > FEW_LABELS
                && Arrays.stream(cases.labels())
                                .distinct()
                                .limit(FEW_LABELS + 1)
                                .count()
                        > FEW_LABELS;
    }
}
