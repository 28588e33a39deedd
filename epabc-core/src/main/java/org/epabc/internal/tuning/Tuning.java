package org.epabc.internal.tuning;

import java.util.Optional;
import org.epabc.internal.ep.StepSize;

/**
 * Chooses the precision and the damping of each pass, in stages: a rough one until the approximation stays put, then
 * ever more precise ones until the measured error is within the accuracy. Immutable: {@link #next} is the one transition.
 */
public final class Tuning {
    /** At the end, the fixed point may be this share of the accuracy away. That is the last move times the gain. */
    private static final double FINAL_GAP = 0.15;

    /** An earlier stage is left once a pass moves the answer by less than this share of its precision. */
    private static final double STAGE_MOVE = 0.6;

    /** A move of up to this many of its own standard errors is put down to noise. */
    private static final double NOISE_MOVE = 2.5;

    /** A precision that is this share of the accuracy, and still falls short, is not going to reach it. */
    private static final double STALLED_PRECISION = 0.02;

    /**
     * While the approximation travels, or its noise throws it about, sites are refitted at different places within a pass.
     * Their mismatches then keep it wandering, unless each takes only a part of its step.
     */
    static final double ROUGH_ALPHA = 0.5;

    /** A start that is near already begins at this multiple of the accuracy. */
    private static final double WARM_PRECISION = 2.5;

    /** Its passes are not damped, so they need more precision than this share of the loosest. */
    private static final double WARM_SHARE = 0.6;

    /** An error of this many standard deviations throws the approximation off the points that it came from. */
    private static final double MOST_ERROR = 1;

    /** The rough stage may leave this many sites out. More could hold the answer far from where the others put it. */
    private static final int MOST_LEFT_OUT = 2;

    private static final int MOST_DOUBLINGS = 6;

    private static final int MOST_UNSETTLED = 80;
    private static final int CLOSING_PASSES = 6;

    private final Goal goal;
    private final double loosest;
    private final Course course;
    private final Stage stage;
    private final Optional<Ending> ending;

    /**
     * The passes so far.
     *
     * @param unsettled how many in a row did not settle
     * @param closing how many came after the budget was spent
     */
    private record Course(int passes, Report last, Damping damping, int unsettled, int closing) {}

    private Tuning(Goal goal, double loosest, Course course, Stage stage, Optional<Ending> ending) {
        this.goal = goal;
        this.loosest = loosest;
        this.course = course;
        this.stage = stage;
        this.ending = ending;
    }

    /**
     * The tuning of a first pass.
     *
     * @param statistics the size of the family
     * @param passes how many passes the fit has made before
     * @param start the state before any pass. One with an error is the answer to a like problem, and is near already.
     */
    public static Tuning start(Goal goal, int statistics, int passes, Report start) {
        double loosest = Precision.loosest(statistics);
        Precision first = Double.isNaN(start.error())
                ? new Precision(loosest, true)
                : new Precision(Math.min(WARM_SHARE * loosest, WARM_PRECISION * goal.accuracy()), false);
        return new Tuning(
                        goal,
                        loosest,
                        new Course(passes, start, Damping.NONE, 0, 0),
                        Stage.first(first),
                        Optional.empty())
                .withinPasses();
    }

    public Precision precision() {
        return stage.precision();
    }

    public StepSize stepSize() {
        Double given = goal.damping();
        return given == null ? new StepSize(alpha(), true) : new StepSize(given, false);
    }

    /** Why there is no further pass, if there is none. */
    public Optional<Ending> ending() {
        return ending;
    }

    /** Whether a pass at this tuning left the approximation where it was, as far as its precision can tell. */
    public boolean isSettledBy(Report report) {
        boolean couldEnd = isAccurate(report);
        if (couldEnd && report.pass().partial()) {
            return false;
        }
        double allowed = couldEnd
                ? goal.accuracy() * FINAL_GAP / report.gain()
                : STAGE_MOVE * precision().error();
        double noise = course.passes() == 0 ? 0 : report.policy().stepNoise(report, course.last(), stage);
        return report.pass().move() < allowed || report.pass().move() < NOISE_MOVE * noise;
    }

    /** The tuning after a pass. */
    public Tuning next(Report report) {
        boolean settled = isSettledBy(report);
        Tuning after = new Tuning(goal, loosest, recorded(report, settled), stage.afterPass(), Optional.empty());
        if (report.spent().isPresent()) {
            return after.close(report, settled).withinPasses();
        }
        return (settled ? after.advance(report) : after.persist(report)).withinPasses();
    }

