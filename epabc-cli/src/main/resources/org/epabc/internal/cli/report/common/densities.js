// Curves and contours of a posterior, from what result.json and the draws hold.

/** Everything known about each free parameter of a result. `draws` has one array for each, in natural units. */
function parametersOf(result, draws) {
  return result.parameters.map((marginal, index) => {
    const density = result.diagnostics?.densities?.find((each) => each.name === marginal.name);
    const scale = workingScale(marginal.scale, density);
    const moments = (posterior) =>
      posterior && { mean: posterior.mean[index] ?? NaN, sd: Math.sqrt(posterior.covariance[index][index] ?? NaN) };
    return {
      index,
      name: marginal.name,
      scale,
      marginal,
      priorCurve: density ? d3.zip(density.x, density.prior) : [],
      epCurve: density ? d3.zip(density.x, density.posterior) : [],
      ep: moments(result.posterior),
      adjusted: moments(result.adjusted),
      adjustedMarginal: result.adjusted?.parameters[index],
      draws: draws[index],
      workingDraws: result.refined ? draws[index].map(scale.working) : [],
      // Refined draws are resampled, so they show less detail than their number suggests.
      effectiveDraws: d3.min([draws[index].length, result.refinement?.effectiveSampleSize]),
    };
  });
}

/** The density in natural units of a Gaussian on the working scale. */
function gaussianCurve(scale, { mean, sd }) {
  return d3.range(-4.5, 4.5, 0.04).map((z) => {
    const w = mean + z * sd;
    return [scale.natural(w), normalDensity(z) / sd / scale.slope(w)];
  });
}

/** A kernel estimate in natural units, smoothed on the working scale so that it respects the prior's bounds. */
function smoothedCurve({ scale, workingDraws, effectiveDraws }) {
  const draws = workingDraws.filter(known);
  const spread = Math.min(d3.deviation(draws), (d3.quantile(draws, 0.75) - d3.quantile(draws, 0.25)) / 1.34);
  const width = 0.9 * spread * effectiveDraws ** -0.2;
  if (!(width > 0)) return [];
  const along = d3.interpolateNumber(d3.min(draws) - 2 * width, d3.max(draws) + 2 * width);
  return d3
    .quantize(along, 240)
    .map((w) => [
      scale.natural(w),
      d3.mean(draws, (draw) => normalDensity((w - draw) / width)) / width / scale.slope(w),
    ]);
}

/** Bars of [left, right, density] over a range. Values outside it count towards the total. */
function histogram(values, [low, high], bars) {
  const width = (high - low) / bars;
  const counts = new Array(bars).fill(0);
  for (const value of values) {
    if (value >= low && value <= high) counts[Math.min(bars - 1, Math.floor((value - low) / width))]++;
  }
  return counts.map((n, i) => [low + i * width, low + (i + 1) * width, n / values.length / width]);
}

/** The range that shows a marginal's bulk: its 95% interval and half as much again, but no skewed tail's full length. */
function bulk({ quantiles }, scale) {
  const [low, median, high] = ["2.5", "50", "97.5"].map((level) => quantiles[level] ?? NaN);
  const beyond = (edge) => {
    const further = scale.natural(scale.working(median) + 1.8 * (scale.working(edge) - scale.working(median)));
    return d3.least([further, median + 1.8 * (edge - median)].filter(known), (x) => Math.abs(x - median));
  };
  return [beyond(low), beyond(high)];
}

/** Maps standard uncorrelated coordinates onto a pair with these moments, and back. */
function whitening(x, y, correlation) {
  const r = clamp(correlation, -0.999999, 0.999999);
  const rest = Math.sqrt(1 - r * r);
  return {
    colour: ([u, v]) => [x.mean + x.sd * u, y.mean + y.sd * (r * u + rest * v)],
    whiten: ([a, b]) => [(a - x.mean) / x.sd, ((b - y.mean) / y.sd - (r * (a - x.mean)) / x.sd) / rest],
  };
}

function correlationOf({ covariance }, i, j) {
  return (covariance[i][j] ?? NaN) / Math.sqrt(covariance[i][i]) / Math.sqrt(covariance[j][j]);
}

/** The ellipse that holds this share of a bivariate Gaussian. */
function ellipse(x, y, correlation, mass) {
  const radius = Math.sqrt(-2 * Math.log(1 - mass));
  const circle = d3.quantize((t) => [radius * Math.cos(2 * Math.PI * t), radius * Math.sin(2 * Math.PI * t)], 73);
  return circle.map(whitening(x, y, correlation).colour);
}

/**
 * For each mass, the rings around that share of the points where they are densest. Smoothing follows the points'
 * correlation, so a ridge stays narrow, and is set by how many independent draws they are worth.
 */
function contourRings(pairs, masses, worth) {
  const [cells, reach] = [96, 6];
  const points = pairs.filter(([a, b]) => known(a) && known(b));
  const [x, y] = [0, 1].map((k) => ({ mean: d3.mean(points, (p) => p[k]), sd: d3.deviation(points, (p) => p[k]) }));
  if (!(x.sd > 0 && y.sd > 0)) return masses.map(() => []);
  const correlation = d3.mean(points, ([a, b]) => (((a - x.mean) / x.sd) * (b - y.mean)) / y.sd);
  const { colour, whiten } = whitening(x, y, correlation);
  const perSd = cells / (2 * reach);
  const cellOf = (z) => clamp(Math.floor((z + reach) * perSd), 0, cells - 1);
  const occupied = points.map(whiten).map(([u, v]) => cellOf(v) * cells + cellOf(u));
  const heights = new Float64Array(cells * cells);
  for (const cell of occupied) heights[cell]++;
  // Scott's bandwidth. A blur of radius r has a standard deviation near r + 1/2.
  d3.blur2({ data: heights, width: cells }, perSd * worth ** (-1 / 6) - 0.5);
  return masses.map((mass) => {
    const level = d3.quantile(occupied, 1 - mass, (cell) => heights[cell]);
    const rings = d3.contours().size([cells, cells]).contour(heights, level).coordinates.flat();
    return rings.map((ring) => ring.map((point) => colour(point.map((at) => at / perSd - reach))));
  });
}

/** The greatest height of a curve over a range. */
function peak(curve, [low, high]) {
  return d3.max(curve, ([x, height]) => (x >= low && x <= high && known(height) ? height : undefined)) ?? 0;
}
