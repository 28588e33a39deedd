// The coverage and the ranks of one answer: EP's, the refined or the adjusted posterior.

const ANSWERS = { posterior: "EP's approximation", refined: "Refined posterior", adjusted: "Adjusted posterior" };
const TONES = { calibrated: "good", inconclusive: "caution", miscalibrated: "bad" };

function answerSection(answer) {
  const name = ANSWERS[answer.name] ?? answer.name;
  if (answer.count === 0) return section(name, element("p", "No fit gave this answer."));
  const shown = leastUniform(answer.parameters);
  const note = shown.length < answer.parameters.length ? ` These are the ${shown.length} with the least p-values.` : "";
  return section(
    name,
    coverageTable(answer.parameters),
    element(
      "p.note",
      `How often each central interval held the true value, over ${plural(answer.count, "data set")}, with a 95% ` +
        "interval for that share. The p-value tests whether the ranks are uniform.",
    ),
    figure({
      title: `${name}: ranks of the true values`,
      caption:
        "The posterior's share below the true value, one for each data set. Calibrated ranks are even. A U shape " +
        "means intervals that are too narrow, a hump too wide, and a slope a bias." +
        note,
      legend: [EVEN_SPREAD],
      layout: grid(shown.map(rankPanel), { narrowest: 260, height: 130 }),
    }),
    figure({
      title: `${name}: coverage of intervals`,
      caption: `Coverage with its 95% interval. Points below the diagonal are overconfident.${note}`,
      legend: [{ name: "Observed", shape: "dot", colour: COLOURS.ep }, DIAGONAL],
      layout: grid(shown.map(coveragePanel), { narrowest: 260, height: 150 }),
    }),
  );
}

function leastUniform(parameters) {
  if (parameters.length <= MOST_PANELS) return parameters;
  return d3.sort(parameters, (parameter) => parameter.pValue).slice(0, SELECTED_PANELS);
}

function coverageTable(parameters) {
  const share = (value) => fixed(known(value) ? 100 * value : NaN, 0);
  const covered = ({ covered, low, high }) => [
    `${share(covered)}% `,
    element("span.note", `${share(low)}–${share(high)}`),
  ];
  const finding = (row) => element(`span.flag.${TONES[row.verdict] ?? "caution"}`, row.finding || row.verdict);
  return table(parameters, [
    { title: "Parameter", text: true, cell: (row) => row.name },
    { title: "Finding", text: true, cell: finding },
    ...(parameters[0]?.coverage ?? []).map(({ level }, i) => ({
      title: `${percent(level, 3)} interval`,
      cell: (row) => covered(row.coverage[i]),
    })),
    { title: "p-value", cell: (row) => number(row.pValue, 2) },
  ]);
}

function rankPanel({ name, histogram: counts, histogramBand: range }) {
  return rankHistogram({ title: name, counts, range, xLabel: "Rank", yLabel: "Data sets" });
}

const DIAGONAL = { name: "Calibrated", colour: COLOURS.prior, dash: "5 3", width: 1.25 };

function coveragePanel({ name, coverage }) {
  const lowest = d3.min(coverage, ({ level, low }) => Math.min(level, low)) ?? 0;
  const domain = [Math.min(lowest - 0.05, 0.4), 1.02];
  return {
    title: name,
    x: shareAxis([0.4, 1.02], "Stated level"),
    y: shareAxis(domain, "Covered"),
    draw(plot) {
      plot.line(
        [
          [0, 0],
          [1, 1],
        ],
        DIAGONAL,
      );
      plot.lines(
        coverage.map(({ level, low, high }) => [
          [level, low],
          [level, high],
        ]),
        { colour: COLOURS.ep },
      );
      plot.dots(
        coverage.map(({ level, covered }) => [level, covered, percent(covered, 3)]),
        { colour: COLOURS.ep },
      );
    },
  };
}
