// The checks of fit: the residuals with their tests, the data against their replicates, and the model's own curves.

const MOST_RESIDUAL_COLUMNS = 6;
const LISTED_TESTS = 8;
const FAR_RESIDUAL = 4;
const TEST_LEVEL = 0.05;

/** `checks` has the chunks' `labels`, their `residuals` and the `plots`. It is null if the run ended before them. */
function predictiveSection(result, checks) {
  const curves = curvesOf(result);
  const residuals = checks?.residuals ?? [];
  const unchecked = result.diagnostics?.sites?.length > 0 && residuals.length === 0;
  if (!unchecked && residuals.length === 0 && curves.length === 0 && !result.loo) return null;
  return section(
    "Checks of fit",
    unchecked && element("p", "There are no residuals: the run had no simulations or no time left for them."),
    testsTable(result.checks?.tests ?? []),
    looNote(result.loo),
    residuals.length > 0 && [residualFigure(checks), largestResiduals(checks)],
    replicateFigures(checks?.plots ?? []),
    curves.map((curve) => curvesFigure([curve])),
  );
}

function testsTable(tests) {
  if (tests.length === 0) return null;
  const failed = tests.filter((test) => test.pValue < TEST_LEVEL);
  const rows = (some) =>
    table(some, [
      { title: "Against", text: true, cell: (test) => test.against },
      { title: "Largest departure", text: true, cell: (test) => test.finding },
      { title: "p-value", cell: (test) => (test.pValue < 1e-6 ? "< 1e-6" : number(test.pValue, 2)) },
    ]);
  const headline =
    failed.length > 0
      ? `The residuals fail ${count(failed.length)} of ${plural(tests.length, "test")}. `
      : `The residuals pass ${tests.length === 1 ? "their test" : `all ${count(tests.length)} tests`}. `;
  return [
    element("p", element("strong", headline), "A right model fails any of them in at most 1 run of 20."),
    failed.length > 0 && rows(failed.slice(0, LISTED_TESTS)),
    folded("All tests", rows(tests)),
  ];
}

function looNote(loo) {
  if (!known(loo?.elpd)) return null;
  return element(
    "p",
    `The ${loo.kind} log predictive density (elpd) is ${withError(loo.elpd, loo.se)}, with ` +
      `${number(loo.effectiveParameters, 2)} effective parameters. ` +
      (loo.unreliable > 0
        ? `Of its ${plural(loo.chunks, "term")}, loo.csv marks ${count(loo.unreliable)} as unreliable.`
        : "All its terms are reliable."),
  );
}

function residualFigure({ labels, residuals }) {
  const x = siteAxis(labels.map((label) => ({ label })));
  const panels = residuals.slice(0, MOST_RESIDUAL_COLUMNS).flatMap(({ name, values }) => {
    const points = values.map((z, i) => [i + 1, z, `${labels[i]}: ${fixed(z, 2)}`]).filter(([, z]) => known(z));
    return [residualsInOrder(`${name}, in order`, points, x), residualsTogether(`${name}, together`, points)];
  });
  const more = residuals.length > MOST_RESIDUAL_COLUMNS;
  return figure({
    title: "Quantile residuals",
    caption:
      "Each value's place in its predictive law, as a normal score. Under a right model the residuals show no pattern, " +
      "95% lie between the dashed lines, and their places spread evenly. A U shape means that the data vary more " +
      "than the model, and a hump less." +
      (more ? ` These are the first ${MOST_RESIDUAL_COLUMNS} of ${residuals.length} columns.` : "") +
      (labels.length > MOST_DOTS ? ` A sample is drawn, with those beyond ${FAR_RESIDUAL}.` : ""),
    legend: [EVEN_SPREAD],
    layout: grid(panels, { narrowest: 340, height: 130 }),
  });
}

function residualsInOrder(title, points, x) {
  const reach = Math.max(3, d3.max(points, ([, z]) => Math.abs(z)) ?? 0) + 0.3;
  return {
    title,
    x,
    y: { domain: [-reach, reach], label: "Residual" },
    draw(plot) {
      for (const z of [-1.96, 1.96]) plot.horizontal(z, { colour: COLOURS.prior, dash: "4 3" });
      const far = points.filter(([, z]) => Math.abs(z) > FAR_RESIDUAL);
      plot.dots([...new Set([...thinned(points, MOST_DOTS), ...thinned(far, MOST_DOTS)])], crowd(points.length, COLOURS.ep));
    },
  };
}

function residualsTogether(title, points) {
  const bins = points.length >= 400 ? 20 : points.length >= 40 ? 10 : 5;
  const counts = new Array(bins).fill(0);
  for (const [, z] of points) counts[Math.min(bins - 1, Math.floor(normalCdf(z) * bins))]++;
  return rankHistogram({
    title,
    counts,
    range: binomialRange(points.length, 1 / bins),
    xLabel: "Share of the predictive law below",
    yLabel: "Count",
  });
}

function largestResiduals({ labels, residuals }) {
  const all = residuals.flatMap(({ name, values }) => values.map((z, i) => ({ name, z, label: labels[i] })));
  const largest = d3.sort(
    all.filter(({ z }) => Math.abs(z) > 2),
    ({ z }) => -Math.abs(z),
  );
  if (largest.length === 0) return null;
  return folded(
    "The largest residuals",
    table(largest.slice(0, LISTED_SITES), [
      { title: "Chunk", text: true, cell: (row) => row.label },
      { title: "Column", text: true, cell: (row) => row.name },
      { title: "Residual", cell: (row) => fixed(row.z, 2) },
    ]),
  );
}
