package org.epabc.testkit;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.epabc.api.Scheduler;
import org.epabc.internal.random.Streams;
import org.junit.jupiter.api.Test;

/** What every {@link Scheduler} must do. */
public abstract class SchedulerContract {
    private static final int[] SITES = {1, 2, 3, 9, 10, 11, 47, 100, 1501};
    private static final int PASSES = 5;

    /** The scheduler under test. */
    protected abstract Scheduler scheduler();

    @Test
    void eachPassHasEachSiteOnce() {
        Scheduler scheduler = scheduler();
        for (int sites : SITES) {
            for (int pass = 1; pass <= PASSES; pass++) {
                List<int[]> blocks = scheduler.blocks(pass, sites, Streams.open(sites));
                assertTrue(blocks.stream().allMatch(block -> block.length > 0), "no block may be empty");
                assertArrayEquals(
                        IntStream.range(0, sites).toArray(),
                        blocks.stream().flatMapToInt(Arrays::stream).sorted().toArray(),
                        "pass " + pass + " must have each of " + sites + " sites in exactly one block");
            }
        }
    }

    @Test
    void blocksFollowFromTheArgumentsAlone() {
        Scheduler used = scheduler();
        for (int sites : SITES) {
            for (int pass = 1; pass <= PASSES; pass++) {
                assertArrayEquals(
                        used.blocks(pass, sites, Streams.open(sites)).toArray(),
                        scheduler().blocks(pass, sites, Streams.open(sites)).toArray(),
                        "a scheduler must keep no state, and take all its randomness from the generator that it is given");
            }
        }
    }
}
