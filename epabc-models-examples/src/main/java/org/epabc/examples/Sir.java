package org.epabc.examples;

import java.util.function.DoubleSupplier;
import java.util.random.RandomGenerator;
import org.epabc.api.InputException;
import org.epabc.api.Option;
import org.epabc.api.Options;
import org.epabc.api.Parameter;
import org.epabc.api.Range;

/** An outbreak in a closed population: a chain of binomials for the susceptible and the infected, of whom a share is counted. */
final class Sir extends HiddenCounts {
    static final Option POPULATION = Option.of("population", Option.Type.INTEGER, "How many people there are")
            .withDefault(1000)
            .within(Range.atLeast(2));
    static final Option INFECTED = Option.of(
                    "infected", Option.Type.INTEGER, "How many are infected one step before the first row")
            .withDefault(1)
            .within(Range.atLeast(1));
    static final Option COUNTS = Option.of(
                    "counts", Option.Type.TEXT, "Whether a row counts all who are infected, or its new infections")
            .oneOf("prevalence", "incidence")
            .withDefault("prevalence");
    static final Option DISPERSION = Option.of(
                    "dispersion", Option.Type.NUMBER, "The standard deviation of the log of each row's reporting")
            .withDefault(0.0)
            .within(Range.closed(0, 10));

    /** Each row's time is cut into so many steps. */
    private static final int STEPS = 8;

    private final int population;
    private final int infected;
    private final boolean incidence;
    private final double dispersion;

    Sir(Options options) {
        super(
                options,
                Parameter.of(
                                "infection",
                                Range.POSITIVE,
                                "The infections that one case causes in a row's time, while all are susceptible")
                        .withExample(1.5),
                Parameter.of("recovery", Range.POSITIVE, "The rate at which a case ends")
                        .withExample(0.4),
                Parameter.of("report", Range.open(0, 1), "The share that is counted")
                        .withExample(0.6));
        population = options.integer(POPULATION.name());
        infected = options.integer(INFECTED.name());
        incidence = options.text(COUNTS.name()).equals("incidence");
        dispersion = options.number(DISPERSION.name());
        if (infected >= population) {
            throw new InputException("model.infected: " + infected + " leaves none of the population of " + population
                    + " to infect. Lower it, or set the option 'population'.");
        }
    }

    @Override
    public int exampleSize() {
        return 16;
    }

    @Override
    DoubleSupplier start(double[] theta, RandomGenerator random) {
        return new DoubleSupplier() {
            private double susceptible = population - infected;
            private double cases = infected;

            @Override
            public double getAsDouble() {
                double before = susceptible;
                for (int step = 0; step < STEPS && cases > 0; step++) {
                    double caught = Counts.binomial(susceptible, -Math.expm1(-theta[0] * cases / population / STEPS))
                            .draw(random);
                    cases += caught
                            - Counts.binomial(cases, -Math.expm1(-theta[1] / STEPS))
                                    .draw(random);
                    susceptible -= caught;
                }
                double reporting = theta[2] * Math.exp(dispersion * (random.nextGaussian() - dispersion / 2));
                return Counts.poisson(reporting * (incidence ? before - susceptible : cases))
                        .draw(random);
            }
        };
    }
}
