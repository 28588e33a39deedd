// The data against their replicates. A plot has points, each with a value of every statistic: observed and predicted.

const OBSERVED = { name: "Observed", shape: "dot", colour: COLOURS.ink };
const PREDICTED = { name: "Predicted", colour: COLOURS.ep };
const PREDICTED_RANGE = { name: "Range of replicates", shape: "area", colour: COLOURS.ep, opacity: 0.18 };
const CHOICE_COLOURS = [COLOURS.refined, COLOURS.ep, COLOURS.adjusted, COLOURS.alarm, COLOURS.prior, COLOURS.ink];
const MANY_LEVELS = 10;

/** A figure for each variable, with a panel for each column. Quantile-probability plots have figures of their own. */
function replicateFigures(plots) {
  return d3
    .groups(plots, (plot) => plot.by)
    .map(([, own]) => {
      const [joint, ...others] = own[0].kind === "quantile-probability" ? own : [null, ...own];
      return [joint && quantileProbabilityFigure(joint), statisticsFigure(others)];
    });
}

function divisionOf({ by, isNumeric }) {
  return by === "" ? "over all rows" : `${isNumeric ? "along" : "by"} ${by}`;
}

function leftOutNote({ leftOut }) {
  return leftOut > 0 ? ` ${plural(leftOut, "more level is", "more levels are")} not drawn.` : "";
}

function statisticsFigure(plots) {
  const has = (kind) => plots.some((plot) => plot.kind === kind);
  const wide = !plots[0].isNumeric && plots[0].points.length > MANY_LEVELS;
  return figure({
    title: `Observed and predicted, ${divisionOf(plots[0])}`,
    caption:
      (has("quantiles") ? "The 10%, 30%, 50%, 70% and 90% quantiles, with the median in bold. " : "") +
      (has("shares") ? "A column with few values is drawn as their shares. " : "") +
      (plots[0].isNumeric ? "Each point is a stretch of the covariate, at its median. " : "") +
      "Under a right model 90% to 95% of the dots lie in their ranges." +
      leftOutNote(plots[0]),
    legend: [OBSERVED, PREDICTED, PREDICTED_RANGE],
    layout: grid(
      plots.flatMap((plot) => (plot.by === "" ? [togetherPanel(plot)] : statisticsPanels(plot))),
      wide ? { narrowest: Infinity, widest: Infinity, height: 200 } : { narrowest: 300, height: 200 },
    ),
  });
}

/** One statistic of one point, at a place on the horizontal axis. */
function entryOf(plot, point, j, x) {
  const [observed, predicted, low, high] = ["observed", "predicted", "low", "high"].map((key) => point[key][j]);
  const what = plot.kind === "shares" ? `share of ${plot.statistics[j]}` : plot.statistics[j];
  const tooltip = `${point.label}, ${plural(point.chunks, "row")}, ${what}: ${number(observed)}, predicted ${number(predicted)}`;
  return { x, observed, predicted, low, high, tooltip };
}

/** All rows together, with the statistics along the horizontal axis. */
function togetherPanel(plot) {
  const entries = plot.statistics.map((name, j) => entryOf(plot, plot.points[0], j, j + 1));
  const x = levelAxis(plot.statistics, plot.kind === "shares" ? plot.column : "Quantile");
  return seriesPanel(plot.column, x, plot.kind, [entries], false);
}

/** Two choices need one panel, since their shares add up to 1. More get a panel each. */
function statisticsPanels(plot) {
  const series = plot.statistics.map((name, j) =>
    plot.points.map((point, i) => entryOf(plot, point, j, plot.isNumeric ? point.x : i + 1)),
  );
  const x = plot.isNumeric
    ? { domain: padded(plot.points.map((point) => point.x)), label: plot.by }
    : levelAxis(
        plot.points.map((point) => point.label),
        plot.by,
      );
  if (plot.kind !== "shares") return [seriesPanel(plot.column, x, plot.kind, series, plot.isNumeric)];
  return series
    .map((entries, j) => seriesPanel(`${plot.column} = ${plot.statistics[j]}`, x, plot.kind, [entries], plot.isNumeric))
    .slice(series.length === 2 ? 1 : 0);
}

