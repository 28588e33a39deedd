// How to repeat a run, and what its model had to tell.

const MOST_NOTE_ROWS = 1000;

function runTitle(run, otherwise) {
  const model = componentName(run?.settings?.model);
  const data = run?.settings?.data?.file ?? run?.settings?.data;
  if (typeof model !== "string") return otherwise;
  return typeof data === "string" ? `${model} on ${data.split("/").at(-1)}` : model;
}

function repeatSection(run) {
  if (!run) return null;
  const words = run.command ?? [];
  const inputs = Object.entries(run.inputs ?? {});
  return section(
    "Repeat this run",
    element("p", "The same version, inputs and seed give the same numbers on any number of threads, unless max-time ends the run."),
    element("pre.command", shellLine(words[0] === "epabc" ? words : ["epabc", ...words])),
    element("p.note", "Run it from the same working directory. Give it another --out to keep this result, or --force to replace it."),
    folded("Settings", anyValue(run.settings)),
    inputs.length > 0 &&
      folded("Input files", table(inputs, [
        { title: "File", text: true, cell: ([path]) => path },
        { title: "SHA-256", cell: ([, digest]) => element("code", digest) },
      ])),
    folded("Platform", anyValue(run.platform)),
  );
}

function notesSection(notes) {
  const entries = Object.entries(notes ?? {});
  if (entries.length === 0) return null;
  const brief = entries.filter(([, value]) => !isNested(value));
  return section(
    "Model notes",
    brief.length > 0 && anyValue(Object.fromEntries(brief)),
    entries.filter(([, value]) => isNested(value)).map(([key, value]) => folded(key, anyValue(value))),
  );
}

function isNested(value) {
  return typeof value === "object" && value !== null;
}

function isMap(value) {
  return isNested(value) && !Array.isArray(value);
}

/** Any JSON value: records as a table with their keys as columns, and anything else as names beside values. */
function anyValue(value) {
  if (!isNested(value)) return element("p", inline(value));
  const entries = Object.entries(value);
  const shown = entries.slice(0, MOST_NOTE_ROWS);
  const name = { title: "Name", text: true, cell: ([key]) => key };
  const keys = shown.every(([, row]) => isMap(row)) ? [...new Set(shown.flatMap(([, row]) => Object.keys(row)))] : [];
  const field = (key) => ({
    title: key,
    text: shown.some(([, row]) => typeof row[key] === "string"),
    cell: ([, row]) => (known(row[key]) && !Number.isInteger(row[key]) ? number(row[key], 5) : inline(row[key])),
  });
  if (keys.length === 0 && Array.isArray(value)) return element("p", inline(value));
  const columns = keys.length > 0 ? keys.map(field) : [{ title: "Value", text: true, cell: ([, item]) => inline(item) }];
  return [
    table(shown, isMap(value) ? [name, ...columns] : columns),
    shown.length < entries.length && element("p.note", `The first ${count(shown.length)} of ${count(entries.length)} rows.`),
  ];
}

function inline(value) {
  if (!isNested(value)) return String(value ?? MISSING);
  const part = (item) => (isNested(item) ? `(${inline(item)})` : inline(item));
  return (Array.isArray(value) ? value.map(part) : Object.entries(value).map(([key, item]) => `${key}: ${part(item)}`)).join(", ");
}
