// Posterior predictive checks: the engine's, site by site, and the model's own curves.

const MOST_COMPONENTS = 6;

function predictiveSection(sites, curves) {
  const checked = sites.filter((site) => site.predictive?.length > 0);
  if (sites.length === 0 && curves.length === 0) return null;
  const missing = sites.length > 0 && element("p", "The run ended with no room to check the sites.");
  return section(
    "Predictive checks",
    checked.length > 0 ? [rankFigure(sites), worstSites(checked)] : missing,
    curves.map((curve) => curvesFigure([curve])),
  );
}

function rankFigure(sites) {
  const components = d3.max(sites, (site) => site.predictive?.length);
  const panels = d3.range(Math.min(components, MOST_COMPONENTS)).flatMap((k) => {
    const points = sites
      .map((site, i) => [i + 1, site.predictive?.[k], `${site.label}: ${percent(site.predictive?.[k], 3)}`])
      .filter((point) => known(point[1]));
    const name = components > 1 ? `Summary ${k + 1}` : "Summary";
    return [ranksBySite(`${name}, by site`, points, siteAxis(sites)), ranksTogether(`${name}, all sites`, points)];
  });
  return figure({
    title: "Where each observation falls among its simulations",
    caption:
      "The share of posterior predictive draws below the observed summary. Under a good model the shares show no " +
      "pattern and spread evenly, though discrete data make them lumpy. A U shape means that the data vary more than " +
      "the model, and a hump less." +
      (components > MOST_COMPONENTS ? ` These are the first ${MOST_COMPONENTS} of ${components} components.` : "") +
      thinningNote(sites),
    legend: [EVEN_SPREAD],
    layout: grid(panels, { narrowest: 340, height: 130 }),
  });
}

function ranksBySite(title, points, x) {
  return {
    title,
    x,
    y: shareAxis([-0.04, 1.04], "Share below"),
    draw: (plot) => plot.dots(keepingExtremes(points), crowd(points.length, COLOURS.ep)),
  };
}

function ranksTogether(title, points) {
  const bins = points.length >= 400 ? 20 : points.length >= 40 ? 10 : 5;
  const counts = new Array(bins).fill(0);
  for (const [, share] of points) counts[Math.min(bins - 1, Math.floor(share * bins))]++;
  return rankHistogram({
    title,
    counts,
    range: binomialRange(points.length, 1 / bins),
    xLabel: "Share below",
    yLabel: "Sites",
  });
}

function worstSites(checked) {
  const worst = d3
    .sort(
      checked.filter((site) => known(site.pValue)),
      (site) => site.pValue,
    )
    .slice(0, LISTED_SITES);
  return [
    element("h3", "Sites that the model explains worst"),
    table(worst, [
      { title: "Site", text: true, cell: (site) => site.label },
      { title: "p-value", cell: (site) => number(site.pValue, 2) },
      { title: "Share below, by summary", cell: (site) => sharesInBrief(site.predictive) },
    ]),
    element("p.note", surprises(checked)),
  ];
}

/** How many sites have a small p-value, beside the number that chance would give. */
function surprises(sites) {
  const checked = sites.filter((site) => known(site.pValue));
  const low = checked.filter((site) => site.pValue < 0.05).length;
  return (
    `The predictive p-value is below 0.05 at ${count(low)} of ${plural(checked.length, "site")}, ` +
    `where a correct model would give about ${number(0.05 * checked.length, 2)}.`
  );
}

function sharesInBrief(shares) {
  const first = shares.slice(0, MOST_COMPONENTS).map((share) => (known(share) ? `${fixed(100 * share, 2)}%` : MISSING));
  return first.join(", ") + (shares.length > MOST_COMPONENTS ? ", …" : "");
}
