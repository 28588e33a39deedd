package org.epabc.internal.cli.store;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonStreamContext;
import com.fasterxml.jackson.core.JsonToken;
import java.io.CharConversionException;
import java.io.IOException;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.zip.CRC32C;
import org.epabc.api.InputException;

/**
 * The small file that says whose checkpoint this is and how much of the journal counts.
 *
 * @param release the version of epabc that last added to the checkpoint
 * @param committed how many bytes of the journal are known to be on the disk
 */
record Manifest(RunIdentity identity, String release, long committed) {
    static final String FILE = "checkpoint.json";
    private static final int FORMAT = 1;
    private static final int MAX_BYTES = 16 << 20;
    private static final JsonFactory JSON = new JsonFactory();

    /** Reads the manifest, and refuses one that is damaged or of a newer format. */
    static Manifest read(Path folder) throws IOException {
        Path file = folder.resolve(FILE);
        Map<String, String> entries = new TreeMap<>();
        Map<String, String> defaults = new TreeMap<>();
        Map<String, String> top = new TreeMap<>();
        Map<String, Long> numbers = parse(file, Map.of("identity", entries, "defaults", defaults, "", top));
        long format = numbers.getOrDefault("format", -1L);
        if (format > FORMAT) {
            throw new InputException("The checkpoint " + file + " has format " + format + ", which is newer than this"
                    + " release reads (" + FORMAT
                    + "). Resume it with the release that wrote it, or start again with --force.");
        }
        boolean first = !top.containsKey("release") && !numbers.containsKey("releaseChecksum");
        Manifest manifest = new Manifest(
                new RunIdentity(entries, first ? FirstRelease.defaults(entries) : defaults),
                top.getOrDefault("release", FirstRelease.VERSION),
                numbers.getOrDefault("committed", -1L));
        if (format != FORMAT
                || manifest.committed < 0
                || numbers.getOrDefault("checksum", -1L) != manifest.checksum()
                || (!first && numbers.getOrDefault("releaseChecksum", -1L) != manifest.releaseChecksum())) {
            throw damaged(file, "its contents do not match its checksum");
        }
        return manifest;
    }

    static InputException damaged(Path file, String how) {
        return new InputException("The checkpoint is damaged: " + file + ": " + how
                + ". Restore it from a copy, or start again with --force.");
    }

    /** Replaces the manifest in one step. */
    void write(Path folder) throws IOException {
        StagedFile file = new StagedFile(folder.resolve(FILE));
        try {
            file.write(this::writeTo);
            file.install();
        } finally {
            file.discard();
        }
    }

    /**
     * Returns the top-level numbers, and fills in the texts of each named object, where "" names the top level. It
     * streams, since a tree parser is slow to start.
     */
    private static Map<String, Long> parse(Path file, Map<String, Map<String, String>> objects) throws IOException {
        if (Files.size(file) > MAX_BYTES) {
            throw damaged(file, "it is far too large");
        }
        Map<String, Long> numbers = new TreeMap<>();
        try (JsonParser json = JSON.createParser(Files.readAllBytes(file))) {
            for (JsonToken token = json.nextToken(); token != null; token = json.nextToken()) {
                JsonStreamContext place = json.getParsingContext();
                if (!place.inObject()) {
                    continue;
                }
                if (token == JsonToken.VALUE_NUMBER_INT && place.getParent().inRoot()) {
                    numbers.put(place.getCurrentName(), json.getLongValue());
                } else if (token == JsonToken.VALUE_STRING) {
                    Map<String, String> texts =
                            objects.get(Objects.toString(place.getParent().getCurrentName(), ""));
                    if (texts != null) {
                        texts.put(place.getCurrentName(), json.getText());
                    }
                }
            }
            return numbers;
        } catch (JacksonException | CharConversionException e) {
            throw damaged(file, "it is not whole JSON");
        }
    }

    private void writeTo(Writer writer) throws IOException {
        try (JsonGenerator json = JSON.createGenerator(writer).useDefaultPrettyPrinter()) {
            json.writeStartObject();
            json.writeNumberField("format", FORMAT);
            json.writeNumberField("committed", committed);
            writeTexts(json, "identity", identity.entries());
            json.writeNumberField("checksum", checksum());
            json.writeStringField("release", release);
            writeTexts(json, "defaults", identity.defaults());
            json.writeNumberField("releaseChecksum", releaseChecksum());
            json.writeEndObject();
            json.writeRaw('\n');
        }
    }

    private static void writeTexts(JsonGenerator json, String name, Map<String, String> texts) throws IOException {
        json.writeObjectFieldStart(name);
        for (Map.Entry<String, String> entry : texts.entrySet()) {
            json.writeStringField(entry.getKey(), entry.getValue());
        }
        json.writeEndObject();
    }

    /** A checksum of its own, so that the first release can still read the manifest. */
    private long releaseChecksum() {
        CRC32C crc = new CRC32C();
        crc.update(new RunIdentity(identity.defaults()).digest());
        crc.update(release.getBytes(StandardCharsets.UTF_8));
        return crc.getValue();
    }

    private long checksum() {
        CRC32C crc = new CRC32C();
        crc.update(identity.digest());
        crc.update(ByteBuffer.allocate(Long.BYTES).putLong(committed).array());
        return crc.getValue();
    }
}
