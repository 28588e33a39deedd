package org.epabc.internal.tuning;

/**
 * A run of passes at one precision.
 *
 * @param passes how many it has had
 * @param doublings how often the run has had to double its draws to settle
 * @param retries how often it has had to double them for sites that were put off
 * @param averaged how many independent passes the answer is an average of
 */
record Stage(Precision precision, int passes, int doublings, int retries, int averaged) {
    Stage afterPass() {
        return new Stage(precision, passes + 1, doublings, retries, averaged);
    }

    Stage at(Precision next) {
        return new Stage(next, 0, doublings, retries, averaged);
    }

    Stage doubled() {
        return new Stage(precision.finer(), 0, doublings + 1, retries, averaged);
    }

    Stage retried() {
        return new Stage(precision.finer(), 0, doublings, retries + 1, averaged);
    }

    Stage averaging() {
        return new Stage(precision, passes, doublings, retries, averaged + 1);
    }

    /** This stage, made precise enough for a pass to stand by itself. */
    Stage within(double accuracy) {
        return new Stage(
                new Precision(Math.min(precision.error(), accuracy), false), passes, doublings, retries, averaged);
    }
}
