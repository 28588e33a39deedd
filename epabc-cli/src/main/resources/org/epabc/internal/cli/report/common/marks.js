// What a panel can hold. Styles are SVG attributes, not CSS, so that a saved figure looks the same anywhere.

const MOST_DOTS = 4000;

const COLOURS = {
  ink: "#1c2430",
  muted: "#5a6472",
  grid: "#e9ecf0",
  prior: "#7d8694",
  ep: "#1f5fa8",
  refined: "#d0661a",
  adjusted: "#13866b",
  alarm: "#b3261e",
};

/** The marks of one panel, in the units of its scales. A style is {colour, dash, width, opacity}. */
function marks(layer, x, y) {
  const drawable = ([a, ...rest]) => [a, ...rest].every(known) && known(x(a)) && rest.every((b) => known(y(b)));
  // Renderers drop or garble paths that reach millions of pixels beyond the panel.
  const [px, py] = [x, y].map((scale) => (value) => clamp(scale(value), -1e5, 1e5));
  const add = (tag) => layer.append(tag).attr("class", "mark");
  const stroked = (path, { colour, dash = null, width = 1.75 }) =>
    add("path")
      .attr("d", path)
      .attr("fill", "none")
      .attr("stroke", colour)
      .attr("stroke-width", width)
      .attr("stroke-dasharray", dash)
      .attr("stroke-linejoin", "round");
  const filled = (path, { colour, opacity = 0.15 }) =>
    add("path").attr("d", path).attr("fill", colour).attr("fill-opacity", opacity);
  const line = d3
    .line(
      (p) => px(p[0]),
      (p) => py(p[1]),
    )
    .defined(drawable)
    .digits(2);
  const area = d3
    .area(
      (p) => px(p[0]),
      (p) => py(p[1]),
      (p) => py(p[2]),
    )
    .defined(drawable)
    .digits(2);
  const joined = (shape, parts) => parts.map((part) => shape(part) ?? "").join("");

  return {
    /** Through points of [x, y]. */
    line: (points, style) => stroked(line(points), style),
    lines: (parts, style) => stroked(joined(line, parts), style),
    horizontal: (at, style) => stroked(line(x.domain().map((end) => [end, at])), { width: 1, ...style }),
    /** Between the bounds of [x, low, high]. */
    band: (points, style) => filled(area(points), style),
    /** Between a curve of [x, y] and zero. */
    under: (curve, style) => filled(area(curve.map(([at, height]) => [at, 0, height])), style),
    /** The inside of closed rings of [x, y]. */
    region: (rings, style) => filled(joined(line, rings), style).attr("fill-rule", "evenodd"),
    /** Bars of [left, right, height]. */
    bars: (bars, style) =>
      filled(
        joined(
          area,
          bars.map(([a, b, top]) => [
            [a, 0, top],
            [b, 0, top],
          ]),
        ),
        style,
      ),
    /** Rectangles of one [width, height] around points of [x, y]. One path draws thousands quickly. */
    cells(points, [width, height], style) {
      const cell = ([a, b]) => [-1, 1].map((side) => [a + (side * width) / 2, b - height / 2, b + height / 2]);
      return filled(joined(area, points.map(cell)), style).attr("shape-rendering", "crispEdges");
    },
    /** Points of [x, y], each with an optional third item, its tooltip. */
    dots(points, { colour, radius = 3, opacity = 1, outline = null }) {
      const dots = add("g")
        .attr("fill", colour)
        .attr("fill-opacity", opacity)
        .attr("stroke", outline)
        .selectAll("circle")
        .data(points.filter((p) => drawable(p.slice(0, 2))))
        .join("circle")
        .attr("cx", (p) => px(p[0]).toFixed(1))
        .attr("cy", (p) => py(p[1]).toFixed(1))
        .attr("r", radius);
      dots
        .filter((p) => p[2])
        .append("title")
        .text((p) => p[2]);
    },
  };
}

/** Smaller and fainter dots for a larger crowd. */
function crowd(size, colour) {
  return size > 400 ? { colour, radius: 1.6, opacity: 0.45 } : { colour, radius: size > 80 ? 2.2 : 3, opacity: 0.85 };
}

/** At most this many of the items, evenly spaced. */
function thinned(items, most) {
  return items.length <= most ? items : d3.range(most).map((i) => items[Math.floor((i * items.length) / most)]);
}
