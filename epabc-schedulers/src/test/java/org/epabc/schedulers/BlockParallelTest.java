package org.epabc.schedulers;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.epabc.api.Options;
import org.junit.jupiter.api.Test;

class BlockParallelTest {
    @Test
    void aBlockOfOneIsSequentialAndABlockOfEverythingIsParallel() {
        assertThat(blocks("block-parallel", 1, 1))
                .isDeepEqualTo(blocks("sequential", 0, 1))
                .hasDimensions(23, 1);
        assertThat(blocks("block-parallel", 23, 1))
                .isDeepEqualTo(blocks("parallel", 0, 2))
                .hasDimensions(1, 23);
    }

    @Test
    void blocksAreFullButForTheLastAndSorted() {
        int[][] blocks = blocks("block-parallel", 10, 1);
        assertThat(Arrays.stream(blocks).map(block -> block.length)).containsExactly(10, 10, 3);
        assertThat(Arrays.asList(blocks)).allSatisfy(block -> assertThat(block).isSorted());
    }

    @Test
    void everyOrderIsEquallyLikely() {
        RandomGenerator random = new SplittableRandom(1);
        Map<String, Long> counts = Stream.generate(() -> Arrays.deepToString(
                        new BlockParallel(1).blocks(1, 3, random).toArray()))
                .limit(6000)
                .collect(Collectors.groupingBy(order -> order, Collectors.counting()));
        // Each count has a standard deviation of 29.
        assertThat(counts.values())
                .hasSize(6)
                .allSatisfy(count -> assertThat(count).isBetween(880L, 1120L));
    }

    private static int[][] blocks(String name, int block, long seed) {
        return new SchedulersPlugin()
                .schedulers().stream()
                        .filter(provider -> provider.name().equals(name))
                        .findFirst()
                        .orElseThrow()
                        .create(Options.of(Map.of("block", block)))
                        .blocks(1, 23, new SplittableRandom(seed))
                        .toArray(int[][]::new);
    }
}
