package org.epabc.internal.cli.fitting;

import java.nio.file.Path;
import org.epabc.internal.cli.console.Console;
import org.epabc.internal.cli.installation.Installation;
import org.epabc.internal.cli.store.Checkpoint;

/** What a command tells of the work and the results that its folder held. */
final class Resumption {
    private Resumption() {}

    /** Said before the work, so that the user can still stop and go on with the other release. */
    static void tellOfOtherRelease(Checkpoint checkpoint, Console console) {
        checkpoint
                .otherRelease()
                .ifPresent(release -> console.err()
                        .println("The checkpoint was written by epabc " + release + ", and this is "
                                + Installation.version()
                                + ". Batches that differ between the two will be computed again."));
    }

    static void tellOfReuse(Checkpoint checkpoint, Console console) {
        // The Python and R packages ask to resume every run that has a folder, a fresh one too.
        if (checkpoint.held() == 0 && console.arguments().contains("--call")) {
            return;
        }
        String origin = checkpoint
                .otherRelease()
                .map(release -> ", which held " + checkpoint.held() + " from epabc " + release)
                .orElse("");
        console.err()
                .println("Resumed: " + checkpoint.reused() + " of " + (checkpoint.reused() + checkpoint.computed())
                        + " batches came from the checkpoint" + origin + ".");
    }

    static void tellOfEarlierResult(Path kept, Console console) {
        console.err().println("The result that the folder held before is kept in " + kept);
    }
}
