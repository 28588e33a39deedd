// Credible regions for pairs of parameters.

const MOST_PAIRED = 10;
const PAIRED_OF_MANY = 5;
const MASSES = [0.95, 0.5];

function pairsSection(result, parameters) {
  if (parameters.length < 2) return null;
  const shown = mostCorrelated(result.posterior, parameters);
  const axes = shown.map((parameter) => pairAxis(parameter, Boolean(result.refined)));
  const rows = d3
    .range(1, shown.length)
    .map((row) =>
      d3
        .range(row)
        .map((column) => ({
          x: { ...axes[column], bare: row < shown.length - 1 },
          y: { ...axes[row], bare: column > 0 },
          draw: pairDrawing(result, shown[column], shown[row]),
        })),
    );
  const chosen = `These are the ${shown.length} most correlated of ${parameters.length} parameters. `;
  return section(
    "Pairs",
    figure({
      title: "50% and 95% credible regions",
      caption:
        (shown.length < parameters.length ? chosen : "") +
        "Axes follow the working scale and are labelled in natural units. Ellipses show a mean and a covariance." +
        (result.refined ? " The refined contours enclose the densest draws." : ""),
      legend: [STYLES.ep, result.refined && STYLES.refined, result.adjusted && STYLES.adjusted],
      layout: triangle(rows),
    }),
  );
}

function mostCorrelated(posterior, parameters) {
  const strongest = (a) =>
    d3.max(parameters, (b) => (a === b ? 0 : Math.abs(correlationOf(posterior, a.index, b.index))));
  const most = parameters.length > MOST_PANELS ? PAIRED_OF_MANY : MOST_PAIRED;
  return d3.sort(d3.sort(parameters, (a) => -strongest(a)).slice(0, most), (a) => a.index);
}

function pairAxis({ name, scale, ep, adjusted, workingDraws }, refined) {
  const ends = [ep, adjusted].flatMap((m) => (m ? [m.mean - 2.6 * m.sd, m.mean + 2.6 * m.sd] : []));
  const tails = refined ? [0.002, 0.998].map((p) => d3.quantile(workingDraws.filter(known), p)) : [];
  return workingAxis(scale, padded([...ends, ...tails], 0.08), name);
}

/** Works the regions out once, since a figure is drawn again at each width. */
function pairDrawing(result, a, b) {
  const ellipses = (posterior, moments) =>
    MASSES.map((mass) => [ellipse(a[moments], b[moments], correlationOf(posterior, a.index, b.index), mass)]);
  const layers = [
    result.adjusted && { style: STYLES.adjusted, regions: ellipses(result.adjusted, "adjusted") },
    result.refined && {
      style: STYLES.refined,
      regions: contourRings(d3.zip(a.workingDraws, b.workingDraws), MASSES, a.effectiveDraws),
    },
    { style: STYLES.ep, regions: ellipses(result.posterior, "ep") },
  ].filter(Boolean);
  return (plot) => {
    // Only the posterior that the table leads with is shaded: two tints would blend to grey.
    for (const rings of layers[0].regions) plot.region(rings, { ...layers[0].style, opacity: 0.16 });
    for (const { style, regions } of layers) plot.lines(regions.flat(), { ...style, width: 1.25 });
  };
}

/** A layout of square panels below a diagonal. On a narrow screen it scrolls rather than shrink beyond reading. */
function triangle(rows) {
  return (group, room) => {
    const gap = rows.length > 4 ? 10 : 16;
    const side = (left) => clamp((room - left) / rows.length - gap, 76, rows.length > 1 ? 240 : 340);
    const left = d3.max(rows, ([first]) => leftMargin(first.y, side(60)));
    const height = side(left);
    const width = rows.length > 1 ? height : Math.min(620, room - left - gap);
    const box = { width, height, left, overhang: gap / 2 - 1 };
    rows.forEach((panels, row) =>
      panels.forEach((panel, column) =>
        drawPanel(group, panel, { ...box, x: left + column * (width + gap), y: 8 + row * (height + gap) }),
      ),
    );
    return { width: Math.floor(left + rows.length * (width + gap)), height: rows.length * (height + gap) + 38 };
  };
}
