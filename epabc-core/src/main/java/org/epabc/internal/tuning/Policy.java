package org.epabc.internal.tuning;

/** What differs between updaters that keep their draws and those that draw afresh in every pass. */
enum Policy {
    /** Passes iterate to a fixed point, which has the whole error of the draws. */
    RECYCLED {
        @Override
        double measured(Report report) {
            return report.error();
        }

        @Override
        double target(double accuracy) {
            return accuracy;
        }

        @Override
        double steadying(Report report, double loosest) {
            return report.error() > loosest ? Tuning.ROUGH_ALPHA : 1;
        }

        @Override
        double stepNoise(Report report, Report previous, Stage stage) {
            boolean fresh = stage.passes() > 0 && report.renewed() && previous.renewed() && report.gain() < 2;
            return fresh
                    ? Math.min(report.pass().stepError(), 2 * stage.precision().error())
                    : 0;
        }
    },

    /** Every pass has noise of its own, so the last ones are averaged. */
    INDEPENDENT {
        @Override
        double measured(Report report) {
            return report.pass().ownError();
        }

        @Override
        double target(double accuracy) {
            return accuracy * AVERAGED;
        }

        @Override
        double steadying(Report report, double loosest) {
            double own = report.pass().ownError();
            return own > 0 ? Math.max(0.1, Math.pow(1.5 * loosest / own, 2)) : 1;
        }

        @Override
        double stepNoise(Report report, Report previous, Stage stage) {
            return report.pass().stepError();
        }
    };

    /** Independent passes are averaged in twos at least, so each may be this much less precise than the answer. */
    private static final double AVERAGED = 1.35;

    /** The error that the precision of a pass controls. */
    abstract double measured(Report report);

    /** What that error has to reach. */
    abstract double target(double accuracy);

    /** The share of the next pass to take, where its noise would throw the approximation about. Kept draws bring the last pass's error with them. Fresh ones do not, and damping a precise pass would only keep the old error. */
    abstract double steadying(Report report, double loosest);

    /** The standard error of a pass's move. */
    abstract double stepNoise(Report report, Report previous, Stage stage);
}
