package org.epabc.internal.learning;

import java.util.List;
import org.epabc.internal.learning.coding.Coding;

/** Evaluates the batches of one part. It stays on one thread. */
interface Lanes {
    /** One row of a target, at {@code size} of its points from the {@code first} on, which start at a lane of the batch. */
    record Run(Evaluator.Target target, Coding.Row row, int first, int size, int lane) {
        void fill(double[] column, double value) {
            for (int b = lane, end = b + size; b < end; b++) {
                column[b] = value;
            }
        }

        /** Copies a member's parameters into the first columns. */
        void parameters(int member, double[][] into) {
            double[][] own = target.points().inputs()[member];
            int from = target.from() + first;
            for (int j = 0; j < own.length; j++) {
                if (size == 1) {
                    into[j][lane] = own[j][from];
                } else {
                    System.arraycopy(own[j], from, into[j], lane, size);
                }
            }
        }

        /** Where the result of the first lane goes, for the row's value {@code k}. */
        int place(int k) {
            return target.offset() + row.summaries()[k] * target.count() + first;
        }

        /** Adds what a member found for the row's value {@code k}. */
        void scatter(int member, int k, double[] found) {
            double[] out = target.out()[member];
            int at = place(k);
            for (int b = lane, end = b + size; b < end; b++) {
                out[at++] += found[b];
            }
        }
    }

    /** Evaluates runs that fill so many lanes: their cdfs, or else their log densities. */
    void evaluate(List<Run> runs, int size, boolean cumulative);
}
