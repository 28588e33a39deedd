package org.epabc.internal.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.epabc.internal.learning.Ensemble;
import org.epabc.internal.likelihood.ChunkDensities;
import org.epabc.internal.likelihood.LogFactors;
import org.epabc.internal.likelihood.Outliers;
import org.epabc.internal.likelihood.known.KnownDensities;
import org.epabc.internal.likelihood.learned.LearnedDensities;
import org.epabc.internal.likelihood.learned.SharedLaw;
import org.epabc.internal.parallel.Mapper;
import org.epabc.internal.run.Settings;
import org.epabc.internal.sites.Sites;
import org.epabc.internal.structure.ParameterMap;
import org.epabc.internal.tasks.TaskRunner;
import org.epabc.internal.tasks.Worker;

/**
 * The data's chunks, each with its way to a density.
 *
 * @param laws those of the chunks whose density is learned; all others have a known one
 * @param mapper it ends a run whose time is up
 */
record Observations(Worker worker, List<SharedLaw> laws, Outliers outliers, Mapper mapper) {

    static Observations of(TaskRunner runner, Settings settings, boolean learned) {
        Sites sites = runner.worker().sites();
        List<SharedLaw> laws =
                learned || settings.outliers() > 0 ? SharedLaw.of(sites, settings.forecast()) : List.of();
        double[][] summaries = new double[sites.simulated()][];
        for (int k = 0; k < laws.size() && settings.outliers() > 0; k++) {
            for (int chunk : laws.get(k).chunks()) {
                summaries[chunk] = laws.get(k).observed(chunk);
            }
        }
        Outliers outliers =
                settings.outliers() > 0 ? Outliers.of(settings.outliers(), Arrays.asList(summaries)) : Outliers.NONE;
        return new Observations(runner.worker(), learned ? laws : List.of(), outliers, runner.inTime());
    }

    Sites sites() {
        return worker.sites();
    }

    ParameterMap map() {
        return sites().structure().map();
    }

    /** The number of each cell's chunks, among the first so many. */
    int[] chunksByCell(int count) {
        int[] chunks = new int[map().cells().size()];
        IntStream.range(0, count).forEach(chunk -> chunks[sites().cell(chunk)]++);
        return chunks;
    }

    /**
     * An ensemble's first members, with an anchor for each cell.
     *
     * @param pools whether their densities are averaged, and not their logs
     */
    record Learned(Ensemble ensemble, int members, IntUnaryOperator anchorOfCell, boolean pools) {
        /** A mean of logs keeps a search away from where rough members differ. Over a series it is too harsh even for that. */
        Learned(Ensemble ensemble, int members, IntUnaryOperator anchorOfCell) {
            this(
                    ensemble,
                    members,
                    anchorOfCell,
                    ensemble.laws().stream().anyMatch(law -> law.coding().isSeries()));
        }

        Learned pooled() {
            return new Learned(ensemble, members, anchorOfCell, true);
        }

        static Learned first(Ensemble ensemble) {
            return new Learned(ensemble, 1, cell -> Ensemble.NO_ANCHOR);
        }

        Learned firstMember() {
            return new Learned(ensemble, 1, anchorOfCell);
        }
    }

    LogFactors factors(Optional<Learned> learned) {
        return factors(learned, Double.POSITIVE_INFINITY);
    }

    /** From an even sample of about so many chunks, which stand for all. Every cell keeps some, and series stay whole. */
    LogFactors factors(Optional<Learned> learned, double most) {
        int[] all = chunksByCell(sites().size());
        int[] seen = new int[all.length];
        int[] kept = Arrays.stream(all)
                .map(count ->
                        (int) Math.min(count, sites().hasSeries() ? count : Math.ceil(count * most / sites().size())))
                .toArray();
        BitSet wanted = new BitSet();
        for (int chunk = 0; chunk < sites().size(); chunk++) {
            int cell = sites().cell(chunk);
            long place = seen[cell]++;
            wanted.set(chunk, (place + 1) * kept[cell] / all[cell] > place * kept[cell] / all[cell]);
        }
        List<ChunkDensities> sources = new ArrayList<>();
        learned.ifPresent(own -> sources.add(densities(own, wanted::get)));
        int first = laws.isEmpty() ? 0 : sites().simulated();
        sources.add(new KnownDensities(
                worker,
                IntStream.range(first, sites().size()).filter(wanted::get).toArray()));
        return new LogFactors(map(), sources, outliers, cell -> all[cell] / Math.max(1.0, kept[cell]), mapper);
    }

    /** The chunks whose observed summary the simulator cannot give, rising. */
    int[] impossible(Learned learned) {
        return densities(learned, chunk -> true).impossible();
    }

    private LearnedDensities densities(Learned learned, IntPredicate wanted) {
        return new LearnedDensities(
                laws,
                wanted,
                learned.ensemble(),
                learned.members(),
                learned.anchorOfCell(),
                learned.pools(),
                outliers.areAllowed());
    }
}
