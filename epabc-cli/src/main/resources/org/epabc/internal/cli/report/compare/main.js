// The report that compares runs.

function showComparison(comparison) {
  const answers = comparison.runs.flatMap((run, i) => {
    const result = embedded(`result-${i}`);
    return answersOf(run, result, embeddedDraws(`draws-${i}`, result.parameters.length), i);
  });
  showPage({
    kind: "compare",
    title: `Comparison of ${plural(comparison.runs.length, "run")}`,
    lead: [comparisonVerdict(comparison)],
    sections: [
      evidenceSection(comparison.runs),
      posteriorsSection(answers),
      warningsSection(comparison.warningDetails),
    ],
  });
}

addEventListener("DOMContentLoaded", () => showComparison(embedded("comparison")));
