package org.epabc.internal.spark;

import java.util.List;
import java.util.Map;
import org.epabc.api.Executor;
import org.epabc.api.Option;
import org.epabc.api.Plugin;
import org.epabc.api.Provider;

/** Supplies the executor {@code spark}. No class of Spark's is loaded until a run starts it. */
public final class SparkPlugin implements Plugin {
    @Override
    public List<Provider<Executor.Factory>> executors() {
        return List.of(Provider.of(
                "spark",
                "An Apache Spark cluster.",
                options -> threads -> SparkCluster.start(options, threads),
                Option.of(
                                "master",
                                Option.Type.TEXT,
                                "Such as spark://host:7077 or local[2]; spark-submit sets it itself")
                        .optional(),
                Option.of("conf", Option.Type.MAP, "Spark's own settings, such as {spark.executor.memory: 4g}")
                        .withDefault(Map.of()),
                Option.of("include", Option.Type.TEXTS, "Files and folders beside the model's script that it needs")
                        .withDefault(List.of())));
    }
}
