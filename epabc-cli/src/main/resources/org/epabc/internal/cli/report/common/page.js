// The page's data and its HTML elements. Strings become text nodes only, so users' names are never markup.

/** The JSON that Java embedded under this id. Integers too large for a double, such as seeds, stay as written. */
function embedded(id) {
  const keepDigits = (key, value, context) =>
    typeof value === "number" && !Number.isSafeInteger(value) && /^-?\d+$/.test(context?.source)
      ? context.source
      : value;
  const json = document.getElementById(`data-${id}`).textContent;
  return JSON.parse(json, /: ?-?\d{16}/.test(json) ? keepDigits : undefined);
}

/** The embedded draws, as one array for each parameter. */
function embeddedDraws(id, parameters) {
  const text = atob(embedded(id));
  const bytes = new DataView(new Uint8Array(text.length).map((byte, i) => text.charCodeAt(i)).buffer);
  const rows = d3.range(bytes.byteLength / 8 / parameters);
  return d3.range(parameters).map((j) => rows.map((i) => bytes.getFloat64(8 * (i * parameters + j))));
}

/** An element such as "p" or "p.note". Children may be nested lists; null, undefined and false are left out. */
function element(selector, ...children) {
  const [tag, ...classes] = selector.split(".");
  const node = document.createElement(tag);
  node.classList.add(...classes);
  for (const child of children.flat(Infinity)) {
    if (child != null && child !== false) node.append(child);
  }
  return node;
}

function link(id, text) {
  return Object.assign(element("a", text), { href: `#${id}` });
}

function section(title, ...children) {
  return Object.assign(element("section", element("h2", title), children), { id: slug(title) });
}

function folded(title, ...children) {
  return element("details", element("summary", title), children);
}

/** Each column is {title, cell: (row, index) => content}, and has `text` set unless it holds numbers. */
function table(rows, columns) {
  const head = columns.map((column) => element(column.text ? "th.text" : "th", column.title));
  const cell = (column, content) =>
    column.text ? element("td.text", element("span", content)) : element("td", content);
  const body = rows.map((row, i) =>
    element(
      "tr",
      columns.map((column) => cell(column, column.cell(row, i))),
    ),
  );
  return element("div.scroll", element("table", element("thead", element("tr", head)), element("tbody", body)));
}

/** The box that leads a report. Its tone is "good", "caution" or "bad". */
function verdict(tone, headline, ...children) {
  return element(`div.verdict.${tone}`, element("h2", headline), children);
}

/** A row of headline numbers, from pairs of a name and a value. A pair without a value is left out. */
function facts(pairs) {
  const known = pairs.filter(([, value]) => value);
  return element(
    "dl.facts",
    known.map(([name, value]) => element("div", element("dt", name), element("dd", value))),
  );
}

/** Fills the page. Sections that are null have nothing to show. */
function showPage({ kind, title, lead, sections, version }) {
  const shown = sections.filter(Boolean);
  const contents = element(
    "nav",
    shown.map((part) => link(part.id, part.firstChild.textContent)),
  );
  const credit = `Written by ${version ? `epabc ${version}` : "epabc"}. Figures are drawn with D3 ${d3.version}.`;
  document.title = `${title} · epabc ${kind}`;
  document
    .querySelector("main")
    .append(
      element("header", element("p.kind", `epabc ${kind}`), element("h1", title), contents),
      ...lead,
      ...shown,
      element("footer", credit),
    );
  drawFigures();
}
