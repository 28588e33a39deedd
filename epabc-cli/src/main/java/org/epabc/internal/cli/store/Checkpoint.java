package org.epabc.internal.cli.store;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.epabc.api.Executor;
import org.epabc.api.InputException;
import org.epabc.internal.cli.installation.Installation;
import org.epabc.internal.fit.Jobs;
import org.jspecify.annotations.Nullable;

/**
 * Saves a run as it goes. The engine is deterministic and a task's bytes settle its result, so no state of the engine
 * is saved: a resumed run starts from the top, and gets from the journal each result that it has computed before. A
 * thread of its own commits the journal, so the run never waits for the disk. All else is for one thread at a time.
 */
public final class Checkpoint implements AutoCloseable {
    private static final long FIRST_COMMIT_MILLIS = 125;
    private static final long COMMIT_MILLIS = 1000;

    private final Path folder;
    private final RunIdentity identity;
    private final String savedBy;
    private final Journal journal;
    private final byte[] salt;
    private final MessageDigest sha256 = RunIdentity.sha256();
    private final Allowance allowance = new Allowance(System::nanoTime);
    private final Map<Executor.Job, Integer> jobs = new WeakHashMap<>();
    private final CountDownLatch closed = new CountDownLatch(1);
    private volatile @Nullable IOException failure;
    private boolean failureThrown;
    private long committed;
    private int jobCount;
    private long reused;
    private long computed;

    private Checkpoint(Path folder, Manifest manifest) throws IOException {
        this.folder = folder;
        identity = manifest.identity();
        savedBy = manifest.release();
        committed = manifest.committed();
        journal = new Journal(folder.resolve(Journal.FILE), committed);
        salt = identity.digest();
    }

    static Checkpoint open(Path folder, RunIdentity identity) throws IOException {
        Checkpoint checkpoint = new Checkpoint(folder, manifest(folder, identity));
        Thread committer = new Thread(checkpoint::commitUntilClosed, "epabc-checkpoint");
        committer.setDaemon(true);
        committer.start();
        return checkpoint;
    }

    /** An executor that serves saved results, has {@code inner} compute the others, and saves those. */
    public Executor around(Executor inner) {
        return new Executor() {
            @Override
            public void run(Job job, List<byte[]> tasks, Receiver receiver) {
                int number = jobs.computeIfAbsent(job, first -> jobCount++);
                new Replay(Checkpoint.this, number, tasks, receiver).run(inner, job);
            }

            @Override
            public int threads() {
                return inner.threads();
            }

            @Override
            public void close() {
                inner.close();
            }
        };
    }

    /** The version of epabc that wrote the checkpoint, if it is not this one. */
    public Optional<String> otherRelease() {
        return Optional.of(savedBy).filter(release -> !release.equals(Installation.version()));
    }

    /** How many results the checkpoint held when it was opened. */
    public int held() {
        return journal.held();
    }

    /** How many tasks were served from the checkpoint. */
    public long reused() {
        return reused;
    }

    /** How many tasks were computed in this process. */
    public long computed() {
        return computed;
    }

    /**
     * Commits every result that was kept.
     *
     * @throws StoreException if that fails
     */
    @Override
    public synchronized void close() {
        if (closed.getCount() == 0) {
            return;
        }
        commit();
        closed.countDown();
        try {
            journal.close();
        } catch (IOException e) {
            failure = e;
        }
        if (!failureThrown) {
            requireHealthy();
        }
    }

    /** Where the saved result of a task is, or {@link RecordIndex#ABSENT}. */
    long find(int job, List<byte[]> tasks, int task) {
        try {
            return journal.startedEmpty() ? RecordIndex.ABSENT : journal.find(key(job, tasks.get(task)));
        } catch (IOException e) {
            throw unreadable(e);
        }
    }

    byte[] reuse(long offset) {
        try {
            reused++;
            return journal.result(offset);
        } catch (IOException e) {
            throw unreadable(e);
        }
    }

    void startSimulating() {
        allowance.start();
    }

    /** Saves a new result, unless it is cheaper to compute again than to keep. */
    void offer(int job, byte[] task, byte[] result) {
        requireHealthy();
        computed++;
        if (allowance.admits(task.length, result.length, journal.length()) || Jobs.trains(task)) {
            try {
                journal.append(key(job, task), result);
            } catch (IOException e) {
                failure = e;
                requireHealthy();
            }
        }
    }

    /** Stops a run that can no longer be saved. */
    void requireHealthy() {
        IOException cause = failure;
        if (cause != null) {
            failureThrown = true;
            throw new StoreException(folder.resolve(Journal.FILE), cause);
        }
    }

    private static Manifest manifest(Path folder, RunIdentity identity) throws IOException {
        if (!Files.exists(folder.resolve(Manifest.FILE))) {
            if (Files.exists(folder.resolve(Journal.FILE))) {
                throw Manifest.damaged(folder.resolve(Manifest.FILE), "it is missing");
            }
            Manifest fresh = new Manifest(identity, Installation.version(), 0);
            fresh.write(folder);
            return fresh;
        }
        Manifest saved = Manifest.read(folder);
        List<String> changes = identity.changesSince(saved.identity());
        if (!changes.isEmpty()) {
            throw new InputException("Cannot resume the run in " + folder + ": " + String.join("; ", changes)
                    + ". Undo the change, start again with --force, or choose another folder with --out.");
        }
        return new Manifest(identity.continuing(saved.identity()), saved.release(), saved.committed());
    }

    private byte[] key(int job, byte[] task) {
        sha256.update(salt);
        sha256.update(ByteBuffer.allocate(Integer.BYTES).putInt(job).array());
        return Arrays.copyOf(sha256.digest(task), Journal.KEY_BYTES);
    }

    private void commitUntilClosed() {
        try {
            for (long wait = FIRST_COMMIT_MILLIS;
                    !closed.await(wait, TimeUnit.MILLISECONDS);
                    wait = Math.min(2 * wait, COMMIT_MILLIS)) {
                commit();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** The journal reaches the disk before the manifest that vouches for it. After a failed write nothing is vouched for. */
    private synchronized void commit() {
        if (closed.getCount() == 0 || failure != null || journal.length() == committed) {
            return;
        }
        try {
            long length = journal.sync();
            new Manifest(identity, Installation.version(), length).write(folder);
            committed = length;
        } catch (IOException e) {
            failure = e;
        }
    }

    private InputException unreadable(IOException cause) {
        return Manifest.damaged(
                folder.resolve(Journal.FILE), "it cannot be read (" + StoreException.reason(cause) + ")");
    }
}
