package org.epabc.internal.learning;

/**
 * How much to simulate and train next, as a state with one transition. Rounds first find where to simulate: each learns
 * roughly, and the next design is the prior times that likelihood raised to a power. Trainings then add draws and capacity
 * until the error is small enough, or more would not help.
 *
 * @param number that of the round or the training, from 1
 * @param draws how many to add, over all members; 0 where the last training is only to be tested again
 * @param held how many the trainings have had so far, with these
 * @param fresh how many fresh draws are to test a training
 * @param capacity how flexible the emulator's law may be
 * @param goesOn whether the members start from where the last training left them
 */
public record Policy(
        Goal goal,
        Stage stage,
        int number,
        double power,
        long draws,
        long held,
        long fresh,
        int capacity,
        boolean goesOn) {
    /** The shares of the accuracy that the fresh draws' noise and the members' spread may each take. */
    private static final double FRESH_SHARE = 0.55;

    private static final double MEMBERS_SHARE = 0.85;

    /** The share that they may take together. The rest is for the correction. */
    private static final double LEARNING_SHARE = 0.94;

    /** Fresh draws are cheap beside training, so they grow with it, and leave more of the accuracy to the members. */
    private static final double FRESH_PART = 0.2;

    /** The root of a divergence overstates the error that it causes, since much of it lies where theta has no say. */
    private static final double TOLERATED_MISFIT = 2;

    /** More of them gain nothing once their variance is below this share of the squared accuracy. */
    private static final double FRESH_NOISE = 0.1;

    private static final int MOST_FRESH = 8;

    private static final int MOST_ROUNDS = 24;
    public static final double POWER_GROWTH = 4;

    /** The last design holds as much information as this many chunks for each unknown, and is at least twice as wide as the posterior. */
    private static final double CHUNKS_PER_UNKNOWN = 3;

    private static final double FIRST_CHUNKS = 3;

    public static final double HIGHEST_POWER = 0.3;

    /** A wider design takes in laws that are far from any that the data allow. */
    private static final double LOWEST_POWER = 0.03;

    /** But over a design with more than so many chunks' information, a law changes too little to show how. */
    private static final double MOST_CHUNKS = 150;

    /** A memory has more to learn at each parameter value, so the design holds at least this share of one series' information. */
    private static final double SHARE_OF_SERIES = 0.15;

    /** A round's draws for each parameter and three more, at an accuracy of 0.1 or finer. */
    private static final double ROUND_DRAWS = 512;

    private static final double ROUND_SHARE_OF_BUDGET = 1.0 / 14;

    /** The first training's draws for each of a few parameters, and the most of any, over the squared accuracy. */
    private static final double FIRST_DRAWS = 160;

    private static final double MOST_DRAWS = 200_000;
    private static final int FEWEST_DRAWS = 256;
    private static final int FEWEST_SERIES = 16;
    private static final double SERIES_DRAWS = 0.75;
    /** From so many draws on, the network grows with them. A bias that two trainings share would otherwise never show. */
    private static final long MANY_DRAWS = 1_000_000;

    /** Over the squared accuracy. On fewer draws all members blur an edge or weaken an effect alike, which their spread does not show. */
    private static final double FEW_DRAWS = 4000;

    private static final int MOST_TRAININGS = 7;
    private static final int MOST_CAPACITY = 4;
    /** A first training whose spread is within these shares of the accuracy has found a plain law, of a series or of rows. */
    private static final double PLAIN_SERIES = 0.35;

    private static final double PLAIN = 0.65;
    private static final double NEAR = 1.75;
    private static final double STARVED = 2;
    private static final double CONFIRMING_GROWTH = 4;

    /** A misfit that is not the noise of a small training, and that capacity mends sooner than draws do. */
    private static final double GROSS_MISFIT = 0.1;

    private static final double LEAST_GROWTH = 2;
    private static final double CAUTIOUS_GROWTH = 2.5;
    private static final double SPARE = 1.2;
    private static final double LEAST_SERIES_GROWTH = 1.4;
    private static final double MOST_GROWTH = 10;

    /** What the run is at. The last three are its endings. */
    public enum Stage {
        ROUND,
        TRAINING,
        ENOUGH,
        OUT_OF_SIMULATIONS,
        /** More simulations and training no longer pay. */
        STALLED
    }

    /**
     * What is to be learned.
     *
     * @param chunks those of the data, or of the data sets that the likelihood is to serve
     * @param parameters how many of a chunk's parameters vary
     * @param unknowns how many values the chunks inform between them, besides the groups' effects
     * @param length how many simulations one draw counts as: the steps of a whole series, or else 1
     */
    public record Goal(double accuracy, int chunks, int parameters, int unknowns, double length) {
        public Goal(double accuracy, int chunks, int parameters, int unknowns) {
            this(accuracy, chunks, parameters, unknowns, 1);
        }

        /** A series shows only one parameter value, so learning takes more rows than if each had its own. */
        private double breadth() {
            return length == 1 ? 1 : Math.sqrt(length) * SERIES_DRAWS;
        }

        private double fewestDraws() {
            return Math.max(FEWEST_DRAWS, FEWEST_SERIES * length);
        }

        /** No method can do with fewer simulations. */
        public double floor() {
            return chunks / (accuracy * accuracy);
        }

        /** That of the first round: about one chunk's worth, and whole steps short of the last. */
        private double firstPower() {
            double power = lastPower();
            while (power * chunks >= FIRST_CHUNKS) {
                power /= POWER_GROWTH;
            }
            return power;
        }

        /** Whether a law hardly changes over a design of this power, so that few parameter values tell as much as many. */
        public boolean isNarrowAt(double power) {
            return power * chunks >= 2 * unknowns;
        }

        /** That of the likelihood in the last design. */
        public double lastPower() {
            return Math.min(
                    HIGHEST_POWER,
                    Math.max(
                            Math.min(LOWEST_POWER, MOST_CHUNKS / chunks),
                            Math.max(SHARE_OF_SERIES * length, CHUNKS_PER_UNKNOWN * Math.max(unknowns, 2)) / chunks));
        }

        public boolean isMetBy(Report report) {
            return report.covered() && fits(report.misfit()) && report.error() <= LEARNING_SHARE * accuracy;
        }

        public boolean fits(double misfit) {
            return misfit <= TOLERATED_MISFIT * accuracy * accuracy;
        }
    }

    /**
     * What a round or a training found. Errors are in posterior standard deviations.
     *
     * @param covered whether the design covered what it found, and for a round, whether it would stay about the same
     * @param spread the error that shows in the members
     * @param drift what a bias that they share adds to that
     * @param noise the error that the fresh draws leave
     * @param misfit the chi-squared divergence of fresh draws from the learned law
     * @param isBiased whether the law's form, more than the number of draws, holds the training back
     * @param extrapolates whether the answer hangs on chunks beyond the simulations
     * @param remaining the simulations that are left
     */
    public record Report(
            boolean covered,
            double spread,
            double drift,
            double noise,
            double misfit,
            boolean isBiased,
            boolean extrapolates,
            long remaining) {
        /** An error that could not be told is no small one. */
        public Report {
            spread = Double.isNaN(spread) ? Double.POSITIVE_INFINITY : spread;
            drift = Double.isNaN(drift) ? 0 : drift;
        }

        public Report(
                boolean covered, double spread, double noise, double misfit, boolean extrapolates, long remaining) {
            this(covered, spread, 0, noise, misfit, false, extrapolates, remaining);
        }

        /** This report, given the spread that also counts a bias that all members share. */
        public Report within(double whole, boolean biased) {
            return new Report(
                    covered,
                    spread,
                    Math.sqrt(Math.max(0, whole * whole - spread * spread)),
                    noise,
                    misfit,
                    biased,
                    extrapolates,
                    remaining);
        }

        public static Report ofRound(boolean settled, long remaining) {
            return new Report(settled, 0, 0, 0, false, remaining);
        }

        public double error() {
            return Math.hypot(Math.hypot(spread, drift), noise);
        }
    }

    /** The first round. */
    public static Policy start(Goal goal, long remaining) {
        return round(goal, 1, goal.firstPower(), remaining);
    }

    /** The first training, where the design is known without rounds. */
    public static Policy training(Goal goal, long remaining) {
        long fresh = freshDraws(goal, remaining);
        return new Policy(goal, Stage.TRAINING, 0, goal.lastPower(), 0, 0, fresh, 1, false)
                .growTo(
                        Math.max(
                                goal.fewestDraws(),
                                FIRST_DRAWS
                                        * Math.min(goal.parameters(), 2 * Math.sqrt(goal.parameters()))
                                        * goal.breadth()
                                        / square(goal.accuracy())),
                        1,
                        remaining - fresh);
    }

    /** How many fresh draws bring their noise within its share, as far as the budget allows. */
    public static long freshDraws(Goal goal, long remaining) {
        double wanted = Math.max(goal.floor() / square(FRESH_SHARE), FIRST_DRAWS / square(goal.accuracy()));
        return (long) Math.min(wanted, 0.45 * (double) remaining);
    }

    /** The simulations of the next step, with the fresh draws. */
    public long cost() {
        return draws + fresh;
    }

    public boolean hasEnded() {
        return stage != Stage.ROUND && stage != Stage.TRAINING;
    }

    public Policy next(Report report) {
        if (stage == Stage.ROUND) {
            boolean arrived = power == goal.lastPower() && report.covered();
            boolean costly = report.remaining() < held;
            return arrived || costly || number == MOST_ROUNDS
                    ? training(goal, report.remaining())
                    : round(goal, number + 1, Math.min(goal.lastPower(), POWER_GROWTH * power), report.remaining())
                            .after(held);
        }
        if (goal.isMetBy(report)) {
            // What all members have yet to learn shows only between two trainings. A law that they learn at once has no
            // such part.
            boolean doubtful = number == 1
                    && report.spread() > (goal.length() > 1 ? PLAIN_SERIES : PLAIN) * goal.accuracy()
                    && report.remaining() > CONFIRMING_GROWTH * (double) held;
            return doubtful
                    ? growTo(CONFIRMING_GROWTH * (double) held, capacity, report.remaining())
                    : ended(Stage.ENOUGH);
        }
        boolean fits = goal.fits(report.misfit());
        double most = Math.max(MOST_DRAWS, FIRST_DRAWS * MOST_GROWTH * MOST_GROWTH * goal.breadth())
                / square(goal.accuracy());
        // An answer that hangs on an extrapolation gains nothing from the last of its precision.
        boolean futile = report.extrapolates() && !isNear(report) && (report.covered() ? fits : number > 2);
        boolean refuted = report.covered() && report.misfit() > 3 * GROSS_MISFIT && capacity == MOST_CAPACITY;
        double sharper = freshToMeet(report);
        if (fits
                && !futile
                && report.covered()
                && number > 1
                && draws > 0
                && sharper <= Math.min((double) held, (double) report.remaining())) {
            return new Policy(goal, stage, number, power, 0, held, (long) sharper, capacity, goesOn);
        }
        if (futile || refuted || number == MOST_TRAININGS || 1.4 * (double) held > most) {
            return ended(Stage.STALLED);
        }
        if (fits && report.covered() && Math.hypot(report.spread(), report.drift()) < report.noise() / 2) {
            return ended(Stage.OUT_OF_SIMULATIONS);
        }
        return larger(report, most);
    }

    /** The next training, with at most so many draws. */
    private Policy larger(Report report, double most) {
        boolean isAmple = goal.length() == 1 && held > MANY_DRAWS;
        // A law that could only be learned near the posterior is a hard one, whose bias lasts while its noise falls.
        boolean isHard = goal.length() == 1 && power > goal.lastPower() && LEAST_GROWTH * (double) held > MANY_DRAWS;
        // The first training is small, so its faults may be mere noise.
        boolean poor =
                !goal.fits(report.misfit()) || report.isBiased() || isHard || report.spread() > 2 * goal.accuracy();
        boolean gross = report.misfit() > GROSS_MISFIT;
        // With many chunks a small training leads the posterior astray by its noise alone.
        boolean isStarved = goal.length() == 1 && number < 3 && (double) held < STARVED * goal.floor();
        boolean isNear = isNear(report);
        boolean richer = capacity < MOST_CAPACITY
                && (capacity <= number)
                && !isNear
                && !isStarved
                && (number > (isAmple ? 2 : 3)
                        || (number >= 2 && poor)
                        || (gross && (report.covered() || goal.length() == 1)));
        double wanted = Math.max(
                SPARE * square(report.spread() / (MEMBERS_SHARE * goal.accuracy())),
                report.misfit() / square(goal.accuracy()));
        // Under a large network, the bias falls with the draws too.
        wanted = capacity > 1 && goal.length() == 1 ? Math.pow(wanted, 0.75) : wanted;
        // A drift tells the earlier training's bias, which often falls much faster than noise does. So it asks for
        // little.
        wanted = Math.max(wanted, report.drift() > 0 ? CAUTIOUS_GROWTH : 0);
        wanted = Math.max(wanted, goal.length() == 1 ? FEW_DRAWS / square(goal.accuracy()) / (double) held : 0);
        // Many draws would be wasted on a design that has not caught up with the posterior, or where a larger network
        // will do the work.
        double limit = !report.covered() || gross || report.extrapolates()
                ? CAUTIOUS_GROWTH
                : richer ? CONFIRMING_GROWTH : number == 1 ? MOST_GROWTH : MOST_GROWTH / 2;
        double growth = goal.length() > 1
                ? seriesGrowth(wanted, report.drift() > 0)
                : Math.max(LEAST_GROWTH, Math.min(limit, wanted));
        // A law that could not be learned so widely may be learned nearer the posterior. But there each draw tells
        // less, so mere noise is no reason.
        boolean isLoose =
                goal.length() == 1 && report.spread() > 5 * goal.accuracy() && !goal.fits(4 * report.misfit());
        boolean nearer = !isStarved && (gross || (report.covered() && isLoose));
        Policy next = (nearer ? at(Math.min(HIGHEST_POWER, POWER_GROWTH * power)) : this)
                .growTo(
                        Math.min(most, growth * (double) held),
                        capacity + (!richer ? 0 : gross && capacity == 1 && goal.length() == 1 ? 2 : 1),
                        report.remaining());
        return isNear ? next.goingOn() : next;
    }

    /** Whether only a little noise is left to lose, so that the members can go on as they are. */
    private boolean isNear(Report report) {
        return goal.length() == 1
                && number > 1
                && number < MOST_TRAININGS - 1
                && report.covered()
                && goal.fits(report.misfit())
                && !report.isBiased()
                && Math.hypot(report.spread(), report.drift()) < NEAR * goal.accuracy();
    }

    /** Series are dear, so their number grows by what is wanted with nothing to spare. */
    private double seriesGrowth(double wanted, boolean drifts) {
        return number == 1
                ? CONFIRMING_GROWTH
                : Math.max(drifts ? CAUTIOUS_GROWTH : LEAST_SERIES_GROWTH, Math.min(CONFIRMING_GROWTH, wanted / SPARE));
    }

    /** How many fresh draws would leave so little noise that the same members meet the goal, with some to spare. */
    private double freshToMeet(Report report) {
        double room = square(LEARNING_SHARE * goal.accuracy()) - square(report.spread()) - square(report.drift());
        return room > 0 ? 1.5 * (double) fresh * square(report.noise()) / room : Double.POSITIVE_INFINITY;
    }

    /** A posterior that takes many rounds is a hard one, so later rounds draw more. */
    private static Policy round(Goal goal, int number, double power, long remaining) {
        double wanted = ROUND_DRAWS
                * goal.breadth()
                * (goal.parameters() + 3)
                * Math.max(0.4, Math.min(1, 0.1 / goal.accuracy()))
                * (1 + number / 4);
        long draws = (long) Math.max(goal.fewestDraws(), Math.min(wanted, ROUND_SHARE_OF_BUDGET * (double) remaining));
        return new Policy(
                goal,
                draws > remaining ? Stage.OUT_OF_SIMULATIONS : Stage.ROUND,
                number,
                power,
                draws,
                draws,
                0,
                0,
                false);
    }

    private Policy at(double other) {
        return new Policy(goal, stage, number, other, draws, held, fresh, capacity, goesOn);
    }

    private Policy goingOn() {
        return new Policy(goal, stage, number, power, draws, held, fresh, capacity, true);
    }

    private Policy after(long earlier) {
        return new Policy(goal, stage, number, power, draws, earlier + held, fresh, capacity, goesOn);
    }

    /** A budget that would not pay for a further training after this one is all spent on this one. */
    private Policy growTo(double total, int nextCapacity, long remaining) {
        long more = (long) Math.min(total - (double) held, (double) remaining);
        if (more < Math.max((long) goal.fewestDraws(), held / 4)) {
            return ended(Stage.OUT_OF_SIMULATIONS);
        }
        more = remaining < 1.25 * (double) more + (double) held / 4 ? remaining : more;
        long wanted = (long)
                Math.min(FRESH_PART * (double) (held + more), MOST_FRESH * (double) freshDraws(goal, Long.MAX_VALUE));
        boolean again = number > 0
                && FRESH_NOISE * square(goal.accuracy()) * (double) fresh < goal.chunks()
                && wanted >= 2 * fresh
                && wanted <= remaining - more;
        return new Policy(
                goal,
                Stage.TRAINING,
                number + 1,
                power,
                more,
                held + more,
                again ? wanted : fresh,
                nextCapacity,
                false);
    }

    private Policy ended(Stage ending) {
        return new Policy(goal, ending, number, power, 0, held, fresh, capacity, goesOn);
    }

    private static double square(double x) {
        return x * x;
    }
}
