package org.epabc.api;

/**
 * The local summary {@code s_i(y_i)} of a chunk. It is a pure function of each chunk: it uses no randomness, gives the
 * same bits wherever a chunk stands in a batch, and is called from many threads at once. It reads only the components
 * that its {@link Layout} has as observed, so that observed and simulated chunks are treated alike.
 */
public interface SummaryStatistic {
    /** The number of components of a summary. */
    int dimension();

    /**
     * Summarises the first {@code count} chunks, and writes the summaries one after another from the start of the buffer
     * {@code summaries}. Both arrays may be longer than needed. A summary with NaN or an infinity is a rejection.
     */
    void summarise(double[] chunks, int count, double[] summaries);

    /** The observed components themselves. */
    static SummaryStatistic identity(Layout layout) {
        return new Identity(layout);
    }

    /** A summary as a run file names it, before the chunks are known. */
    @FunctionalInterface
    interface Factory {
        /**
         * The summary for chunks of this layout.
         *
         * @throws InputException if it does not apply to such chunks
         */
        SummaryStatistic create(Layout layout);
    }
}
