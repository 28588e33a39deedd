package org.epabc.examples;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.epabc.api.Factor;
import org.epabc.api.Factors;
import org.epabc.api.InputException;
import org.epabc.api.Model;
import org.epabc.api.Option;
import org.epabc.api.Options;
import org.epabc.api.Parameter;
import org.epabc.api.Range;
import org.epabc.api.Table;
import org.jspecify.annotations.Nullable;

/** The drift-diffusion model of a choice between two responses and the time that it takes. */
final class Diffusion implements Model {
    static final Option LAPSE = Option.of(
                    "lapse", Option.Type.NUMBER, "The share of trials that are a fair guess at a uniform time")
            .withDefault(0.0)
            .within(new Range(0, true, 1, false));
    static final Option LONGEST = Option.of("longest", Option.Type.NUMBER, "The longest response time of a lapse")
            .optional()
            .within(Range.POSITIVE);
    static final Option DEADLINE = Option.of(
                    "deadline",
                    Option.Type.NUMBER,
                    "The time at which a trial ends; one with no time, or with this or more, is late")
            .optional()
            .within(Range.POSITIVE);
    static final Option CHOICE = Option.of(
                    "choice", Option.Type.TEXT, "The column of choices: 1 for the upper boundary, 0 for the lower")
            .withDefault("choice");
    static final Option RT =
            Option.of("rt", Option.Type.TEXT, "The column of response times").withDefault("rt");

    private final String choice;
    private final String rt;
    private final Trials law;

    Diffusion(Options options) {
        choice = options.text(CHOICE.name());
        rt = options.text(RT.name());
        double lapse = options.number(LAPSE.name());
        if (lapse > 0 && !options.has(LONGEST.name())) {
            throw new InputException("model.longest: a lapse's time is uniform from 0 to 'longest', which is not given."
                    + " Add it, such as the time at which a trial was cut off.");
        }
        if (choice.equalsIgnoreCase(rt)) {
            throw new InputException("model.rt: '" + rt + "' is the column of choices too. Name two columns.");
        }
        law = new Trials(
                lapse,
                lapse > 0 ? options.number(LONGEST.name()) : 0,
                options.has(DEADLINE.name()) ? options.number(DEADLINE.name()) : Double.POSITIVE_INFINITY);
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(
                Parameter.of("drift", Range.REAL, "The mean gain of evidence for choice 1 in a unit of time")
                        .withExample(1),
                Parameter.of("boundary", Range.POSITIVE, "The distance between the two boundaries")
                        .withExample(1.5),
                Parameter.of("start", Range.open(0, 1), "The starting point, as a share of that distance")
                        .withExample(0.5),
                Parameter.of("nondecision", Range.POSITIVE, "The time taken by perception and movement")
                        .withExample(0.3));
    }

    @Override
    public List<Factor> factors(Table given, Context context) {
        Table data = withLateTrials(given);
        Responses.check(data, choice, rt, law, context);
        int choices = data.column(choice);
        int times = data.column(rt);
        for (int row = 0; row < data.rows(); row++) {
            double chosen = data.number(row, choices);
            if (chosen != 0 && chosen != 1 && !Double.isNaN(chosen)) {
                throw data.refuse(row, choices, "is no choice. Write 1 for the upper boundary and 0 for the lower");
            }
            if (data.number(row, times) <= 0) {
                throw data.refuse(
                        row, times, "is no response time. Write a positive time, or nothing where there was none");
            }
        }
        return Factors.of(data, context, choice, rt)
                .withDensity(row -> law::logDensity)
                .iid(law);
    }

    /** The table with each late trial written as the simulator writes it. */
    private Table withLateTrials(Table data) {
        if (Double.isInfinite(law.deadline())) {
            return data;
        }
        int choices = data.column(choice);
        int times = data.column(rt);
        List<List<String>> rows = new ArrayList<>();
        for (int row = 0; row < data.rows(); row++) {
            List<String> cells = new ArrayList<>();
            for (int column = 0; column < data.columns().size(); column++) {
                cells.add(data.text(row, column));
            }
            if (!(data.number(row, times) < law.deadline())) {
                cells.set(choices, "0");
                cells.set(times, Double.toString(law.deadline()));
            }
            rows.add(cells);
        }
        return Table.ofText(
                        data.source(),
                        data.columns(),
                        rows,
                        IntStream.range(0, data.rows()).map(data::line).toArray())
                .withLevels(data.levels());
    }

    @Override
    public Optional<Table> simulate(double[] theta, int size, @Nullable Table like, RandomGenerator random) {
        Table table = like != null ? withLateTrials(like) : Table.ofRows(List.of(choice, rt), new double[size][2]);
        double[] trials = new double[2 * table.rows()];
        law.at(theta).draw(random, table.rows(), trials, 0);
        Table withChoices = Template.of(table, choice).filled(component(trials, 0));
        return Optional.of(Template.of(withChoices, rt).filled(component(trials, 1)));
    }

    private static double[] component(double[] trials, int place) {
        double[] values = new double[trials.length / 2];
        Arrays.setAll(values, k -> trials[2 * k + place]);
        return values;
    }
}
