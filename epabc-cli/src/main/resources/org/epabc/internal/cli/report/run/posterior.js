// The posterior table, which says which posterior it shows.

function posteriorSection(result) {
  const priors = result.run?.settings?.prior ?? {};
  const fitted = marginalTable(result.parameters, priors, relativeErrors(result.refined ?? result.posterior));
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
    marginalTable(result.adjusted.parameters, priors),
    element("p", element("strong", `${name}, unadjusted. `), "These intervals are not calibrated."),
    fitted,
    notes,
  );
}

function meaning(result) {
  const method = result.refined
    ? "Importance sampling has corrected EP's shape."
    : "It can be too narrow where the posterior is skewed; --refine corrects that.";
  return result.composite
    ? `${method} The likelihood is composite and unadjusted, so the intervals are not calibrated.`
    : method;
}

function posteriorNotes({ refinement, diagnostics, epsilon, run }) {
  const chosen = known(epsilon) && Number(run?.settings?.epsilon) !== epsilon;
  return [
    "Natural units. MC error is how far the mean would move from seed to seed, in posterior standard deviations.",
    chosen && diagnostics?.epsilonReason && `How epsilon was chosen: ${diagnostics.epsilonReason}`,
    refinement &&
      `Refinement: effective sample size ${fixed(refinement.effectiveSampleSize, 0)}, ` +
        `Pareto k ${fixed(refinement.paretoK, 2)}, ${plural(refinement.simulations, "simulation")}.`,
  ].filter(Boolean);
}

/** The prior as written, found through the entry of a vector, a parameter's levels or a population. */
function priorOf(name, priors) {
  const serves = (key) => key === name || name.startsWith(`${key}[`) || name.startsWith(`${key}.`);
  const key = d3.greatest(Object.keys(priors).filter(serves), (each) => each.length);
  const entry = priors[key]?.each ?? priors[key];
  const law = entry?.sd ? entry[name.endsWith(".sd") ? "sd" : "mean"] : entry;
  return typeof law === "string" ? law : MISSING;
}

function marginalTable(marginals, priors, errors) {
  const quantile = (level, title = `${level}%`) => ({ title, cell: (row) => estimate(row.quantiles[level], row) });
  const prior = (row) => priorOf(row.name, priors);
  return table(marginals, [
    { title: "Parameter", text: true, cell: (row) => row.name },
    { title: "Mean", cell: (row) => estimate(row.mean, row) },
    { title: "SD", cell: (row) => estimate(row.sd, row) },
    quantile("2.5"),
    quantile("50", "Median"),
    quantile("97.5"),
    { title: "MC error", cell: (row, i) => fixed(errors?.[i], 3) },
    { title: "Prior", cell: prior },
  ]);
}
