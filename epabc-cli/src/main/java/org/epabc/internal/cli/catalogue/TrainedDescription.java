package org.epabc.internal.cli.catalogue;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.epabc.internal.learning.ParameterInputs;
import org.epabc.internal.learning.Quality;
import org.epabc.internal.learning.Schema;
import org.epabc.internal.learning.TrainedFile;
import org.epabc.internal.learning.TrainedLikelihood;
import org.epabc.internal.learning.coding.Condition;
import org.epabc.internal.text.Text;

/** Says what a trained likelihood is valid for. */
public final class TrainedDescription {
    private TrainedDescription() {}

    public static String of(TrainedLikelihood trained) {
        Schema schema = trained.schema();
        List<List<String>> settings = new ArrayList<>();
        schema.settings().forEach((key, value) -> settings.add(List.of(key, value.replace("\n", ", "))));
        settings.add(List.of("emulator", schema.emulator()));
        schema.columns().ifPresent(columns -> settings.add(List.of("columns", String.join(", ", columns.observed()))));
        return "A trained likelihood, of format " + TrainedFile.FORMAT + "\n"
                + DescribeCommand.section("Trained for", settings)
                + DescribeCommand.section("Parameters, as simulated", parameters(trained))
                + DescribeCommand.section("Conditions, as simulated", conditions(trained))
                + "\n" + quality(trained.quality()) + "\n";
    }

    private static List<List<String>> parameters(TrainedLikelihood trained) {
        ParameterInputs inputs = trained.ensemble().parameters();
        double[] least = inputs.natural(trained.region().least());
        double[] greatest = inputs.natural(trained.region().greatest());
        return IntStream.range(0, least.length)
                .mapToObj(j -> List.of(
                        trained.schema().parameters().get(j).name(),
                        span(Math.min(least[j], greatest[j]), Math.max(least[j], greatest[j]))))
                .toList();
    }

    private static List<List<String>> conditions(TrainedLikelihood trained) {
        List<Condition> conditions = trained.ensemble().laws().get(0).conditions();
        return IntStream.range(0, conditions.get(0).features().length)
                .mapToObj(j -> {
                    DoubleSummaryStatistics values = conditions.stream()
                            .mapToDouble(each -> each.features()[j])
                            .summaryStatistics();
                    String name = trained.schema()
                            .columns()
                            .map(columns -> name(columns.features().get(j)))
                            .orElse("number " + (j + 1));
                    return List.of(name, span(values.getMin(), values.getMax()));
                })
                .toList();
    }

    private static String name(Schema.Feature feature) {
        return feature.column()
                + (feature.labels().isEmpty() ? "" : "[" + feature.labels().get(0) + "]")
                + (feature.lag() == 0 ? "" : ", lag " + feature.lag());
    }

    private static String span(double least, double greatest) {
        return least == greatest
                ? "fixed at " + Text.number(least)
                : Text.number(least) + " to " + Text.number(greatest);
    }

    private static String quality(Quality quality) {
        return "It took " + Text.count(quality.simulations()) + " simulations. "
                + (Double.isNaN(quality.error())
                        ? "No fresh ones have tested it."
                        : "On " + Text.count(quality.chunks()) + " chunks it leaves an error of about "
                                + Text.number(quality.error())
                                + " posterior sds in each mean,\nwhich grows as the root of their number.");
    }
}
