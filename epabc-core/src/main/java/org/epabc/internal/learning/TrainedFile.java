package org.epabc.internal.learning;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.zip.CRC32;
import org.epabc.api.Emulator;
import org.epabc.api.InputException;
import org.epabc.api.Parameter;
import org.epabc.api.Range;
import org.epabc.internal.learning.coding.Part;
import org.epabc.internal.mixture.Mixture;
import org.epabc.internal.numerics.MultiNormal;
import org.epabc.internal.numerics.Vectors;

/**
 * A trained likelihood as users keep it: a first line that names the format, then numbers and names, then their CRC-32. It
 * holds no code. Every later release must read each earlier format.
 */
public final class TrainedFile {
    /** Its name in the folder of a run. */
    public static final String NAME = "likelihood.epabc";

    public static final int FORMAT = 1;

    private static final byte[] FIRST_LINE = "epabc trained likelihood\n".getBytes(StandardCharsets.US_ASCII);
    private static final int MOST_BYTES = 1 << 28;

    private TrainedFile() {}

    /** The file that a path means: itself, or the one in a run's folder. */
    public static Path at(Path path) {
        return Files.isDirectory(path) ? path.resolve(NAME) : path;
    }

    /** Whether a file starts as a trained likelihood does. */
    public static boolean isOne(Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            return Arrays.equals(in.readNBytes(FIRST_LINE.length), FIRST_LINE);
        } catch (IOException unreadable) {
            return false;
        }
    }

    public static byte[] toBytes(TrainedLikelihood trained) {
        Fields.Writer out = new Fields.Writer().count(FORMAT);
        write(trained.schema(), out);
        Region region = trained.region();
        out.list(
                region.mixture().components(),
                each -> out.number(each.weight())
                        .numbers(each.normal().mean())
                        .rows(each.normal().root()));
        out.number(region.lowest())
                .number(region.fringe())
                .numbers(region.least())
                .numbers(region.greatest());
        Quality quality = trained.quality();
        out.number((double) quality.simulations())
                .count(quality.chunks())
                .number(quality.error())
                .number(quality.inflation())
                .number(quality.misfit())
                .number(quality.overlap());
        Ensemble ensemble = trained.ensemble();
        ParameterInputs inputs = ensemble.parameters();
        out.counts(inputs.varying())
                .list(Arrays.asList(inputs.ranges()), out::range)
                .numbers(inputs.constants());
        out.list(ensemble.laws(), law -> LawFormat.write(law, out));
        out.list(
                ensemble.anchors(),
                anchor -> out.numbers(anchor.centre()).rows(anchor.shifts()).number(anchor.draws()));
        byte[] body = out.toBytes();
        return ByteBuffer.allocate(FIRST_LINE.length + body.length + Integer.BYTES)
                .put(FIRST_LINE)
                .put(body)
                .putInt(checksum(ByteBuffer.wrap(body)))
                .array();
    }

    /**
     * Reads a file, or the one in a run's folder.
     *
     * @param emulators gives the emulator with a name
     * @throws InputException if it is absent, damaged, too large or of a newer format
     */
    public static TrainedLikelihood read(Path path, Function<String, Emulator> emulators) {
        Path file = at(path);
        ByteBuffer bytes = ByteBuffer.wrap(contents(path, file));
        try {
            int end = bytes.limit() - Integer.BYTES;
            int format = bytes.getInt(FIRST_LINE.length);
            ByteBuffer body = bytes.slice(FIRST_LINE.length, end - FIRST_LINE.length);
            if (bytes.getInt(end) != checksum(body.duplicate()) || format < 1) {
                throw damaged(file);
            }
            if (format > FORMAT) {
                throw new InputException(file + " has format " + format + ", which is newer than this release reads ("
                        + FORMAT + "). Upgrade epabc.");
            }
            return tried(read(new Fields.Reader(body.position(Integer.BYTES)), emulators));
        } catch (InputException e) {
            throw e;
        } catch (RuntimeException e) {
            throw damaged(file);
        }
    }

    private static byte[] contents(Path path, Path file) {
        try {
            if (!Files.isRegularFile(file)) {
                throw new InputException(
                        Files.isDirectory(path)
                                ? path + " holds no " + NAME
                                        + ". Only a run that has learned its likelihood leaves one."
                                : "There is no file " + file + ".");
            }
            if (!isOne(file)) {
                throw new InputException(
                        file
                                + " is no trained likelihood. Give a file that 'epabc train' wrote, or the folder of a learned run.");
            }
            if (Files.size(file) > MOST_BYTES) {
                throw new InputException(file + " is too large for a trained likelihood, which has at most "
                        + (MOST_BYTES >> 20) + " MB. Copy it again, or train again.");
            }
            return Files.readAllBytes(file);
        } catch (IOException e) {
            throw new InputException(file + " cannot be read: " + e.getMessage(), e);
        }
    }

    private static TrainedLikelihood read(Fields.Reader in, Function<String, Emulator> emulators) {
        Schema schema = schema(in);
        Emulator emulator = emulators.apply(schema.emulator());
        Region region = new Region(
                new Mixture(
                        in.list(() -> new Mixture.Component(in.number(), new MultiNormal(in.numbers(), in.rows())))),
                in.number(),
                in.number(),
                in.numbers(),
                in.numbers());
        Quality quality =
                new Quality((long) in.number(), in.count(), in.number(), in.number(), in.number(), in.number());
        ParameterInputs inputs =
                new ParameterInputs(in.counts(), in.list(in::range).toArray(Range[]::new), in.numbers());
        return new TrainedLikelihood(
                schema,
                region,
                quality,
                new Ensemble(
                        inputs,
                        in.list(() -> LawFormat.read(in, inputs.size(), emulator)),
                        in.list(() -> new Anchor(in.numbers(), in.rows(), in.number()))));
    }

    private static void write(Schema schema, Fields.Writer out) {
        out.list(schema.settings().entrySet(), entry -> out.text(entry.getKey()).text(entry.getValue()));
        out.list(schema.columnOptions(), out::text);
        out.list(schema.parameters(), each -> out.text(each.name()).range(each.range()));
        out.list(
                schema.columns().stream().toList(),
                columns -> out.list(columns.observed(), out::text)
                        .list(
                                columns.features(),
                                each -> out.text(each.column())
                                        .count(each.lag())
                                        .list(each.labels(), out::text)));
        out.text(schema.emulator()).text(schema.observations());
    }

    private static Schema schema(Fields.Reader in) {
        SortedMap<String, String> settings = new TreeMap<>();
        in.list(() -> Map.entry(in.text(), in.text())).forEach(entry -> settings.put(entry.getKey(), entry.getValue()));
        return new Schema(
                settings,
                new TreeSet<>(in.list(in::text)),
                in.list(() -> Parameter.of(in.text(), in.range(), "")),
                in
                        .list(() -> new Schema.Columns(
                                in.list(in::text),
                                in.list(() -> new Schema.Feature(in.text(), in.count(), in.list(in::text)))))
                        .stream()
                        .findFirst(),
                in.text(),
                in.text());
    }

    /** Parts that do not agree in their sizes would otherwise fail in the middle of a fit. */
    private static TrainedLikelihood tried(TrainedLikelihood trained) {
        Ensemble ensemble = trained.ensemble();
        double[] theta = ensemble.parameters().constants();
        boolean sound = theta.length == trained.schema().parameters().size()
                && ensemble.members() > 1
                && trained.region().scales().length == ensemble.parameters().dimension()
                && trained.region().least().length == ensemble.parameters().dimension()
                && trained.region().greatest().length == ensemble.parameters().dimension();
        for (int anchor = Ensemble.NO_ANCHOR; anchor < ensemble.anchors().size(); anchor++) {
            sound &= ensemble.at(new double[][] {theta}, anchor, ensemble.members())
                            .size()
                    == 1;
        }
        for (TrainedLaw law : ensemble.laws()) {
            double[] typical = new double[law.coding().width()];
            law.coding().parts().stream()
                    .filter(part -> part.slot() != Part.VALIDITY)
                    .forEach(part -> typical[part.slot()] = part.kind() != Emulator.Kind.CATEGORY
                            ? part.value(part.typical())
                            : Arrays.stream(part.strata().atoms()).findFirst().orElse(0));
            double[][] logs = new double[ensemble.members()][1];
            ParameterInputs.Points points = ensemble.at(new double[][] {theta}, Ensemble.NO_ANCHOR, ensemble.members());
            law.evaluate(
                    false,
                    evaluator -> evaluator.add(
                            new Evaluator.Target(law.code(law.conditions().get(0), typical), points, 0, 1, logs, 0)));
            sound &= !Double.isNaN(Vectors.mean(logs)[0]);
        }
        if (!sound) {
            throw new IllegalArgumentException("its parts do not agree");
        }
        return trained;
    }

    private static int checksum(ByteBuffer bytes) {
        CRC32 crc = new CRC32();
        crc.update(bytes);
        return (int) crc.getValue();
    }

    private static InputException damaged(Path file) {
        return new InputException(file + " is damaged or cut short. Copy it again, or train again.");
    }
}
