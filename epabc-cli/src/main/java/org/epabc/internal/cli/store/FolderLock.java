package org.epabc.internal.cli.store;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.epabc.api.InputException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps a second run out of a folder. The operating system holds the lock, so it ends with the process, however that
 * ends. The empty file stays: removing it would let two later runs lock two different files.
 */
final class FolderLock implements AutoCloseable {
    static final String FILE = ".epabc.lock";
    private static final Logger LOG = LoggerFactory.getLogger(FolderLock.class);

    private final FileChannel channel;

    FolderLock(Path folder) throws IOException {
        channel = FileChannel.open(folder.resolve(FILE), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        if (!acquire(folder)) {
            close();
            throw new InputException(
                    "Another run is using " + folder + ". Wait for it to end, or choose another folder with --out.");
        }
    }

    private boolean acquire(Path folder) {
        try {
            return channel.tryLock() != null;
        } catch (OverlappingFileLockException e) {
            return false;
        } catch (IOException e) {
            // Some cluster file systems have no locks, and runs must work there too.
            LOG.warn("{} cannot be locked ({}). Do not start a second run in it.", folder, StoreException.reason(e));
            return true;
        }
    }

    @Override
    public void close() {
        try {
            channel.close();
        } catch (IOException e) {
            LOG.debug("The lock stays until the process ends.", e);
        }
    }
}
