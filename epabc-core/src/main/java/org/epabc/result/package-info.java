/** What a fit returns. The command line writes these types to {@code result.json}, mostly under the same names. */
@NullMarked
package org.epabc.result;

import org.jspecify.annotations.NullMarked;
