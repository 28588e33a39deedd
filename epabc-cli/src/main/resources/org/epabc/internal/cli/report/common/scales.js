// A parameter's two scales: EP's working scale, and natural units.

/** The standard normal distribution function, by Abramowitz and Stegun's 26.2.17, within 1e-7. */
function normalCdf(z) {
  const t = 1 / (1 + 0.2316419 * Math.abs(z));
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
