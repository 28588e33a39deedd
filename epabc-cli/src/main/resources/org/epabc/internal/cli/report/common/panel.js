// One pair of axes inside a figure.

const FONT = "Helvetica, Arial, sans-serif";
const TICK_SIZE = 11;
const LABEL_SIZE = 12;
const ruler = document.createElement("canvas").getContext("2d");
let clipPaths = 0;

function textWidth(text, size, weight = "normal") {
  ruler.font = `${weight} ${size}px ${FONT}`;
  return ruler.measureText(text).width;
}

/** Writes text, shortened in the middle if it is wider than `room`. The whole text is then its tooltip. */
function label(parent, text, { x, y, room = Infinity, size = LABEL_SIZE, weight, anchor, colour, turned }) {
  const letters = Array.from(text);
  let shown = text;
  for (let kept = Math.min(letters.length >> 1, 200); kept > 0 && textWidth(shown, size, weight) > room; kept--) {
    shown = `${letters.slice(0, kept).join("")}…${letters.slice(letters.length - kept + 1).join("")}`;
  }
  const node = parent
    .append("text")
    .text(shown)
    .attr("transform", `translate(${x},${y})${turned ? " rotate(-90)" : ""}`)
    .attr("font-size", size)
    .attr("font-weight", weight)
    .attr("text-anchor", anchor)
    .attr("fill", colour ?? COLOURS.ink);
  if (shown !== text) node.append("title").text(text);
}

/** The range of the known values, widened on each side by a share of its length. */
function padded(values, share = 0.05) {
  const [low = 0, high = 1] = d3.extent(values.filter(known));
  const margin = high > low ? share * (high - low) : Math.abs(low) / 10 || 1;
  return [low - margin, high + margin];
}

/** A logarithmic axis around the positive values. */
function logAxis(values, text, format = number) {
  const [low = 0.1, high = 1] = d3.extent(values.filter((value) => known(value) && value > 0));
  const domain = [low / 1.5, high * 1.5];
  const ticks = (wanted) => {
    const steps = Math.log10(domain[1] / domain[0]) * 3 <= wanted + 2 ? [1, 2, 5] : [1];
    return decades(domain, steps).map((at) => ({ at, text: format(at) }));
  };
  return { domain, label: text, log: true, ticks };
}

/** An axis of whole numbers, which `name` may turn into other labels. */
function countingAxis(first, last, text, name = String) {
  const margin = Math.max(0.4, (last - first) / 80);
  const ticks = (wanted) =>
    d3
      .ticks(first, last, wanted)
      .filter(Number.isInteger)
      .map((at) => ({ at, text: name(at) }));
  return { domain: [first - margin, last + margin], label: text, ticks };
}

/**
 * The ticks whose labels fit side by side, each `extent(tick)` pixels long and at most `overhang` beyond the axis. It
 * tries for two at least, since one tick gives no scale.
 */
function fittingTicks(axis, scale, spacing, extent, overhang = Infinity) {
  const [low, high] = d3.extent(scale.range());
  const inside = (tick) => {
    const edge = Math.max(-0.5, extent(tick) / 2 - overhang);
    return scale(tick.at) >= low + edge && scale(tick.at) <= high - edge;
  };
  const apart = (a, b) => Math.abs(scale(a.at) - scale(b.at)) >= (extent(a) + extent(b)) / 2 + 5;
  const fitting = (wanted) => {
    const all = (axis.ticks?.(wanted) ?? scale.ticks(wanted).map((at) => ({ at, text: number(at, 12) }))).filter(
      inside,
    );
    const everyNth = (n) => all.filter((tick, i) => i % n === 0);
    return (
      d3
        .range(1, all.length + 1)
        .map(everyNth)
        .find((ticks) => d3.pairs(ticks, apart).every(Boolean)) ?? []
    );
  };
  const wanted = Math.max(2, Math.round((high - low) / spacing));
  let ticks = fitting(wanted);
  for (let more = 1; ticks.length < 2 && more <= 4; more++) ticks = fitting(wanted + more);
  return ticks;
}

function drawBottomAxis(group, axis, x, { width, height, overhang }) {
  const room = 110;
  const ticks = fittingTicks(axis, x, 70, (tick) => Math.min(room, textWidth(tick.text, TICK_SIZE)), overhang);
  group
    .append("path")
    .attr("fill", "none")
    .attr("stroke", COLOURS.prior)
    .attr("d", `M0,${height}H${width}${ticks.map((tick) => `M${x(tick.at)},${height}v4`).join("")}`);
  if (axis.bare) return;
  for (const { at, text } of ticks) {
    label(group, text, { x: x(at), y: height + 16, room, size: TICK_SIZE, anchor: "middle", colour: COLOURS.muted });
  }
  if (axis.label) label(group, axis.label, { x: width / 2, y: height + 33, room: width, anchor: "middle" });
}

function drawLeftAxis(group, axis, y, { width, height, left }) {
  const ticks = fittingTicks(axis, y, 40, () => TICK_SIZE);
  group
    .append("path")
    .attr("fill", "none")
    .attr("stroke", COLOURS.grid)
    .attr("d", ticks.map((tick) => `M0,${y(tick.at)}H${width}`).join(""));
  if (axis.bare) return;
  const room = left - (axis.label ? 20 : 6);
  for (const { at, text } of ticks) {
    label(group, text, { x: -6, y: y(at) + 4, room, size: TICK_SIZE, anchor: "end", colour: COLOURS.muted });
  }
  if (axis.label)
    label(group, axis.label, { x: 12 - left, y: height / 2, room: height, anchor: "middle", turned: true });
}

/** The room that a vertical axis needs for its labels. */
function leftMargin(axis, height) {
  if (axis.hidden) return 12;
  const ticks = fittingTicks(axis, scaleOf(axis, [height, 0]), 40, () => TICK_SIZE);
  const widest = d3.max(ticks, (tick) => textWidth(tick.text, TICK_SIZE)) ?? 0;
  return clamp(widest, 24, 150) + (axis.label ? 26 : 10);
}

function scaleOf(axis, range) {
  return (axis.log ? d3.scaleLog : d3.scaleLinear)(axis.domain, range);
}

/**
 * Draws a panel {title, x, y, draw(marks)} whose plotting area is the box {x, y, width, height}, with `left` pixels
 * for the vertical axis, and `overhang` on each side for the horizontal one's labels. An axis is
 * {domain, label, log, ticks(wanted)}; a `bare` one has no labels, and a `hidden` one nothing at all.
 */
function drawPanel(parent, panel, box) {
  const group = parent.append("g").attr("class", "panel").attr("transform", `translate(${box.x},${box.y})`);
  const x = scaleOf(panel.x, [0, box.width]);
  const y = scaleOf(panel.y, [box.height, 0]);
  if (panel.title) label(group, panel.title, { x: 0, y: -9, room: box.width, size: 13, weight: "bold" });
  if (!panel.y.hidden) drawLeftAxis(group, panel.y, y, box);
  drawBottomAxis(group, panel.x, x, box);
  const clip = `clip-${clipPaths++}`;
  group.append("clipPath").attr("id", clip).append("rect").attr("width", box.width).attr("height", box.height);
  panel.draw(marks(group.append("g").attr("clip-path", `url(#${clip})`), x, y));
}
