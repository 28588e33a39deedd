package org.epabc.examples;

import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.epabc.api.Factor;
import org.epabc.api.Factors;
import org.epabc.api.Model;
import org.epabc.api.Option;
import org.epabc.api.Options;
import org.epabc.api.Parameter;
import org.epabc.api.Range;
import org.epabc.api.Table;
import org.jspecify.annotations.Nullable;

/** The predator-prey jump process, simulated exactly from one observed row to the next by Gillespie's method. */
final class LotkaVolterra implements Model {
    static final Option MAX_EVENTS = Option.of(
                    "max-events",
                    Option.Type.INTEGER,
                    "Events between two rows after which a draw is given up; by default 20 times the largest"
                            + " population in the data, and at least 10000")
            .optional()
            .within(Range.atLeast(1));

    /** A whole data set is drawn once, so it can afford far more events than a draw for a site. */
    private static final long DATA_SET_EVENTS = 10_000_000;

    private static final List<String> COLUMNS = List.of("time", "prey", "predator");

    private final Options options;

    LotkaVolterra(Options options) {
        this.options = options;
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(
                Parameter.of("birth", Range.POSITIVE, "The birth rate of each prey")
                        .withExample(0.4),
                Parameter.of("predation", Range.POSITIVE, "The rate at which each predator meets and eats each prey")
                        .withExample(0.005),
                Parameter.of("death", Range.POSITIVE, "The death rate of each predator")
                        .withExample(0.3));
    }

    @Override
    public List<Factor> factors(Table data, Context context) {
        Census census = Census.of(data);
        long cap = maxEvents(Math.max(10_000, (long) (20 * census.largest())));
        context.note("maxEvents", cap);
        return Factors.of(data, context, "prey", "predator")
                .conditional(
                        census::start,
                        start -> Factors.ofLength(2, theta -> (random, count, chunks, offset) -> {
                            for (int k = 0; k < count; k++) {
                                jump(theta, start, cap, random, chunks, offset + 2 * k);
                            }
                        }));
    }

    /** With no table to imitate, the rows are at times 0, 1, 2 and so on, from 50 prey and 100 predators. */
    @Override
    public Optional<Table> simulate(double[] theta, int size, @Nullable Table like, RandomGenerator random) {
        Table table = like != null
                ? like
                : Table.ofRows(
                        COLUMNS,
                        IntStream.range(0, size)
                                .mapToObj(time -> new double[] {time, 50, 100})
                                .toArray(double[][]::new));
        Census census = Census.of(table);
        long cap = Math.max(DATA_SET_EVENTS, maxEvents(0));
        double[] state = new double[2];
        for (int row = 0; row < table.rows(); row++) {
            double[] start = census.isEmpty(row) ? null : census.start(row);
            if (start != null && !Double.isNaN(start[0] + start[1])) {
                jump(theta, start, cap, random, state, 0);
                census.replace(row, state);
                if (Double.isNaN(state[0])) {
                    break;
                }
            }
        }
        Table withPrey = Template.of(table, "prey").filled(census.prey());
        return Optional.of(Template.of(withPrey, "predator").filled(census.predators()));
    }

    /** Rows share no simulations, so the cost of a fit goes with the square of their number. */
    @Override
    public int exampleSize() {
        return 20;
    }

    private long maxEvents(long fallback) {
        return options.has(MAX_EVENTS.name()) ? options.integer(MAX_EVENTS.name()) : fallback;
    }

    /** Writes the populations that follow {@code start} (prey, predators, duration), or NaN if the cap is passed. */
    private static void jump(double[] theta, double[] start, long cap, RandomGenerator random, double[] end, int at) {
        double prey = start[0];
        double predators = start[1];
        double left = start[2];
        for (long events = 0; events <= cap; events++) {
            double births = theta[0] * prey;
            double preyEvents = births + theta[1] * prey * predators;
            double total = preyEvents + theta[2] * predators;
            left -= random.nextExponential() / total;
            if (!(left >= 0)) {
                end[at] = prey;
                end[at + 1] = predators;
                return;
            }
            // The sign bits pick the event, because a branch here is mispredicted half of the time.
            double u = random.nextDouble() * total;
            long born = Double.doubleToRawLongBits(u - births) >>> 63;
            long bornOrEaten = Double.doubleToRawLongBits(u - preyEvents) >>> 63;
            prey += (double) (2 * born - bornOrEaten);
            predators += (double) (2 * bornOrEaten - born - 1);
        }
        end[at] = Double.NaN;
        end[at + 1] = Double.NaN;
    }
}
