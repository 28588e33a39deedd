/** What every command has of the user: streams, interruptions, the report of a failure and the exit code. */
@NullMarked
package org.epabc.internal.cli.console;

import org.jspecify.annotations.NullMarked;
