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
  const { value, slope, inverse } = LINKS[name] ?? LINKS.identity;
  const { a, b } = name === "identity" ? { a: 0, b: 1 } : throughGrid(value, density);
  return {
    name,
    natural: (w) => a + b * value(w),
    working: (x) => inverse((x - a) / b),
    slope: (w) => Math.abs(b * slope(w)),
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
  const ticks = (wanted) => {
    const gap = (domain[1] - domain[0]) / wanted;
    const even = d3.ticks(...d3.extent(domain, scale.natural), wanted);
    const gaps = d3.pairs(even.map(scale.working), (u, v) => Math.abs(v - u));
    const values = gaps.length > 0 && gaps.every((each) => each > gap / 2 && each < 2 * gap)
      ? even
      : d3.range(wanted).map((i) => domain[0] + i * gap)
          .map((w) => roundest(...d3.extent([w + gap / 8, w + (7 * gap) / 8], scale.natural)));
    return values.map((x) => ({ at: scale.working(x), text: number(x, 12) }));
  };
  return { domain, label, ticks };
}

/** A number with few digits between two others. */
function roundest(low, high) {
  const power = 10 ** Math.floor(Math.log10(high));
  const candidates = [power, 5 * power, 2 * power, ...[1, 2, 4].flatMap((n) => d3.ticks(low, high, n))];
  return candidates.find((x) => x >= low && x <= high) ?? low;
}
