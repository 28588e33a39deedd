package org.epabc.internal.cli.store;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import org.epabc.api.InputException;
import org.epabc.internal.learning.TrainedFile;
import org.epabc.internal.learning.TrainedLikelihood;

/** The file that receives a trained likelihood. */
public final class LikelihoodOutput {
    private final StagedFile file;

    private LikelihoodOutput(Path path) {
        file = new StagedFile(path);
    }

    /**
     * Tries the place now, rather than after the work is done.
     *
     * @throws InputException if it cannot be written, or is taken. Only another trained likelihood is ever replaced.
     */
    public static LikelihoodOutput open(Path path, boolean force) {
        if (Files.exists(path) && !(force && TrainedFile.isOne(path))) {
            throw new InputException(
                    TrainedFile.isOne(path)
                            ? path
                                    + " already holds a likelihood. Replace it with --force, or choose another name with --out."
                            : path
                                    + " exists, and is no trained likelihood. Give --out the name of a new file, such as model.epabc.");
        }
        LikelihoodOutput output = new LikelihoodOutput(path.toAbsolutePath());
        try {
            Files.createDirectories(Objects.requireNonNull(path.toAbsolutePath().getParent()));
            output.file.write(new byte[1]);
        } catch (IOException e) {
            throw new InputException(
                    "Cannot write " + path + ": " + StoreException.reason(e)
                            + ". Mend that, or choose another place with --out.",
                    e);
        } finally {
            output.file.discard();
        }
        return output;
    }

    public void write(TrainedLikelihood trained) {
        try {
            file.write(TrainedFile.toBytes(trained));
            file.install();
        } catch (IOException e) {
            throw new StoreException(file.target(), e);
        } finally {
            file.discard();
        }
    }
}
