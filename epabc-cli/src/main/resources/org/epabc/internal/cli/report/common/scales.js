// A parameter's two scales: EP's working scale, and natural units.

/** The standard normal distribution function, by Abramowitz and Stegun's 26.2.17, within 1e-7. */
function normalCdf(z) {
  const t = 1 / (1 + 0.2316419 * Math.abs(z));
  const series = [1.330274429, -1.821255978, 1.781477937, -0.356563782, 0.31938153];
  const tail = normalDensity(z) * series.reduce((sum, term) => (sum + term) * t, 0);
  return z < 0 ? tail : 1 - tail;
}

function normalDensity(z) {
  return Math.exp(-0.5 * z * z) / Math.sqrt(2 * Math.PI);
}

/** The inverse of normalCdf, by bisection. */
function normalQuantile(p) {
  let z = 0;
  for (let step = 4; step > 1e-9; step /= 2) z += normalCdf(z) < p ? step : -step;
  return z;
}

const LINKS = {
  identity: { value: (w) => w, slope: () => 1, inverse: (u) => u },
  log: { value: Math.exp, slope: Math.exp, inverse: Math.log },
  probit: { value: normalCdf, slope: normalDensity, inverse: normalQuantile },
};

/**
 * The map between the scales. Natural units are a + b * link(working), and two points of the density's grid give a and
 * b, so the map holds beyond the grid too.
 */
function workingScale(name, density) {
  if (name === "log-probit") return exponentiated(workingScale("probit", { ...density, x: density?.x?.map(Math.log) }));
  const { value, slope, inverse } = LINKS[name] ?? LINKS.identity;
  const { a, b } = name === "identity" ? { a: 0, b: 1 } : throughGrid(value, density);
  return {
    name,
    natural: (w) => a + b * value(w),
    working: (x) => inverse((x - a) / b),
    slope: (w) => Math.abs(b * slope(w)),
  };
}

/** The scale of a parameter whose logarithm has this one. */
function exponentiated(ofLog) {
  const natural = (w) => Math.exp(ofLog.natural(w));
  return {
    name: `log-${ofLog.name}`,
    natural,
    working: (x) => ofLog.working(Math.log(x)),
    slope: (w) => natural(w) * ofLog.slope(w),
  };
}

function throughGrid(link, density) {
  const grid = d3.zip(density?.working ?? [], density?.x ?? []).filter((point) => point.every(known));
  if (grid.length < 2) return { a: 0, b: 1 };
  const [[w0, x0], [w1, x1]] = [grid[0], grid.at(-1)];
  const b = (x1 - x0) / (link(w1) - link(w0));
  return known(b) && b !== 0 ? { a: x0 - b * link(w0), b } : { a: 0, b: 1 };
}

/** An axis that is linear on the working scale and labelled with round numbers in natural units. */
function workingAxis(scale, domain, label) {
  if (scale.name === "identity") return { domain, label };
  const ticks = (wanted) =>
    roundValues(scale, domain, wanted).map((x) => ({ at: scale.working(x), text: number(x, 12) }));
  return { domain, label, ticks };
}

const LOG_STEPS = [[1, 1.5, 2, 3, 5, 7], [1, 2, 5], [1, 3], [1]];

/** Equal steps or a series such as 1, 2, 5, whichever spreads well. Failing both, a round value in each stretch. */
function roundValues(scale, domain, wanted) {
  const range = d3.extent(domain, scale.natural);
  const gap = (domain[1] - domain[0]) / wanted;
  const spreadsWell = (values) => {
    const gaps = d3.pairs(values.map(scale.working), (u, v) => Math.abs(v - u));
    return d3.min(gaps) > Math.max(gap / 2, d3.max(gaps) / 2.1) && d3.max(gaps) < 2.5 * gap;
  };
  const series = range[0] > 0 ? LOG_STEPS.map((steps) => decades(range, steps)) : [];
  const inStretch = (i) => d3.extent([0.125, 0.875], (part) => scale.natural(domain[0] + (i + part) * gap));
  return (
    [d3.ticks(...range, wanted), ...series].find(spreadsWell) ?? d3.range(wanted).map((i) => roundest(...inStretch(i)))
  );
}

/** The multiples of powers of ten that lie in a positive range. */
function decades([low, high], steps) {
  const powers = d3.range(Math.floor(Math.log10(low)), Math.min(308, Math.log10(high)));
  return powers.flatMap((k) => steps.map((step) => step * 10 ** k)).filter((x) => x >= low && x <= high);
}

/** A number with few digits between two others. */
function roundest(low, high) {
  const power = 10 ** Math.floor(Math.log10(high));
  const candidates = [power, 5 * power, 2 * power, ...[1, 2, 4].flatMap((n) => d3.ticks(low, high, n))];
  return candidates.find((x) => x >= low && x <= high) ?? low;
}
