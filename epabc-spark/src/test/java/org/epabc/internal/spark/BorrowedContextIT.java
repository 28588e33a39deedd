package org.epabc.internal.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerJobStart;
import org.junit.jupiter.api.Test;

class BorrowedContextIT {
    private static final String INTERRUPT = "spark.job.interruptOnCancel";

    @Test
    void onlyOurOwnJobsAreInterruptedOnCancel() throws InterruptedException {
        SparkContext context = new SparkContext(new SparkConf()
                .setMaster("local[1]")
                .setAppName("host")
                .set("spark.driver.host", "127.0.0.1")
                .set("spark.ui.enabled", "false"));
        context.setLogLevel("OFF"); // the jobs fail, since nothing is shipped
        BlockingQueue<String> jobs = new LinkedBlockingQueue<>();
        context.addSparkListener(new SparkListener() {
            @Override
            public void onJobStart(SparkListenerJobStart job) {
                jobs.add(job.properties().getProperty(INTERRUPT, "unset"));
            }
        });
        try (SparkCluster cluster = new SparkCluster(context, false)) {
            for (String before : new String[] {null, "false"}) {
                context.setLocalProperty(INTERRUPT, before);
                cluster.open(new byte[1])
                        .submit(List.of(new byte[1]), reply -> {})
                        .cancel(true);

                assertThat(context.getLocalProperty(INTERRUPT)).isEqualTo(before);
                assertThat(jobs.poll(1, TimeUnit.MINUTES)).isEqualTo("true");
            }
        } finally {
            context.stop();
        }
    }
}
