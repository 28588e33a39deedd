// The posterior table, which says which posterior it shows.

const MOST_TABLE_ROWS = 40;

/** A long table shows the featured parameters, and is folded below them. */
function posteriorSection(result, formulas, featured) {
  const laws = priorsOf(result, formulas);
  const tables = (marginals, errors) => {
    const rows = marginals.map((marginal, j) => ({ ...marginal, error: errors?.[j], prior: laws[j] }));
    if (rows.length <= MOST_TABLE_ROWS) return marginalTable(rows);
    return [
      element("p", "A selection. The whole table is folded below it."),
      marginalTable(featured.map(({ index }) => rows[index])),
      folded(`All ${count(rows.length)} parameters`, marginalTable(rows)),
    ];
  };
  const fitted = tables(result.parameters, relativeErrors(result.refined ?? result.posterior));
  const name = result.refined ? "Refined" : "EP's approximation";
  const notes = element("p.note", posteriorNotes(result).join(" "));
  if (!result.adjusted)
    return section("Posterior", element("p", element("strong", `${name}. `), meaning(result)), fitted, notes);
  const source =
    result.adjusted.method === "sites" ? "the sites as independent replicates" : "whole simulated data sets";
  const kind = result.composite ? "composite likelihood" : "likelihood";
  return section(
    "Posterior",
    element("p", element("strong", "Adjusted. "), `Godambe's adjustment of the ${kind}, from ${source}.`),
    tables(result.adjusted.parameters),
    element("p", element("strong", `${name}, unadjusted. `), "These intervals are not calibrated."),
    fitted,
    notes,
  );
}

function meaning(result) {
  const method = result.refined
    ? `${ranChains(result.refinement) ? "Markov chains have" : "Importance sampling has"} corrected EP's shape.`
    : "It can be too narrow where the posterior is skewed; --refine corrects that.";
  return result.composite
    ? `${method} The likelihood is composite and unadjusted, so the intervals are not calibrated.`
    : method;
}

/** Importance sampling that is reliable has a Pareto k, and Markov chains have none. */
function ranChains(refinement) {
  return Boolean(refinement) && !known(refinement.paretoK);
}

function posteriorNotes({ refinement, diagnostics, epsilon, run }) {
  const chosen = known(epsilon) && Number(run?.settings?.epsilon) !== epsilon;
  return [
    "Natural units. MC error is how far the mean would move from seed to seed, in posterior standard deviations.",
    chosen && diagnostics?.epsilonReason && `How epsilon was chosen: ${diagnostics.epsilonReason}`,
    refinement &&
      `Refinement: effective sample size ${fixed(refinement.effectiveSampleSize, 0)}, ` +
        (ranChains(refinement) ? "" : `Pareto k ${fixed(refinement.paretoK, 2)}, `) +
        `${plural(refinement.simulations, "simulation")}.`,
  ].filter(Boolean);
}

/** Each parameter's prior as written. */
function priorsOf({ parameters, run }, formulas) {
  const priors = run?.settings?.prior ?? {};
  const laws = parameters.map(({ name }) => priorOf(name, priors));
  const under = (entry, ...keys) => (isMap(entry) ? keys.map((key) => entry[key]).find(Boolean) : entry);
  for (const { name, term, coefficients, effects } of formulas) {
    const { intercept, slopes, sd, correlation } = priors[name] ?? {};
    for (const j of coefficients) {
      const own = term(parameters[j].name);
      laws[j] = own === "intercept" ? intercept : under(slopes, own, own.replace(/\[.*?\](?=:|$)/gs, ""));
    }
    for (const { grouping, sds, correlations } of effects) {
      for (const j of sds) laws[j] = under(sd, grouping);
      for (const { parameter } of correlations) laws[parameter] = correlation ?? "lkj(1)";
    }
  }
  return laws.map((law) => (typeof law === "string" ? law : MISSING));
}

/** The key of the run file's prior that gave rise to a name in the result. */
function priorKey(name, priors) {
  const serves = (key) => key === name || name.startsWith(`${key}[`) || name.startsWith(`${key}.`);
  return d3.greatest(Object.keys(priors).filter(serves), (each) => each.length);
}

/** The prior as written, found through the entry of a vector, a parameter's levels or a population. */
function priorOf(name, priors) {
  const key = priorKey(name, priors);
  const entry = priors[key]?.each ?? priors[key];
  return entry?.sd ? entry[name.endsWith(".sd") ? "sd" : "mean"] : entry;
}

/** `written` has the arithmetic of each quantity. */
function derivedSection(derived, written) {
  if (derived.length === 0) return null;
  return section(
    "Derived quantities",
    table(derived, [...summaryColumns("Quantity"), { title: "Defined as", text: true, cell: (row) => written[row.name] }]),
  );
}

function summaryColumns(heading) {
  const quantile = (level, title = `${level}%`) => ({ title, cell: (row) => estimate(row.quantiles[level], row) });
  return [
    { title: heading, text: true, cell: (row) => row.name },
    { title: "Mean", cell: (row) => estimate(row.mean, row) },
    { title: "SD", cell: (row) => estimate(row.sd, row) },
    quantile("2.5"),
    quantile("50", "Median"),
    quantile("97.5"),
  ];
}

function marginalTable(marginals) {
  return table(marginals, [
    ...summaryColumns("Parameter"),
    { title: "MC error", cell: (row) => fixed(row.error, 3) },
    { title: "Prior", cell: (row) => row.prior },
  ]);
}
