package org.epabc.bench.peers;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.epabc.api.Table;
import org.epabc.bench.harness.CpuClock;
import org.epabc.bench.harness.Effort;
import org.epabc.bench.harness.Printout;
import org.epabc.bench.harness.Sample;
import org.epabc.bench.harness.Timed;
import org.epabc.extremes.internal.data.Maxima;
import org.epabc.extremes.internal.data.Sheet;
import org.epabc.extremes.internal.data.Stations;
import org.epabc.extremes.internal.data.Surfaces;
import org.epabc.extremes.internal.margins.Margins;
import org.epabc.extremes.internal.surface.Formulas;
import org.epabc.internal.cli.table.TableFormat;
import org.epabc.internal.cli.table.Tables;

/**
 * Times the fit of GEV surfaces with sandwich errors, in processes that are already warm: ours, and SpatialExtremes'
 * {@code fitspatgev}. Ours also matches the stations and fits each alone. The arguments are a wide table of maxima with a
 * year, and a table of stations with x and y.
 */
public final class Fitspatgev {
    private static final Formulas FORMULAS = new Formulas(List.of("1 + x + y + year", "1 + x + y", "1"));

    /** The CPU clock ticks more slowly than one fit takes. */
    private static final int FITS_IN_A_ROUND = Effort.isBrief() ? 1 : 100;

    private final Table data;
    private final Table stations;

    private Fitspatgev(String data, String stations) {
        this.data = Tables.read(Path.of(data), TableFormat.AUTO);
        this.stations = Tables.read(Path.of(stations), TableFormat.AUTO);
    }

    public static void main(String[] arguments) throws IOException {
        if (arguments.length != 2) {
            throw new IllegalArgumentException("give a table of maxima and a table of stations");
        }
        int rounds = Effort.rounds(5);
        Fitspatgev benchmark = new Fitspatgev(arguments[0], arguments[1]);
        Sample first = new Sample(DoubleStream.of(benchmark.milliseconds(1)));
        benchmark.milliseconds(3 * FITS_IN_A_ROUND);
        Sample ours = new Sample(DoubleStream.generate(() -> benchmark.milliseconds(FITS_IN_A_ROUND))
                .limit(rounds));
        Printout table = new Printout("", "log likelihood", "CPU ms a fit", "ratio");
        table.row("epabc, first fit", "", first, "");
        table.row("epabc", String.format(Locale.ROOT, "%.3f", benchmark.fit()), ours, "");
        Optional<Timed> peer =
                new Peer("Rscript", "fitspatgev.R").run(List.of(arguments[0], arguments[1], String.valueOf(rounds)));
        if (peer.isEmpty()) {
            System.out.println("The R package SpatialExtremes is not installed, so only epabc is timed.");
        } else {
            List<String> lines = peer.get().output().lines().map(String::strip).toList();
            Sample theirs = new Sample(Arrays.stream(lines.get(1).split(" ", -1))
                    .mapToDouble(seconds -> 1000 * Double.parseDouble(seconds)));
            table.row("fitspatgev", lines.get(0), theirs, theirs.over(ours));
        }
        table.print(1);
    }

    private double milliseconds(int fits) {
        CpuClock clock = new CpuClock();
        for (int k = 0; k < fits; k++) {
            fit();
        }
        return 1000 * clock.seconds() / fits;
    }

    /** The maximum of the log likelihood. Nothing is kept from one fit to the next. */
    private double fit() {
        Sheet sheet = Sheet.of(data, new Stations(stations), Optional.empty());
        return Maxima.read(sheet, Margins.GEV, Optional.of(new Surfaces(FORMULAS)))
                .surfaces()
                .orElseThrow()
                .logLikelihood();
    }
}
