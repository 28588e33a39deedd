/** The output folder and the checkpoint in it. Internal: it may change in any release. */
@NullMarked
package org.epabc.internal.cli.store;

import org.jspecify.annotations.NullMarked;
