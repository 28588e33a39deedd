package org.epabc.internal.cli.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;

/** A file that is written under another name, and takes its own only once it is whole and on the disk. */
record StagedFile(Path target) {
    void write(OutputFolder.Content content) throws IOException {
        try (FileOutputStream file = new FileOutputStream(draft().toFile())) {
            Writer writer = new BufferedWriter(new OutputStreamWriter(file, UTF_8)) {
                /** Some libraries close what they write to, and the file has yet to be synced. */
                @Override
                public void close() throws IOException {
                    flush();
                }
            };
            content.writeTo(writer);
            writer.flush();
            file.getFD().sync();
        }
    }

    void write(byte[] bytes) throws IOException {
        try (FileOutputStream file = new FileOutputStream(draft().toFile())) {
            file.write(bytes);
            file.getFD().sync();
        }
    }

    void install() throws IOException {
        Files.move(draft(), target, StandardCopyOption.ATOMIC_MOVE);
    }

    /** Removes the draft if there is one. A draft that cannot be removed does no harm: nothing reads it. */
    void discard() {
        draft().toFile().delete();
    }

    Path draft() {
        return target.resolveSibling("." + target.getFileName() + ".part");
    }
}
