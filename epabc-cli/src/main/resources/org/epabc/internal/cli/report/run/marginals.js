// Each parameter's posterior against its prior.

const STYLES = {
  prior: { name: "Prior", colour: COLOURS.prior, dash: "5 3", width: 1.5 },
  ep: { name: "EP", colour: COLOURS.ep },
  refined: { name: "Refined", colour: COLOURS.refined },
  adjusted: { name: "Adjusted", colour: COLOURS.adjusted },
};
const REFINED_BARS = { ...STYLES.refined, shape: "area", opacity: 0.35 };

function marginalsSection(result, parameters) {
  const panels = parameters.map((parameter) => marginalPanel(parameter, Boolean(result.refined)));
  return section(
    "Marginals",
    figure({
      title: "Posterior and prior densities",
      caption:
        "Natural units. Prior and posterior share one vertical scale, so a prior that lies along the axis is much " +
        "wider than the posterior. Where the two agree, the data said little." +
        selectionNote(parameters.length, result.parameters.length),
      legend: [STYLES.ep, result.refined && REFINED_BARS, result.adjusted && STYLES.adjusted, STYLES.prior],
      layout: parameterGrid(panels),
    }),
  );
}

function marginalPanel(parameter, refined) {
  const { scale, epCurve, priorCurve } = parameter;
  const domain = padded(
    [parameter.marginal, parameter.adjustedMarginal].flatMap((m) => (m ? bulk(m, scale) : [])),
    0.01,
  );
  const bars = refined
    ? histogram(parameter.draws, domain, Math.ceil(4 * Math.cbrt(parameter.effectiveDraws || 1)))
    : [];
  const adjusted = parameter.adjusted ? gaussianCurve(scale, parameter.adjusted) : [];
  const tallest = Math.max(peak([...epCurve, ...adjusted], domain), d3.max(bars, (bar) => bar[2]) ?? 0);
  // A much taller prior is cut off, so that it does not flatten the posterior.
  const prior = peak(priorCurve, domain);
  const top = prior < 1.6 * tallest ? Math.max(prior, tallest) : tallest;
  return {
    title: parameter.name,
    x: { domain },
    y: { domain: [0, 1.06 * (top || 1)], hidden: true },
    draw(plot) {
      if (parameter.adjusted) plot.under(adjusted, STYLES.adjusted);
      if (refined) plot.bars(bars, REFINED_BARS);
      if (!refined && !parameter.adjusted) plot.under(epCurve, STYLES.ep);
      plot.line(priorCurve, STYLES.prior);
      plot.line(epCurve, STYLES.ep);
      if (parameter.adjusted) plot.line(adjusted, STYLES.adjusted);
    },
  };
}