function levelAxis(names, text) {
  return { domain: [0.5, names.length + 0.5], label: text, ticks: () => names.map((name, i) => ({ at: i + 1, text: name })) };
}

/** Series are joined along a covariate. At a level they stand side by side, so that their ranges do not overlap. */
function seriesPanel(title, x, kind, series, joined) {
  const domain = padded(series.flat().flatMap((entry) => [entry.observed, entry.low, entry.high]));
  const shares = [Math.max(-0.02, domain[0]), Math.min(1.02, domain[1])];
  const step = (series.length > 1 ? 0.75 : 0.4) / series.length;
  return {
    title,
    x,
    y: kind === "shares" ? shareAxis(shares, "Share") : { domain },
    draw(plot) {
      series.forEach((entries, j) => {
        const bold = series.length > 1 && 2 * j === series.length - 1;
        const placed = entries.map((e) => ({ ...e, x: joined ? e.x : e.x + (j - (series.length - 1) / 2) * step }));
        const spans = joined ? [placed] : placed.map((e) => [-0.45, 0.45].map((side) => ({ ...e, x: e.x + side * step })));
        for (const span of spans) {
          plot.band(
            span.map((e) => [e.x, e.low, e.high]),
            PREDICTED_RANGE,
          );
        }
        plot.lines(
          spans.map((span) => span.map((e) => [e.x, e.predicted])),
          { ...PREDICTED, width: bold ? 2.5 : 1.25 },
        );
        plot.dots(
          placed.map((e) => [e.x, e.observed, e.tooltip]),
          { ...OBSERVED, radius: (entries.length > MANY_LEVELS ? 1.6 : 2.6) * (bold ? 1.4 : 1) },
        );
      });
    },
  };
}

/** Ratcliff's plot: for each level and choice, the quantiles of the time against the share of that choice. */
function quantileProbabilityFigure(plot) {
  const choices = d3.groups(plot.points, (point) => point.choice);
  const styles = choices.map(([choice], k) => ({ name: `${plot.choice} = ${choice}`, shape: "dot", colour: CHOICE_COLOURS[k] }));
  const quantiles = d3.range(1, plot.statistics.length);
  const times = plot.points.flatMap((point) => [...point.observed.slice(1), ...point.predicted.slice(1)]);
  const few = choices[0][1].length <= MANY_LEVELS;
  const panel = {
    x: shareAxis([-0.02, 1.02], "Share of the choice"),
    y: { domain: padded(times), label: plot.column },
    draw(marks) {
      choices.forEach(([, points], k) => {
        const { colour, name } = styles[k];
        const at = (values) => quantiles.map((j) => [values[0], values[j]]);
        const inOrder = d3.sort(points, (point) => point.predicted[0]);
        const thin = { colour, width: 1 };
        marks.lines(few ? d3.transpose(inOrder.map((point) => at(point.predicted))) : [], thin);
        marks.lines(
          points.flatMap((point) => d3.zip(at(point.observed), at(point.predicted))),
          { ...thin, dash: "2 2", width: 0.6 },
        );
        marks.dots(
          points.flatMap((point) => at(point.predicted)),
          { colour: "#fff", outline: colour, radius: few ? 4 : 2.2 },
        );
        marks.dots(
          points.flatMap((point) =>
            at(point.observed).map((dot, j) => [...dot, `${point.label}, ${name}: ${plot.statistics[j + 1]}`]),
          ),
          { colour, radius: few ? 3 : 1.8 },
        );
      });
    },
  };
  return figure({
    title: `Quantile-probability plot, ${divisionOf(plot)}`,
    caption:
      `Each stack is one choice${plot.by === "" ? "" : ` at one level of ${plot.by}`}: the 10%, 30%, 50%, 70% and 90% ` +
      `quantiles of ${plot.column}, at the share of that choice. Filled dots are observed, and open ones predicted.` +
      leftOutNote(plot),
    legend: styles,
    layout: grid([panel], { widest: 760, height: 260 }),
  });
}
