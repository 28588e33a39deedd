package org.epabc.internal.cli.store;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.epabc.api.InputException;

/** The folder that receives one command's results. It is locked while open, and files of other names are left alone. */
public final class OutputFolder implements AutoCloseable {
    /** What to do about results that the folder already holds. */
    public enum Mode {
        NEW,
        RESUME,
        FORCE;

        /** The mode that the flags {@code --resume} and {@code --force} ask for. */
        public static Mode of(boolean resume, boolean force) {
            if (resume && force) {
                throw new InputException(
                        "--resume goes on with the run in the folder and --force discards it. Give only one of them.");
            }
            if (resume) {
                return RESUME;
            }
            return force ? FORCE : NEW;
        }
    }

    /** The text of one file. */
    @FunctionalInterface
    public interface Content {
        void writeTo(Writer writer) throws IOException;
    }

    private final Path folder;
    private final Mode mode;
    private final List<String> outputs;
    private final FolderLock lock;

    private OutputFolder(Path folder, Mode mode, List<String> outputs, FolderLock lock) {
        this.folder = folder;
        this.mode = mode;
        this.outputs = List.copyOf(outputs);
        this.lock = lock;
    }

    /**
     * Creates the folder if need be, and locks it. Nothing in it is changed yet.
     *
     * @param outputs the names of the files that the command writes; the last is the one that marks a whole result
     * @param inputs the files that the command reads, which it must not overwrite
     * @throws InputException if the folder cannot be written, is in use, or holds a run that the mode does not allow
     */
    public static OutputFolder open(Path folder, Mode mode, List<String> outputs, Collection<Path> inputs) {
        try {
            refuseObstacles(folder, outputs, inputs);
            if (!Files.exists(folder.resolve(FolderLock.FILE))) {
                refuseEarlierRun(folder, mode, outputs); // before the lock file is made, so that no trace is left
            }
            if (!Files.isDirectory(folder)) {
                Files.createDirectories(folder);
            }
            FolderLock lock = new FolderLock(folder);
            try {
                refuseEarlierRun(folder, mode, outputs);
                tryWriting(folder);
                return new OutputFolder(folder, mode, outputs, lock);
            } catch (IOException | RuntimeException e) {
                lock.close();
                throw e;
            }
        } catch (IOException e) {
            throw unwritable(folder, e);
        }
    }

    /** Whether the run goes on from a checkpoint that holds counts, as every one of the first release does. */
    public boolean resumesCounting() {
        try {
            return mode == Mode.RESUME
                    && Files.exists(folder.resolve(Manifest.FILE))
                    && Manifest.read(folder).identity().counts();
        } catch (IOException e) {
            throw unwritable(folder, e);
        }
    }

    /**
     * Starts the checkpoint, or takes up the one that is there. Under {@link Mode#FORCE} this is the moment at which the
     * earlier run is removed, so that its results never stand beside another run's checkpoint.
     *
     * @throws InputException if the checkpoint is damaged, of a newer format, or of another run
     */
    public Checkpoint checkpoint(RunIdentity identity) {
        try {
            if (mode == Mode.FORCE) {
                Files.deleteIfExists(mainFile());
                for (String name : ownFiles(outputs)) {
                    Files.deleteIfExists(folder.resolve(name));
                }
            }
            return Checkpoint.open(folder, identity);
        } catch (IOException e) {
            throw unwritable(folder, e);
        }
    }

    /**
     * Writes the results, by file name. Earlier results are touched only when every new file is on the disk, and the main
     * file is there only while the others belong to it.
     *
     * @return the folder that keeps the results which were replaced, unless they were the same or the mode discards them
     * @throws StoreException if a file cannot be written
     */
    public Optional<Path> publish(Map<String, Content> files) {
        return publish(files, Map.of());
    }

    /** The same, with some files that are no text. */
    public Optional<Path> publish(Map<String, Content> files, Map<String, byte[]> binary) {
        Set<String> names = new HashSet<>(files.keySet());
        names.addAll(binary.keySet());
        if (!outputs.containsAll(names)) {
            throw new IllegalArgumentException(names + " are not all among the outputs " + outputs);
        }
        try {
            files.forEach((name, content) -> attempt(name, () -> staged(name).write(content)));
            binary.forEach((name, bytes) -> attempt(name, () -> staged(name).write(bytes)));
            Optional<Path> kept = mode == Mode.FORCE ? Optional.empty() : keepEarlier();
            attempt(outputs.get(outputs.size() - 1), () -> Files.deleteIfExists(mainFile()));
            for (String name : outputs) {
                attempt(
                        name,
                        names.contains(name)
                                ? staged(name)::install
                                : () -> Files.deleteIfExists(folder.resolve(name)));
            }
            return kept;
        } finally {
            outputs.forEach(name -> staged(name).discard());
        }
    }

    @Override
    public void close() {
        lock.close();
    }

    private Optional<Path> keepEarlier() {
        List<String> found = outputs.stream()
                .filter(name -> Files.exists(folder.resolve(name)))
                .toList();
        if (found.isEmpty() || EarlierResults.isSameAnswer(mainFile(), new StagedFile(mainFile()).draft())) {
            return Optional.empty();
        }
        try {
            return Optional.of(EarlierResults.keep(folder, found));
        } catch (IOException e) {
            throw new StoreException(folder, e);
        }
    }

    private interface Step {
        void run() throws IOException;
    }

    private void attempt(String name, Step step) {
        try {
            step.run();
        } catch (IOException e) {
            throw new StoreException(folder.resolve(name), e);
        }
    }

    private StagedFile staged(String name) {
        return new StagedFile(folder.resolve(name));
    }

    private Path mainFile() {
        return folder.resolve(outputs.get(outputs.size() - 1));
    }

    private static List<String> ownFiles(List<String> outputs) {
        return Stream.concat(outputs.stream(), Stream.of(Journal.FILE, Manifest.FILE))
                .toList();
    }

    private static void refuseObstacles(Path folder, List<String> outputs, Collection<Path> inputs) throws IOException {
        for (String name : ownFiles(outputs)) {
            Path file = folder.resolve(name);
            if (Files.isDirectory(file)) {
                throw new InputException(file + " is a folder, and a result needs its name. Move it, or choose another"
                        + " folder with --out.");
            }
            for (Path input : inputs) {
                if (Files.exists(file) && Files.exists(input) && Files.isSameFile(file, input)) {
                    throw new InputException(input + " is an input, and a result would overwrite it. Rename it, or"
                            + " choose another folder with --out.");
                }
            }
        }
    }

    private static void refuseEarlierRun(Path folder, Mode mode, List<String> outputs) {
        List<String> found = ownFiles(outputs).stream()
                .filter(name -> Files.exists(folder.resolve(name), LinkOption.NOFOLLOW_LINKS))
                .toList();
        if (mode == Mode.NEW && !found.isEmpty()) {
            throw new InputException(folder + " already holds a run (" + String.join(", ", found) + "). Go on with it"
                    + " with --resume, replace it with --force, or choose another folder with --out.");
        }
    }

    /** Finds a full disk or a read-only folder now, rather than after the work is done. */
    private static void tryWriting(Path folder) throws IOException {
        StagedFile probe = new StagedFile(folder.resolve(Manifest.FILE));
        try {
            probe.write(writer -> writer.write('\n'));
        } finally {
            probe.discard();
        }
    }

    private static InputException unwritable(Path folder, IOException cause) {
        return new InputException(
                "Cannot write to the folder " + folder + ": " + StoreException.reason(cause)
                        + ". Mend that, or choose another folder with --out.",
                cause);
    }
}
