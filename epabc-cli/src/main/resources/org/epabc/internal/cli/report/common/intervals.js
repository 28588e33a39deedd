// Marginals as intervals, one below another. A row is {text, quantiles}.

const INTERVAL_ROW = 17;
const UNNAMED_HEIGHT = 300;
const MOST_INTERVALS = 400;
const INTERVAL_STYLES = {
  wide: { name: "95% interval", colour: COLOURS.refined, width: 1 },
  median: { name: "Median", shape: "dot", colour: COLOURS.refined },
  zero: { colour: COLOURS.prior, dash: "4 3", width: 1 },
};

function intervalEnds({ quantiles }) {
  return [quantiles["2.5"], quantiles["97.5"]];
}

function byMedian(rows) {
  return d3.sort(rows, (row) => row.quantiles["50"]);
}

/**
 * A panel with its `height`. Named rows run upwards in the order given, and the others are ranked by their medians.
 * `zero` marks that value, and `behind(plot, verticalDomain)` draws first.
 */
function intervalPanel(title, rows, { named, domain, zero, behind }) {
  const placed = (named ? rows : byMedian(rows)).map((row, i) => ({ ...row, at: i + 1 }));
  const tail = MOST_INTERVALS / 8;
  const drawn =
    placed.length <= MOST_INTERVALS
      ? placed
      : [...placed.slice(0, tail), ...thinned(placed.slice(tail, -tail), 6 * tail), ...placed.slice(-tail)];
  const listed = placed.map(({ at, text }) => ({ at, text }));
  const y = named ? { domain: [0, rows.length + 1], ticks: () => listed } : countingAxis(1, rows.length, "Rank");
  const intervals = (low, high) => drawn.map((row) => [low, high].map((level) => [row.quantiles[level], row.at]));
  const tooltip = (row) =>
    `${row.text}: ${number(row.quantiles["50"])} (${intervalEnds(row)
      .map((end) => number(end))
      .join(" to ")})`;
  return {
    title,
    height: named ? INTERVAL_ROW * (rows.length + 1) : UNNAMED_HEIGHT,
    x: { domain: domain ?? padded([...rows.flatMap(intervalEnds), zero ? 0 : NaN]) },
    y,
    draw(plot) {
      behind?.(plot, y.domain);
      if (zero)
        plot.line(
          y.domain.map((end) => [0, end]),
          INTERVAL_STYLES.zero,
        );
      plot.lines(intervals("2.5", "97.5"), { ...INTERVAL_STYLES.wide, width: named ? 1 : 0.4 });
      plot.lines(intervals("25", "75"), { ...INTERVAL_STYLES.wide, width: named ? 3 : 1 });
      plot.dots(
        drawn.map((row) => [row.quantiles["50"], row.at, tooltip(row)]),
        named ? { ...INTERVAL_STYLES.median, radius: 3.5 } : crowd(drawn.length, COLOURS.ink),
      );
    },
  };
}

/** A layout of full-width panels, each of its own height, with room for long names beside them. */
function stack(panels) {
  return (group, room) => {
    const names = panels.flatMap((panel) => panel.y.ticks(5));
    const widest = d3.max(names, (tick) => textWidth(tick.text, TICK_SIZE));
    const left = clamp(widest + 10, 60, 0.45 * room);
    let y = 0;
    for (const panel of panels) {
      y += panel.title ? 26 : 4;
      drawPanel(group, panel, { x: left, y, width: room - left - 20, height: panel.height, left, overhang: 18 });
      y += panel.height + 26;
    }
    return { width: room, height: y };
  };
}
