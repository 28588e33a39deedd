/** Reports: single HTML files that work offline. Java only packs the data; the scripts beside these classes draw it. */
@NullMarked
package org.epabc.internal.cli.report;

import org.jspecify.annotations.NullMarked;
