package org.epabc.external.internal;

import java.util.List;
import org.epabc.api.Factors;
import org.epabc.api.Model;
import org.epabc.api.Option;
import org.epabc.api.Plugin;
import org.epabc.api.Provider;
import org.epabc.api.Range;

/** Supplies the model {@code external}. Internal: it is public only for {@code ServiceLoader}. */
public final class ExternalPlugin implements Plugin {
    @Override
    public List<Provider<Model>> models() {
        return List.of(Provider.of(
                "external",
                "Your own simulator in Python, R or any other language; start with 'epabc init python'",
                ExternalModel::new,
                Option.of("script", Option.Type.FILE, "The .py or .R file that defines simulate(), or a program"),
                Option.of(
                        "parameters",
                        Option.Type.NESTED_MAP,
                        "Each parameter's name and range: real, positive, probability or an interval such as \"(0, 2]\";"
                                + " for a vector, {range: real, length: 5}"),
                Option.of(
                                "factor",
                                Option.Type.TEXT,
                                "What a row depends on: nothing, the previous row, its covariates, or all of a series that is drawn whole")
                        .oneOf("iid", "markov", "conditional", "series")
                        .withDefault("iid"),
                Factors.COLUMN,
                Option.of("columns", Option.Type.TEXTS, "The columns to fit, where a row has several numbers")
                        .optional(),
                Option.of(
                                "covariates",
                                Option.Type.TEXTS,
                                "The columns that a conditional or Markov factor, or a series, is given")
                        .optional(),
                Option.of(
                                "lags",
                                Option.Type.INTEGER,
                                "How many earlier rows a Markov factor is given, the latest first")
                        .within(Range.closed(1, 1000))
                        .optional(),
                Option.of(
                                "vectorised",
                                Option.Type.FLAG,
                                "Whether simulate() takes a parameter value and a condition for each of its draws")
                        .optional(),
                Option.of(
                                "composite",
                                Option.Type.FLAG,
                                "Whether the rows depend on each other in ways that simulate() leaves out")
                        .optional(),
                Option.of(
                                "interpreter",
                                Option.Type.TEXTS,
                                "The command that runs the script; by default python3 or Rscript")
                        .optional(),
                Option.of("runner", Option.Type.TEXT, "The script's language, or none if it speaks the protocol itself")
                        .oneOf("auto", "python", "r", "none")
                        .withDefault("auto"),
                Option.of(
                                "timeout",
                                Option.Type.NUMBER,
                                "The seconds that the script may take to load, or over one batch")
                        .within(Range.POSITIVE)
                        .withDefault(600.0)));
    }
}
