// The report of one run.

function showRun(result) {
  const parameters = parametersOf(result, embeddedDraws("draws", result.parameters.length));
  const predictors = embedded("populations");
  const formulas = formulasOf(result, predictors);
  // A coefficient has its interval, so other parameters have the first claim on a panel.
  const coefficients = new Set(formulas.flatMap((formula) => formula.coefficients));
  const featured = selected(
    parameters,
    ({ name }) => name,
    ({ index }) => coefficients.has(index),
  );
  const sites = result.diagnostics?.sites ?? [];
  const spatial = spatialNotes(result.notes);
  const otherNotes = Object.entries(result.notes ?? {}).filter(([key]) => !Object.hasOwn(spatial, key));
  showPage({
    kind: "run",
    title: runTitle(result.run, "Posterior"),
    version: result.run?.version,
    lead: [runVerdict(result), runFacts(result)],
    sections: [
      posteriorSection(result, formulas, featured),
      derivedSection((result.adjusted ?? result).derived ?? [], result.run?.settings?.derived ?? {}),
      coefficientsSection(result.adjusted ?? result, formulas),
      correlationsSection(result.adjusted ?? result, formulas),
      intervalsSection(result, formulas, featured),
      marginalsSection(result, featured),
      groupsSection(predictors, result.groups ?? []),
      pairsSection(result, parameters),
      convergenceSection(result, featured),
      acceptanceSection(sites),
      predictiveSection(result, embedded("checks")),
      spatialSection(spatial, result.warningDetails ?? []),
      surfacesSection(spatial),
      warningsSection(result.warningDetails ?? []),
      notesSection(Object.fromEntries(otherNotes)),
      repeatSection(result.run),
    ],
  });
}

addEventListener("DOMContentLoaded", () => showRun(embedded("result")));
