// Checks of fit: points beside a fitted curve with its band.

const MODEL_CURVE = {
  dots: "Observed",
  line: "Posterior median",
  band: "95% band",
  caption: "The model's own check of fit.",
};
const LEARNED_CURVE = {
  dots: "Histogram",
  line: "Learned density",
  band: "Range of its members",
  caption: "The density is averaged over the sites and the posterior.",
};
const SERIES_CURVES = {
  "One step ahead: ": {
    dots: "Observed",
    line: "Predicted median",
    band: "95% band",
    caption: "Each row beside its law given the rows before it. About one in twenty should lie outside the band.",
  },
  "Forecast: ": {
    dots: "Observed",
    line: "Median",
    inner: "50% band",
    band: "95% band",
    caption: "The next rows given all the observed ones, with the uncertainty of the parameters.",
  },
};

function wordsOf(curve) {
  const series = Object.entries(SERIES_CURVES).find(([start]) => curve.title.startsWith(start));
  return series?.[1] ?? (isLearned(curve) ? LEARNED_CURVE : MODEL_CURVE);
}

function isLearned(curve) {
  return curve.title.startsWith("Learned density");
}

/** A result's curves. A learned law knows no names, so its "summary component 2" becomes that column's. */
function curvesOf(result) {
  const named = (text) =>
    text.replace(/summary(?: component (\d+))?/, (slot, k = 1) => result.checks?.columns?.[k - 1] ?? slot);
  return (result.diagnostics?.curves ?? []).map((curve) =>
    isLearned(curve) ? { ...curve, xLabel: named(curve.xLabel) } : curve,
  );
}

/** One panel for each curve, all on the same axes. A curve's `name`, if it has one, heads its panel. */
function curvesFigure(curves) {
  const { title, xLabel, yLabel } = curves[0];
  const shown = curves.map((curve) => ({ ...curve, points: thinned(curve.observed, MOST_DOTS) }));
  const words = wordsOf(curves[0]);
  const dots = { name: words.dots, shape: "dot", ...crowd(shown[0].points.length, COLOURS.prior) };
  const median = { name: words.line, colour: COLOURS.ep };
  const band = { name: words.band, shape: "area", colour: COLOURS.ep, opacity: 0.25 };
  const inner = { ...band, name: words.inner, opacity: 0.4 };
  const rows = shown.flatMap(({ points, fitted }) => [...points, ...fitted]);
  const x = {
    domain: padded(
      rows.map((row) => row[0]),
      0.02,
    ),
    label: xLabel,
  };
  const y = { domain: padded(rows.flatMap((row) => row.slice(1))), label: yLabel };
  const panels = shown.map(({ name, points, fitted }) => ({
    title: name,
    x,
    y,
    draw(plot) {
      plot.dots(points, dots);
      plot.band(
        fitted.map(([at, low, , high]) => [at, low, high]),
        band,
      );
      if (words.inner) plot.band(fitted.map(([at, , , , low, high]) => [at, low, high]), inner);
      plot.line(
        fitted.map(([at, , middle]) => [at, middle]),
        median,
      );
    },
  }));
  const [drawn, all] = [shown[0].points.length, shown[0].observed.length];
  return figure({
    title,
    caption: `${words.caption}${drawn < all ? ` ${count(drawn)} of ${count(all)} points are drawn.` : ""}`,
    legend: [dots, median, band, ...(words.inner ? [inner] : [])],
    layout: grid(panels, { narrowest: 280, widest: 760, height: 260 }),
  });
}
