package org.epabc.bench.baseline;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * What a method achieved at one level of effort.
 *
 * @param seconds the CPU time of one seed
 * @param simulations the chunks that one seed simulated
 * @param first the answer of the first seed
 */
record Trial(String setting, int seeds, double seconds, long simulations, double error, Answer first) {
    static Trial of(String setting, List<Answer> answers, double seconds, long simulations, Answer known) {
        return new Trial(setting, answers.size(), seconds, simulations, known.error(answers), answers.get(0));
    }

    static Optional<Trial> cheapest(List<Trial> trials, double level) {
        return trials.stream().filter(trial -> trial.error <= level).min(Comparator.comparingDouble(Trial::seconds));
    }

    String describe() {
        return String.format(
                Locale.ROOT,
                "%9.3f s %,14d chunks %2d seeds  error %7.2f  %s: %s",
                seconds,
                simulations,
                seeds,
                error,
                setting,
                first.describe());
    }
}
