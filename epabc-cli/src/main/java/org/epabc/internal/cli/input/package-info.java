/** What commands take in: the flags that they share, and the files that they read. */
@NullMarked
package org.epabc.internal.cli.input;

import org.jspecify.annotations.NullMarked;