    private double alpha() {
        double alpha = course.damping().alpha();
        if (precision().rough()) {
            return Math.min(alpha, course.passes() == 0 ? 1 : ROUGH_ALPHA);
        }
        double steady = course.last().policy().steadying(course.last(), loosest);
        return Math.min(Math.min(alpha, steady), 1.0 / (stage.averaged() + 1));
    }

    private boolean isAccurate(Report report) {
        return !precision().rough() && report.error() <= goal.accuracy();
    }

    private Course recorded(Report report, boolean settled) {
        boolean telling = !settled && stage.passes() > 0;
        return new Course(
                course.passes() + 1,
                report,
                telling ? course.damping().after(course.last().pass(), report.pass()) : course.damping(),
                settled ? 0 : course.unsettled() + 1,
                course.closing() + (report.spent().isPresent() ? 1 : 0));
    }

    /** After a pass that did not settle. A stage so noisy that every pass needs new draws never would. */
    private Tuning persist(Report report) {
        if (course.unsettled() >= MOST_UNSETTLED) {
            return ended(Ending.UNSETTLED);
        }
        boolean drawsAnew = report.recycled() && !precision().rough() && stage.passes() > 1 && report.renewed();
        return drawsAnew && report.error() > MOST_ERROR ? doubled().orElse(this) : this;
    }

    /** After a pass that settled: the end, or the next stage. */
    private Tuning advance(Report report) {
        if (precision().rough()) {
            return leaveRough(report);
        }
        if (!report.pass().putOff().isEmpty()) {
            return retry(report);
        }
        double target = report.policy().target(goal.accuracy());
        double measured = report.policy().measured(report);
        boolean averages = !report.recycled()
                && (stage.averaged() > 0 || Math.min(measured, 1.5 * precision().error()) <= target);
        Stage now = averages ? stage.averaging() : stage;
        if (isAccurate(report) && (report.recycled() || now.averaged() > 1)) {
            return ended(Ending.CONVERGED);
        }
        if (precision().error() < STALLED_PRECISION * goal.accuracy()) {
            return report.recycled() ? ended(Ending.STALLED) : at(now);
        }
        if (now.averaged() == 1) {
            return at(now);
        }
        return at(now.at(
                report.amplified()
                        ? precision().halfway(target, measured)
                        : precision().towards(target, measured)));
    }

    /** A site costs most while the approximation is far from it, so those left out are brought in by degrees. */
    private Tuning leaveRough(Report report) {
        boolean lacking = report.recycled() && report.pass().putOff().cardinality() > MOST_LEFT_OUT;
        Optional<Tuning> again = lacking ? doubled() : Optional.empty();
        double atLoosest =
                report.policy().measured(report) * loosest / precision().error();
        Precision first = new Precision(loosest, true).towards(report.policy().target(goal.accuracy()), atLoosest);
        return again.orElseGet(() -> at(Stage.first(first)));
    }

    /** After a settled pass that put sites off. Where they had acceptances enough, noise had thrown their cavities off. */
    private Tuning retry(Report report) {
        if (report.unmatched()) {
            return stage.passes() > 1 ? ended(Ending.UNMATCHED) : this;
        }
        return doubled().orElseGet(() -> ended(Ending.UNSETTLED));
    }

    /** The stage again with twice the draws, which is the one cure for draws too few to work with. */
    private Optional<Tuning> doubled() {
        return stage.doublings() < MOST_DOUBLINGS ? Optional.of(at(stage.doubled())) : Optional.empty();
    }

    /** With the budget spent, settles on the draws at hand. */
    private Tuning close(Report report, boolean settled) {
        Ending spent = report.spent().orElseThrow();
        return spent != Ending.OUT_OF_TIME && !settled && report.recycled() && course.closing() <= CLOSING_PASSES
                ? this
                : ended(spent);
    }

    /** Ends at the limit on passes. The last pass that is allowed has to stand by itself. */
    private Tuning withinPasses() {
        boolean oscillates = course.damping().oscillates();
        if (ending.isEmpty() && course.passes() >= goal.maxPasses()) {
            return ended(course.unsettled() > 2 && oscillates ? Ending.UNSETTLED : Ending.OUT_OF_PASSES);
        }
        return ending.isEmpty() && course.passes() + 1 == goal.maxPasses() && !oscillates
                ? at(stage.within(goal.accuracy()))
                : this;
    }

    private Tuning at(Stage other) {
        return new Tuning(goal, loosest, course, other, ending);
    }

    private Tuning ended(Ending reason) {
        return new Tuning(goal, loosest, course, stage, Optional.of(reason));
    }
}
