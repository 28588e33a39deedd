package org.epabc.extremes.internal.surface;

import java.util.List;
import java.util.Optional;
import org.epabc.api.InputException;
import org.epabc.api.Options;
import org.epabc.extremes.internal.margins.Margins;

/** The formulas of the location, the scale and, unless the margins are Gumbel's, the shape. */
public record Formulas(List<String> texts) {
    /** The options, in the order of a GEV's parameters. */
    public static final List<String> PARAMETERS = List.of("location", "scale", "shape");

    /** Reads the options, or throws {@link InputException}. It gives nothing if each station is to be fitted alone. */
    public static Optional<Formulas> of(Options options, Margins margins) {
        int free = margins == Margins.GEV ? 3 : margins == Margins.GUMBEL ? 2 : 0;
        for (String parameter : PARAMETERS.subList(free, 3)) {
            if (options.has(parameter)) {
                throw new InputException("The option '" + parameter + "' gives a formula, but margins: "
                        + margins.word() + " has no " + parameter + " to fit. Set margins to gev, or leave it out.");
            }
        }
        if (PARAMETERS.stream().noneMatch(options::has)) {
            return Optional.empty();
        }
        return Optional.of(new Formulas(PARAMETERS.subList(0, free).stream()
                .map(parameter -> options.has(parameter) ? options.text(parameter) : "1")
                .toList()));
    }
}
