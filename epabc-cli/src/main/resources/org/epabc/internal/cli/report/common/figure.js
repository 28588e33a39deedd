// Figures: a legend and panels in one SVG, which is drawn for the width at hand and can be saved.

const figures = [];

/**
 * A figure whose `layout(group, width)` draws its panels and returns the size they took. The legend lists styles, each
 * with a `name`, and with `shape` "area" or "dot" unless it is a line.
 */
function figure({ title, caption, legend = [], layout }) {
  const holder = element("div.scroll");
  const save = element("button", "Save SVG");
  save.addEventListener("click", () => saveSvg(holder.firstChild, `${slug(title) || "figure"}.svg`));
  let drawnWidth;
  figures.push(() => {
    const width = holder.clientWidth;
    if (width === drawnWidth || width === 0) return;
    drawnWidth = width;
    holder.replaceChildren(drawSvg(title, legend.filter(Boolean), layout, width));
  });
  return element("figure", element("header", element("h3", title), save), holder, element("figcaption", caption));
}

function drawFigures() {
  const drawAll = () => figures.forEach((draw) => draw());
  drawAll();
  addEventListener("resize", drawAll);
}

function drawSvg(title, legend, layout, room) {
  const svg = d3.create("svg").attr("font-family", FONT).attr("role", "img").attr("aria-label", title);
  const top = drawLegend(svg.append("g"), legend, room);
  const size = layout(svg.append("g").attr("transform", `translate(0,${top})`), room);
  const [width, height] = [Math.max(room, size.width), top + size.height];
  return svg.attr("width", width).attr("height", height).attr("viewBox", [0, 0, width, height].join(" ")).node();
}

/** Returns the height that it took. */
function drawLegend(group, entries, room) {
  let [x, y] = [0, 12];
  for (const { name, shape, colour, dash, opacity = 0.15 } of entries) {
    const width = Math.min(room, 28 + textWidth(name, LABEL_SIZE));
    if (x + width > room) [x, y] = [0, y + 19];
    const key = group.append("path").attr("transform", `translate(${x},${y})`);
    if (shape === "area") key.attr("d", "M0,-5h22v10h-22z").attr("fill", colour).attr("fill-opacity", opacity);
    else if (shape === "dot") key.attr("d", "M11,0a3,3 0 1 1 6,0a3,3 0 1 1 -6,0").attr("fill", colour);
    else key.attr("d", "M0,0h22").attr("stroke", colour).attr("stroke-width", 2).attr("stroke-dasharray", dash);
    label(group, name, { x: x + 28, y: y + 4, room: room - 28 });
    x += width + 18;
  }
  return entries.length > 0 ? y + 14 : 0;
}

/** A grid with a panel for each parameter. Many parameters get smaller panels. */
function parameterGrid(panels) {
  return grid(panels, panels.length > 4 ? { narrowest: 170, height: 100 } : { height: 160 });
}

/** A layout of panels in rows of equal length, each panel at least `narrowest` wide where there is room. */
function grid(panels, { narrowest = 230, widest = 640, height = 150 } = {}) {
  return (group, room) => {
    const rows = Math.ceil(panels.length / Math.max(1, Math.floor(room / narrowest)));
    const columns = Math.ceil(panels.length / rows);
    const width = Math.min(widest, room / columns);
    const top = panels.some((panel) => panel.title) ? 26 : 8;
    const rowHeight = top + height + (panels.some((panel) => panel.x.label) ? 44 : 28);
    const left = d3.max(panels, (panel) => leftMargin(panel.y, height));
    panels.forEach((panel, i) => {
      const corner = { x: (i % columns) * width + left, y: Math.floor(i / columns) * rowHeight + top };
      drawPanel(group, panel, { ...corner, width: width - left - 20, height, left, overhang: Math.min(left, 18) });
    });
    return { width: columns * width, height: rows * rowHeight };
  };
}

function saveSvg(svg, fileName) {
  // XML has no way to write these characters, which a name from a user's file might hold.
  const text = new XMLSerializer().serializeToString(svg).replace(/[\0-\x08\v\f\x0e-\x1f\ufffe\uffff]/g, "\ufffd");
  const href = URL.createObjectURL(new Blob([text], { type: "image/svg+xml" }));
  Object.assign(element("a"), { href, download: fileName }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
