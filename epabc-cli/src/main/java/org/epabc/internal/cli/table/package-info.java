/**
 * Tables as people save them. A text file or a workbook becomes a grid of cells, the header is found in it, and numbers
 * are brought to one notation. Internal: it may change in any release.
 */
@NullMarked
package org.epabc.internal.cli.table;

import org.jspecify.annotations.NullMarked;
