// The report that compares runs.

function showComparison(comparison) {
  const results = comparison.runs.map((run, i) => embedded(`result-${i}`));
  const answers = comparison.runs.flatMap((run, i) =>
    answersOf(run, results[i], embeddedDraws(`draws-${i}`, results[i].parameters.length), i),
  );
  const curves = comparison.runs.flatMap((run, i) =>
    curvesOf(results[i]).map((curve) => ({ ...curve, name: run.name })),
  );
  const checks = d3.groups(curves, ({ title, xLabel, yLabel }) => JSON.stringify([title, xLabel, yLabel]));
  const ranking = comparison.ranking ?? [];
  showPage({
    kind: "compare",
    title: `Comparison of ${plural(comparison.runs.length, "run")}`,
    lead: [comparisonVerdict(comparison)],
    sections: [
      evidenceSection(comparison.runs.filter((run) => !ranking.some(({ name }) => name === run.name))),
      rankingSection(ranking),
      predictionSection(comparison),
      posteriorsSection(answers),
      checks.length > 0 &&
        section(
          "Checks of fit",
          checks.map(([, alike]) => curvesFigure(alike)),
        ),
      warningsSection(comparison.warningDetails),
    ],
  });
}

addEventListener("DOMContentLoaded", () => showComparison(embedded("comparison")));
