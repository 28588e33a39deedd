// The report of one run.

function showRun(result) {
  const parameters = parametersOf(result, embeddedDraws("draws", result.parameters.length));
  const sites = result.diagnostics?.sites ?? [];
  const spatial = spatialNotes(result.notes);
  const otherNotes = Object.entries(result.notes ?? {}).filter(([key]) => !Object.hasOwn(spatial, key));
  showPage({
    kind: "run",
    title: runTitle(result.run, "Posterior"),
    version: result.run?.version,
    lead: [runVerdict(result), runFacts(result)],
    sections: [
      posteriorSection(result),
      marginalsSection(result, parameters),
      groupsSection(embedded("populations"), result.groups ?? []),
      pairsSection(result, parameters),
      convergenceSection(result, parameters),
      acceptanceSection(sites),
      predictiveSection(sites, result.diagnostics?.curves ?? []),
      spatialSection(spatial, result.warningDetails ?? []),
      surfacesSection(spatial),
      warningsSection(result.warningDetails ?? []),
      notesSection(Object.fromEntries(otherNotes)),
      repeatSection(result.run),
    ],
  });
}

addEventListener("DOMContentLoaded", () => showRun(embedded("result")));
