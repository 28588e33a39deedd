// Numbers and names as text. Nothing here depends on the reader's locale.

const MISSING = "–";
const known = Number.isFinite;

/** A number to a few significant digits. */
function number(value, digits = 3) {
  if (!known(value)) return MISSING;
  const size = Math.abs(value);
  return d3.format(size !== 0 && (size < 1e-4 || size >= 1e6) ? `.${digits - 1}~e` : `.${digits}~r`)(value);
}

/** A number down to the last of the first `digits` digits of its uncertainty. */
function measured(value, uncertainty, digits) {
  if (!known(value) || !(uncertainty > 0)) return number(value, 6);
  const exponent = (x) => Math.floor(Math.log10(Math.abs(x)));
  // The lower quantiles of a heavy-tailed posterior can be far smaller than its standard deviation.
  const last = exponent(uncertainty) - digits + 1;
  const place = value !== 0 && last > 0 ? Math.min(last, exponent(value) - 1) : last;
  if (place >= -7 && Math.abs(value) < 1e7) return d3.format(`.${Math.max(0, -place)}f`)(value);
  return d3.format(`.${clamp(exponent(value || uncertainty) - place, 1, 15)}e`)(value);
}

function withError(value, error) {
  if (!known(value)) return MISSING;
  if (!known(error)) return fixed(value, 2);
  const shown = Math.max(error, 0.001);
  return `${measured(value, shown, 2)} ± ${measured(error, shown, 2)}`;
}

function fixed(value, decimals) {
  return known(value) ? d3.format(`.${decimals}f`)(value) : MISSING;
}

function count(value) {
  return known(value) ? d3.format(",")(value) : MISSING;
}

function percent(share, digits = 2) {
  return known(share) ? `${number(100 * share, digits)}%` : MISSING;
}

function plural(amount, one, many = `${one}s`) {
  return `${count(amount)} ${amount === 1 ? one : many}`;
}

function clamp(value, low, high) {
  return Math.min(high, Math.max(low, value));
}

function capitalised(text) {
  return text[0].toUpperCase() + text.slice(1);
}

/** A name for an anchor or a file. */
function slug(text) {
  return text
    .toLowerCase()
    .replace(/[^a-z0-9]+/g, "-")
    .replace(/^-|-$/g, "");
}

/** An argument as a POSIX shell must be given it. */
function shellWord(word) {
  return /^[\w@%+:,./-][\w@%+=:,./-]*$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** A component of a run file is a name, or a map with a name. */
function componentName(component) {
  return component?.name ?? component;
}

/**
 * One of a marginal's numbers, down to the digit in which its spread reads between 33 and 333. The spread is the
 * quartiles' where a heavy tail inflates the sd.
 */
function estimate(value, { sd, quantiles }) {
  return measured(value, 3 * d3.min([sd, quantiles["75"] - quantiles["25"]].filter((spread) => spread > 0)), 3);
}
