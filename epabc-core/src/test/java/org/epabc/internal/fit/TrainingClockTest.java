package org.epabc.internal.fit;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class TrainingClockTest {
    @Test
    void aTrainingIsTimedByTheLastOne() {
        AtomicLong nanos = new AtomicLong();
        TrainingClock clock = new TrainingClock(nanos::get);
        assertThat(clock.start(1, 1000, 1)).isEqualTo("training 1");
        nanos.addAndGet(5_000_000_000L);
        clock.stop();
        nanos.addAndGet(60_000_000_000L);

        assertThat(clock.start(2, 8000, 1)).isEqualTo("training 2 (takes about 20 s)");
    }
}
