package org.epabc.internal.cli.store;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.zip.CRC32C;

/**
 * The append-only file of task results. A record is a key, a length, the result and a checksum. Only the records that
 * were there at the start can be looked up, so writing takes no memory. It uses streams, not channels, because an
 * interrupt would close a channel.
 */
final class Journal implements Closeable {
    static final String FILE = "checkpoint.journal";
    static final int KEY_BYTES = 16;
    private static final int HEAD_BYTES = KEY_BYTES + Integer.BYTES;
    private static final int BUFFER_BYTES = 1 << 16;

    private final RecordIndex index;
    private final RandomAccessFile reader;
    private final FileOutputStream file;
    private final OutputStream writer;
    private volatile long length;

    /** Checks the committed records, and only then cuts off whatever follows them. */
    Journal(Path path, long committed) throws IOException {
        index = committed == 0 ? new RecordIndex() : scan(path, committed);
        reader = new RandomAccessFile(path.toFile(), "rw");
        reader.setLength(committed);
        file = new FileOutputStream(path.toFile(), true);
        writer = new BufferedOutputStream(file, BUFFER_BYTES);
        length = committed;
    }

    boolean startedEmpty() {
        return index.isEmpty();
    }

    /** The number of records at the start. */
    int held() {
        return index.size();
    }

    long length() {
        return length;
    }

    /** The offset of the record with this key, or {@link RecordIndex#ABSENT}. */
    long find(byte[] key) throws IOException {
        long offset = index.get(ByteBuffer.wrap(key).getLong());
        return offset != RecordIndex.ABSENT && Arrays.equals(read(offset, KEY_BYTES), key)
                ? offset
                : RecordIndex.ABSENT;
    }

    byte[] result(long offset) throws IOException {
        return read(
                offset + HEAD_BYTES,
                ByteBuffer.wrap(read(offset + KEY_BYTES, Integer.BYTES)).getInt());
    }

    synchronized void append(byte[] key, byte[] result) throws IOException {
        byte[] head =
                ByteBuffer.allocate(HEAD_BYTES).put(key).putInt(result.length).array();
        CRC32C crc = new CRC32C();
        crc.update(head);
        crc.update(result);
        writer.write(head);
        writer.write(result);
        writer.write(
                ByteBuffer.allocate(Integer.BYTES).putInt((int) crc.getValue()).array());
        length += HEAD_BYTES + Integer.BYTES + (long) result.length;
    }

    /** Puts every record so far on the disk and returns their length. Appends go on while the disk works. */
    long sync() throws IOException {
        long flushed;
        synchronized (this) {
            writer.flush();
            flushed = length;
        }
        file.getFD().sync();
        return flushed;
    }

    @Override
    public void close() throws IOException {
        try (reader) {
            file.close();
        }
    }

    private byte[] read(long offset, int count) throws IOException {
        byte[] bytes = new byte[count];
        reader.seek(offset);
        reader.readFully(bytes);
        return bytes;
    }

    private static RecordIndex scan(Path path, long committed) throws IOException {
        if (!Files.exists(path)) {
            throw Manifest.damaged(path, "it is missing");
        }
        if (Files.size(path) < committed) {
            throw Manifest.damaged(path, "it is cut short, at " + Files.size(path) + " of " + committed + " bytes");
        }
        RecordIndex index = new RecordIndex();
        byte[] buffer = new byte[BUFFER_BYTES];
        try (DataInputStream in =
                new DataInputStream(new BufferedInputStream(new FileInputStream(path.toFile()), BUFFER_BYTES))) {
            for (long offset = 0; offset < committed; ) {
                long room = committed - offset - HEAD_BYTES - Integer.BYTES;
                ByteBuffer head = ByteBuffer.wrap(in.readNBytes(HEAD_BYTES));
                int size = room < 0 ? -1 : head.getInt(KEY_BYTES);
                if (size < 0 || size > room || !matchesChecksum(head.array(), size, in, buffer)) {
                    throw Manifest.damaged(path, "the record at byte " + offset + " does not match its checksum");
                }
                index.put(head.getLong(0), offset);
                offset += HEAD_BYTES + Integer.BYTES + (long) size;
            }
        }
        return index;
    }

    /** Reads the result piece by piece, since a damaged length could be of any size. */
    private static boolean matchesChecksum(byte[] head, int size, DataInputStream in, byte[] buffer)
            throws IOException {
        CRC32C crc = new CRC32C();
        crc.update(head);
        for (int left = size; left > 0; left -= buffer.length) {
            int count = Math.min(left, buffer.length);
            in.readFully(buffer, 0, count);
            crc.update(buffer, 0, count);
        }
        return in.readInt() == (int) crc.getValue();
    }
}
