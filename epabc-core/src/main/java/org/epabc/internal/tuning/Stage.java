package org.epabc.internal.tuning;

/**
 * A run of passes at one precision.
 *
 * @param passes how many it has had
 * @param doublings how often the draws have had to be doubled, in the rough stage or since
 * @param averaged how many independent passes the answer is an average of
 */
record Stage(Precision precision, int passes, int doublings, int averaged) {
    static Stage first(Precision precision) {
        return new Stage(precision, 0, 0, 0);
    }

    Stage afterPass() {
        return new Stage(precision, passes + 1, doublings, averaged);
    }

    Stage at(Precision next) {
        return new Stage(next, 0, doublings, averaged);
    }

    Stage doubled() {
        return new Stage(precision.finer(), 0, doublings + 1, averaged);
    }

    Stage averaging() {
        return new Stage(precision, passes, doublings, averaged + 1);
    }

    /** This stage, made precise enough for a pass to stand by itself. */
    Stage within(double accuracy) {
        return new Stage(new Precision(Math.min(precision.error(), accuracy), false), passes, doublings, averaged);
    }
}
