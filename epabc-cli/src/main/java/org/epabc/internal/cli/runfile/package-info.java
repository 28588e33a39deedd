/** Run files: from YAML and overrides to a run's components and settings, with the place of every mistake. */
@NullMarked
package org.epabc.internal.cli.runfile;

import org.jspecify.annotations.NullMarked;
