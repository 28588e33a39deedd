package org.epabc.schedulers;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import org.epabc.api.Scheduler;

/**
 * Algorithm 5: the sites in a random order, cut into blocks. Each block is sorted, so a block of 1 is exactly Algorithm
 * 3 and a block of everything is exactly Algorithm 4.
 */
record BlockParallel(int block) implements Scheduler {
    @Override
    public List<int[]> blocks(int pass, int sites, RandomGenerator random) {
        int[] order = shuffled(sites, random);
        List<int[]> blocks = new ArrayList<>();
        for (int start = 0; start < sites; ) {
            int end = start + Math.min(block, sites - start);
            Arrays.sort(order, start, end);
            blocks.add(Arrays.copyOfRange(order, start, end));
            start = end;
        }
        return blocks;
    }

    private static int[] shuffled(int sites, RandomGenerator random) {
        int[] order = new int[sites];
        for (int i = 0; i < sites; i++) {
            int j = random.nextInt(i + 1);
            order[i] = order[j];
            order[j] = i;
        }
        return order;
    }
}
