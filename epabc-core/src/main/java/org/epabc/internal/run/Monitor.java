package org.epabc.internal.run;

import java.util.concurrent.CancellationException;
import org.epabc.api.Warning;
import org.epabc.result.Progress;

/** Watches a fit from outside. It is called on the fit's own thread, often, and must be quick. */
public interface Monitor {
    /** Watches nothing and never cancels. */
    Monitor NONE = new Monitor() {};

    default void progress(Progress progress) {}

    /** Something that the user may want to stop the run for. */
    default void notice(Warning warning) {}

    /** Once this is true, the fit soon throws {@link CancellationException}. */
    default boolean isCancelled() {
        return false;
    }
}
