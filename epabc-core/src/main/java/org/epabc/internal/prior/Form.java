package org.epabc.internal.prior;

import java.util.List;
import java.util.Locale;
import org.epabc.api.Range;

/** The priors that a run file can name, with their arguments. */
enum Form {
    NORMAL("mean", "sd"),
    LOGNORMAL("meanlog", "sdlog"),
    UNIFORM("low", "high"),
    LOGUNIFORM("low", "high"),
    GAMMA("shape", "rate"),
    EXPONENTIAL("rate"),
    HALFNORMAL("sd"),
    HALFCAUCHY("scale"),
    HALFSTUDENT("df", "scale"),
    INVERSEGAMMA("shape", "scale"),
    STUDENT("df", "location", "scale"),
    CAUCHY("location", "scale"),
    BETA("a", "b"),
    TRUNCNORMAL("mean", "sd", "low", "high"),
    FIXED("value");

    @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
    private final List<String> arguments;

    Form(String... arguments) {
        this.arguments = List.of(arguments);
    }

    String word() {
        return name().toLowerCase(Locale.ROOT);
    }

    List<String> arguments() {
        return arguments;
    }

    /** Such as {@code normal(mean, sd)}. */
    String signature() {
        return word() + "(" + String.join(", ", arguments) + ")";
    }

    Range support(double[] x) {
        return switch (this) {
            case NORMAL, STUDENT, CAUCHY, FIXED -> Range.REAL;
            case LOGNORMAL, GAMMA, EXPONENTIAL, HALFNORMAL, HALFCAUCHY, HALFSTUDENT, INVERSEGAMMA -> Range.POSITIVE;
            case BETA -> Range.open(0, 1);
            case UNIFORM, LOGUNIFORM -> Range.open(x[0], x[1]);
            case TRUNCNORMAL -> Range.open(x[2], x[3]);
        };
    }

    Scale scale(double[] x) {
        return this == LOGUNIFORM ? new Scale.LogProbit(x[0], x[1]) : Scale.of(support(x));
    }

    /** The law on that scale. */
    Law law(double[] x) {
        return switch (this) {
            case NORMAL, LOGNORMAL -> new Law.Normal(x[0], x[1]);
            case UNIFORM, LOGUNIFORM -> new Law.Normal(0, 1);
            case GAMMA -> new Law.LogOfGamma(x[0], x[1]);
            case EXPONENTIAL -> new Law.LogOfGamma(1, x[0]);
            case HALFNORMAL -> Law.TruncatedNormal.of(0, x[0], support(x));
            case HALFCAUCHY -> new Law.LogOfHalfStudent(1, x[0]);
            case HALFSTUDENT -> new Law.LogOfHalfStudent(x[0], x[1]);
            case INVERSEGAMMA -> new Law.Negated(new Law.LogOfGamma(x[0], x[1]));
            case STUDENT -> new Law.Student(x[0], x[1], x[2]);
            case CAUCHY -> new Law.Student(1, x[0], x[1]);
            case BETA -> new Law.ProbitOfBeta(x[0], x[1]);
            case TRUNCNORMAL ->
                support(x).equals(Range.REAL) ? NORMAL.law(x) : Law.TruncatedNormal.of(x[0], x[1], support(x));
            case FIXED -> throw new IllegalStateException("a fixed value has no law");
        };
    }
}
