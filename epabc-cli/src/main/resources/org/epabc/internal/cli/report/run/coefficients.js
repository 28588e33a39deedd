// A formula's coefficients, and the sds and correlations of its effects, as intervals.

const MOST_NAMED_ROWS = 120;
/** On an axis that is this many times an interval's reach from zero, the interval can no longer be read. */
const WIDEST_REACH = 12;
const INTERVAL_LEGEND = [INTERVAL_STYLES.wide, INTERVAL_STYLES.median];

/** The predictors that are formulas, each with the name of its parameter and its text. */
function formulasOf(result, predictors) {
  const priors = result.run?.settings?.prior ?? {};
  return predictors
    .filter((predictor) => predictor.formula)
    .map((predictor) => {
      const member = result.parameters[predictor.coefficients[0]]?.name ?? predictor.effects[0]?.own[0].name ?? "";
      const name = priorKey(member, priors) ?? member.split(".")[0];
      const term = (whole) => (whole.startsWith(`${name}.`) ? whole.slice(name.length + 1) : whole);
      return { ...predictor, name, term, text: priors[name]?.formula };
    });
}

function coefficientsSection({ parameters }, formulas) {
  if (formulas.length === 0) return null;
  const rows = (indices, text) => indices.map((j) => ({ ...parameters[j], text: text(parameters[j].name) }));
  const sds = ({ effects }) => effects.flatMap((part) => part.sds);
  const panels = (indicesOf) =>
    formulas.flatMap((formula) => panelsBySize(formula.name, rows(indicesOf(formula), formula.term), true));
  return section(
    "Coefficients",
    formulas.map(({ name, text }) => typeof text === "string" && element("p", element("code", `${name} ~ ${text}`))),
    intervalFigure(
      "Coefficients of the formulas",
      "On the scale of each parameter's range: the log of a positive one, for instance. A label is set against " +
        "its column's baseline. Coefficients of very different sizes have axes of their own.",
      panels((formula) => formula.coefficients),
    ),
    intervalFigure("Standard deviations of the effects", "How far the groups differ, on the same scale.", panels(sds)),
  );
}

function correlationsSection({ parameters }, formulas) {
  const panels = formulas.flatMap(({ name, term, effects }) =>
    effects
      .filter((part) => part.correlations.length > 0)
      .map(({ grouping, correlations }) => {
        const rows = correlations.map(({ parameter, first, second }) => ({
          ...parameters[parameter],
          text: `${term(first)} with ${term(second)}`,
        }));
        return listPanel(`${name}, by ${grouping}`, rows, { zero: true, domain: [-1.02, 1.02] });
      }),
  );
  const caption = "Whether groups with a high value of one effect tend to have a high value of another.";
  return panels.length > 0
    ? section("Correlations", intervalFigure("Correlations of the effects", caption, panels))
    : null;
}

/** The parameters that no formula accounts for, unless each has a panel among the marginals. */
function intervalsSection(result, formulas, featured) {
  const { parameters } = result.adjusted ?? result;
  const ofEffects = (part) => [...part.sds, ...part.correlations.map((pair) => pair.parameter)];
  const shown = new Set(formulas.flatMap((each) => [...each.coefficients, ...each.effects.flatMap(ofEffects)]));
  const rest = parameters.filter((marginal, j) => !shown.has(j)).map((row) => ({ ...row, text: row.name }));
  if (rest.every((row) => featured.some(({ name }) => name === row.name))) return null;
  const families = d3.groups(rest, (row) => familyOf(row.name)).filter(([, rows]) => rows.length > 1);
  const related = new Set(families.flatMap(([, rows]) => rows));
  const others = rest.filter((row) => !related.has(row));
  const panels = [...families, ["Other parameters", others]].flatMap(([name, rows]) => panelsBySize(name, rows, false));
  return section("Intervals", intervalFigure("Parameters as intervals", "Natural units.", panels));
}

function intervalFigure(title, caption, panels) {
  if (panels.length === 0) return null;
  return figure({
    title,
    caption: `${caption} The middle 50% is drawn thick. Point at a median for its numbers.`,
    legend: INTERVAL_LEGEND,
    layout: stack(panels),
  });
}

/** Rows that are read downwards. */
function listPanel(title, rows, options) {
  return intervalPanel(title, d3.reverse(rows), { ...options, named: rows.length <= MOST_NAMED_ROWS });
}

/** Covariates come in any units, so only rows of a like size share an axis. The levels of one term always do. */
function panelsBySize(title, rows, zero) {
  const reaches = d3.rollup(
    rows,
    (members) => d3.max(members.flatMap(intervalEnds), Math.abs) ?? 0,
    (row) => familyOf(row.name),
  );
  const axes = new Map();
  let reach = Infinity;
  for (const [family, own] of d3.sort(reaches, ([, size]) => -size)) {
    if (own * WIDEST_REACH < reach) reach = own;
    axes.set(family, reach);
  }
  return d3
    .groups(rows, (row) => axes.get(familyOf(row.name)))
    .map(([, alike], i) => listPanel(i === 0 ? title : null, alike, { zero }));
}
