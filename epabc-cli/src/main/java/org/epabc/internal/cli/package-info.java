/** The {@code epabc} command and its subcommands. */
@NullMarked
package org.epabc.internal.cli;

import org.jspecify.annotations.NullMarked;
