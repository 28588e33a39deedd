package org.epabc.internal.cli.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.util.Optional;
import org.apache.commons.io.ByteOrderMark;
import org.apache.commons.io.input.BOMInputStream;

/**
 * Turns a file's bytes into text: by its byte-order mark, else as the run file says, else by what the bytes allow. A
 * statistical detector is no use here: a table has too few letters for it, and its names would change with the guess.
 */
final class Decoding {
    private static final int SAMPLE = 4096;
    private static final Charset WINDOWS_1252 = Charset.forName("windows-1252");
    private static final ByteOrderMark[] MARKS = {
        ByteOrderMark.UTF_8,
        ByteOrderMark.UTF_16LE,
        ByteOrderMark.UTF_16BE,
        ByteOrderMark.UTF_32LE,
        ByteOrderMark.UTF_32BE
    };

    private Decoding() {}

    static String text(byte[] bytes, Source source) throws IOException {
        Optional<Charset> known = marked(bytes).or(source.format()::encoding).or(() -> unmarkedUtf16(bytes));
        Charset charset = known.orElse(UTF_8);
        int bad = firstBadByte(bytes, charset);
        if (bad >= 0 && known.isPresent()) {
            throw source.refuse(
                    lineAt(bytes, bad, charset),
                    "the text is not valid " + charset
                            + ". Save the file again as UTF-8, or name a table's encoding with tables.encoding.");
        }
        Optional<String> mixed = bad >= 0 ? mostlyUtf8(bytes) : Optional.empty();
        if (bad >= 0) {
            // Digits and separators are the same in every Windows code page, so only names depend on this guess.
            charset = firstBadByte(bytes, WINDOWS_1252) < 0 ? WINDOWS_1252 : ISO_8859_1;
            source.warn(
                    "table-encoding",
                    "line " + lineAt(bytes, bad, charset) + " is not UTF-8, so "
                            + (mixed.isPresent() ? "such bytes were" : "the file was") + " read as " + charset + ".",
                    "Numbers are not affected. If names look wrong, set tables.encoding, for example to windows-1250.");
        }
        String text = mixed.isPresent() ? mixed.get() : new String(bytes, charset);
        if (isBinary(text)) {
            throw source.refuse(
                    "is not a text file or an .xlsx workbook. Save the table as CSV. If it is text, name its"
                            + " encoding with tables.encoding.");
        }
        return text.startsWith("\ufeff") ? text.substring(1) : text;
    }

    private static Optional<Charset> marked(byte[] bytes) throws IOException {
        try (BOMInputStream in = BOMInputStream.builder()
                .setByteArray(bytes)
                .setByteOrderMarks(MARKS)
                .get()) {
            return Optional.ofNullable(in.getBOMCharsetName()).map(Charset::forName);
        }
    }

    /** A table is mostly digits, and in UTF-16 each of those has one zero byte, always on the same side. */
    private static Optional<Charset> unmarkedUtf16(byte[] bytes) {
        int count = Math.min(bytes.length, SAMPLE);
        int[] zeros = new int[2];
        for (int i = 0; i < count; i++) {
            zeros[i % 2] += bytes[i] == 0 ? 1 : 0;
        }
        if (Math.abs(zeros[0] - zeros[1]) <= count / 4) {
            return Optional.empty();
        }
        return Optional.of(zeros[1] > zeros[0] ? UTF_16LE : UTF_16BE);
    }

    private static int firstBadByte(byte[] bytes, Charset charset) {
        CharsetDecoder decoder = charset.newDecoder();
        ByteBuffer in = ByteBuffer.wrap(bytes);
        CharBuffer out = CharBuffer.allocate(SAMPLE);
        CoderResult result;
        do {
            result = decoder.decode(in, out.clear(), true);
        } while (result.isOverflow());
        return result.isError() ? in.position() : -1;
    }

    /** The text of a UTF-8 file into which an older editor has put a few bytes of its own. */
    private static Optional<String> mostlyUtf8(byte[] bytes) {
        CharsetDecoder decoder = UTF_8.newDecoder();
        ByteBuffer in = ByteBuffer.wrap(bytes);
        CharBuffer out = CharBuffer.allocate(bytes.length);
        int strays = 0;
        while (decoder.decode(in, out, true).isError()) {
            out.put(new String(new byte[] {in.get()}, WINDOWS_1252));
            strays++;
        }
        long proper = out.flip().chars().filter(c -> c >= 0x80).count() - strays;
        return proper > 2L * strays ? Optional.of(out.toString()) : Optional.empty();
    }

    private static int lineAt(byte[] bytes, int position, Charset charset) {
        return (int) (new String(bytes, 0, position, charset) + ".").lines().count();
    }

    /** A stray control character is tolerated, as fixed-width exports leave them. */
    private static boolean isBinary(String text) {
        long controls = text.chars()
                .limit(SAMPLE)
                .filter(c -> c < ' ' && !Character.isWhitespace(c))
                .count();
        return controls > 4 + Math.min(text.length(), SAMPLE) / 16;
    }
}
