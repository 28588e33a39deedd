// How to repeat a run, and what its model had to tell.

const MOST_NOTE_ROWS = 1000;
const KEY_COLUMN = { title: "Name", text: true, cell: ([key]) => key };

function runTitle(run, otherwise) {
  const { title, model: chosen, trained } = run?.settings ?? {};
  const fileName = (path) => (typeof path === "string" ? path.split(/[/\\]/).at(-1) : undefined);
  const model = title ?? fileName(chosen?.script) ?? componentName(chosen) ?? fileName(trained);
  const data = run?.settings?.data?.file ?? run?.settings?.data;
  if (typeof model !== "string") return otherwise;
  return fileName(data) ? `${model} on ${fileName(data)}` : model;
}

function repeatSection(run) {
  if (!run) return null;
  const words = (run.command ?? []).map((word, i) => [i > 0 && " ", element("span", shellWord(word))]);
  const inputs = Object.entries(run.inputs ?? {});
  return section(
    "Repeat this run",
    element(
      "p",
      "The same version, inputs and seed give the same numbers on any number of threads, unless max-time ends the run.",
    ),
    element("pre.command", words),
    element(
      "p.note",
      "Run it from the same working directory. Give it another --out to keep this result, or --force to replace it.",
    ),
    folded("Settings", anyValue(run.settings)),
    inputs.length > 0 &&
      folded(
        "Input files",
        table(inputs, [
          { title: "File", text: true, cell: ([path]) => path },
          { title: "SHA-256", cell: ([, digest]) => element("code", digest) },
        ]),
      ),
    folded("Platform", anyValue(run.platform)),
  );
}

function notesSection(notes) {
  return Object.keys(notes ?? {}).length > 0 ? section("Model notes", anyValue(notes)) : null;
}

function isNested(value) {
  return typeof value === "object" && value !== null;
}

function isMap(value) {
  return isNested(value) && !Array.isArray(value);
}

function holdsMaps(value) {
  return isNested(value) && Object.values(value).some((item) => isMap(item) || holdsMaps(item));
}

/** Any JSON value. Records become a table, and a map names beside values, with its larger parts folded below. */
function anyValue(value) {
  const entries = isNested(value) ? Object.entries(value) : [];
  if (entries.length > 1 && entries.every(([, row]) => isMap(row) && !holdsMaps(row))) {
    return recordTable(entries, isMap(value) ? [KEY_COLUMN] : []);
  }
  if (!isMap(value)) return element("p", inline(value));
  const brief = entries.filter(([, item]) => !holdsMaps(item));
  return [
    brief.length > 0 && table(brief, [KEY_COLUMN, { title: "Value", text: true, cell: ([, item]) => inline(item) }]),
    entries.filter(([, item]) => holdsMaps(item)).map(([key, item]) => folded(key, anyValue(item))),
  ];
}

function recordTable(entries, firstColumns) {
  const shown = entries.slice(0, MOST_NOTE_ROWS);
  const keys = new Set(shown.flatMap(([, row]) => Object.keys(row)));
  const column = (key) => ({
    title: key,
    text: shown.some(([, row]) => typeof row[key] === "string"),
    cell: ([, row]) => (known(row[key]) && !Number.isInteger(row[key]) ? number(row[key], 5) : inline(row[key])),
  });
  return [
    table(shown, [...firstColumns, ...Array.from(keys, column)]),
    shown.length < entries.length &&
      element("p.note", `The first ${count(shown.length)} of ${count(entries.length)} rows.`),
  ];
}

function inline(value) {
  if (!isNested(value)) return String(value ?? MISSING);
  const part = (item) => (isNested(item) ? `(${inline(item)})` : inline(item));
  return (
    Array.isArray(value) ? value.map(part) : Object.entries(value).map(([key, item]) => `${key}: ${part(item)}`)
  ).join(", ");
}
