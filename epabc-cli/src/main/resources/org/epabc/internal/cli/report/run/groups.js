// Each group's own value or effect, in order, beside the population that it comes from.

const MOST_NAMED_GROUPS = 60;
const NEW_GROUP = { name: "A new group: 50% and 95%", shape: "area", colour: COLOURS.ep, opacity: 0.1 };

/** A figure for the populations, and one for each column by which formulas vary. */
function groupsSection(predictors, marginals) {
  const varying = predictors
    .flatMap(({ formula, effects }) =>
      effects.flatMap(({ grouping, own }) => own.map((each) => ({ ...each, formula, grouping }))),
    )
    .filter(({ labels }) => labels.length > 0);
  if (varying.length === 0) return null;
  const kinds = d3.groups(varying, ({ formula, grouping }) => JSON.stringify([formula, grouping]));
  return section(
    "Groups",
    kinds.map(([, alike]) => groupsFigure(alike, marginals)),
  );
}

function groupsFigure(alike, marginals) {
  const [{ formula, grouping }] = alike;
  const size = d3.max(alike, (own) => own.labels.length);
  const named = size <= MOST_NAMED_GROUPS;
  const shown = selected(alike, (own) => own.name);
  const panels = shown.map((own) => groupsPanel(own, marginals, named));
  const sentences = [
    formula ? "Deviations from the coefficient, on the formula's scale," : "Natural units,",
    "with the groups in the order of their medians and the middle 50% drawn thick.",
    "The bands show where a group that is not in the data would fall.",
    !named && `Point at a median to see which of the ${count(size)} groups it is.`,
    size > MOST_INTERVALS && "The most extreme groups are drawn, and a sample of the rest.",
    shown.length < alike.length && `These are ${shown.length} of ${count(alike.length)} varying coefficients.`,
    "result.json and groups.csv have the numbers.",
  ];
  return figure({
    title: formula ? `Effects by ${grouping}` : "Each group's own value",
    caption: sentences.filter(Boolean).join(" "),
    legend: [...INTERVAL_LEGEND, NEW_GROUP],
    layout: grid(panels, { narrowest: 300, height: d3.max(panels, (panel) => panel.height) }),
  });
}

function groupsPanel({ name, formula, first, labels, quantiles = {} }, marginals, named) {
  const rows = byMedian(labels.map((text, i) => ({ text, quantiles: marginals[first + i].quantiles })));
  const band = (levels, domain) => levels.map((level) => [quantiles[level], ...domain]);
  return intervalPanel(name, rows, {
    named,
    zero: formula,
    domain: padded([{ quantiles }, ...rows].flatMap(intervalEnds)),
    behind(plot, domain) {
      plot.band(band(["2.5", "97.5"], domain), NEW_GROUP);
      plot.band(band(["25", "75"], domain), NEW_GROUP);
    },
  });
}
