package org.epabc.library;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Objects;
import org.epabc.api.InputException;
import org.epabc.internal.learning.TrainedFile;
import org.epabc.internal.learning.TrainedLikelihood;

/** The file that receives a trained likelihood. It is replaced in one step, so no reader sees a part of it. */
final class LikelihoodFile implements AutoCloseable {
    private final Path target;
    private final Path draft;

    /** Tries the place now, rather than after the work is done. */
    LikelihoodFile(Path path) {
        if (Files.exists(path) && !TrainedFile.isOne(path)) {
            throw new InputException(
                    path + " exists, and is no trained likelihood. Give the name of a new file, such as model.epabc.");
        }
        target = path.toAbsolutePath();
        draft = target.resolveSibling("." + target.getFileName() + "."
                + ProcessHandle.current().pid() + "." + Thread.currentThread().getId());
        try {
            Files.createDirectories(Objects.requireNonNull(target.getParent()));
            Files.write(draft, new byte[0]);
        } catch (IOException e) {
            throw new InputException("Cannot write " + path + " (" + e + "). Mend that, or choose another place.", e);
        }
    }

    void write(TrainedLikelihood trained) {
        try {
            Files.write(draft, TrainedFile.toBytes(trained));
            Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw new UncheckedIOException("Cannot write " + target, e);
        }
    }

    @Override
    public void close() {
        try {
            Files.deleteIfExists(draft);
        } catch (IOException e) {
            throw new UncheckedIOException("Cannot delete " + draft, e);
        }
    }
}
