package org.example.light;

import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;
import org.epabc.api.Factors;
import org.epabc.api.Table;
import org.epabc.library.EpAbc;
import org.epabc.result.Result;

/** Other ways to set up a fit. */
public final class Variations {
    /** A regression, whose factors each depend on a covariate. */
    static Result regression(Table table) {
        return EpAbc.factors((data, context) -> Factors.of(data, context, "y")
                        .conditional(
                                row -> new double[] {data.number(row, data.column("x"))},
                                (theta, x, random) -> random.nextGaussian(theta[0] * x[0], 1)))
                .prior("slope", "normal(0, 2)")
                .fit(table);
    }

    /** A model from a plugin's jar, with other components than the defaults. */
    static Result named(Path jar, Table table) {
        return EpAbc.model("g-and-k")
                .plugin(jar)
                .option("model.column", "y")
                .prior("a", "normal(0, 5)")
                .prior("b", "lognormal(0, 1)")
                .prior("g", "fixed(2)")
                .prior("k", "uniform(0, 2)")
                .scheduler("sequential")
                .fit(table);
    }

    /** One training over a wide prior, and then a fit that needs no simulator. */
    static Result reused(Table like, Table table, Path file) {
        EpAbc.iid((theta, random) -> random.nextGaussian(theta[0], 80))
                .prior("mean", "normal(800, 200)")
                .train(like, 100, file);
        return EpAbc.fromTrained(file).prior("mean", "normal(850, 50)").fit(table);
    }

    /** A fit that reports its progress, and that another thread can stop. */
    static Result watched(EpAbc fit, Table table, AtomicBoolean stop) {
        return fit.onProgress(progress -> System.err.println(progress.simulations() + " simulations"))
                .cancelWhen(stop::get)
                .maxTime(Duration.ofMinutes(10))
                .fit(table);
    }
}
