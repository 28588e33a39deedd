package org.epabc.internal.ep;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.epabc.api.Scheduler;
import org.epabc.internal.random.Streams;

/** Asks the scheduler for a pass's blocks, and holds it to its contract: a skipped site would go unnoticed. */
public record Schedule(Scheduler scheduler, long seed) {
    public List<int[]> blocks(int pass, int[] sites) {
        List<int[]> blocks = scheduler.blocks(pass, sites.length, Streams.open(Streams.key(seed, "order")));
        int[] all = blocks.stream().flatMapToInt(Arrays::stream).sorted().toArray();
        if (!Arrays.equals(all, IntStream.range(0, sites.length).toArray())) {
            throw new IllegalStateException("the scheduler did not put each of the " + sites.length
                    + " sites in exactly one block of pass " + pass);
        }
        return blocks.stream()
                .map(block -> Arrays.stream(block).map(k -> sites[k]).toArray())
                .toList();
    }
}
