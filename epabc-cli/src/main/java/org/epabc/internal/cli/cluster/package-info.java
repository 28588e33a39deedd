/** The command {@code spark-cluster}. */
@NullMarked
package org.epabc.internal.cli.cluster;

import org.jspecify.annotations.NullMarked;
