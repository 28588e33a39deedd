// A histogram of shares that would be uniform if all were well.

const EVEN_SPREAD = { name: "99% range of a bar, if even", shape: "area", colour: COLOURS.prior, opacity: 0.25 };

/** The central 99% of a binomial count. */
function binomialRange(trials, chance) {
  const ends = [];
  let logMass = trials * Math.log1p(-chance);
  for (let k = 0, below = 0; ends.length < 2; k++) {
    below += Math.exp(logMass);
    while (ends.length < 2 && (k >= trials || below >= [0.005, 0.995][ends.length])) ends.push(k);
    logMass += Math.log(((trials - k) / (k + 1)) * (chance / (1 - chance)));
  }
  return ends;
}

/** A panel of counts in equal bins from 0 to 1, before the range that each would keep to under an even spread. */
function rankHistogram({ title, counts, range: [low, high], xLabel, yLabel }) {
  const bars = counts.map((n, i) => [i / counts.length + 0.004, (i + 1) / counts.length - 0.004, n]);
  const top = 1.08 * Math.max(1, high, ...counts);
  return {
    title,
    x: shareAxis([0, 1], xLabel),
    y: { ...countingAxis(0, top, yLabel), domain: [0, top] },
    draw(plot) {
      plot.band(
        [
          [0, low, high],
          [1, low, high],
        ],
        EVEN_SPREAD,
      );
      plot.bars(bars, { colour: COLOURS.ep, opacity: 0.6 });
    },
  };
}

function shareAxis(domain, text) {
  const ticks = (wanted) => d3.ticks(...domain, wanted).map((at) => ({ at, text: percent(at, 3) }));
  return { domain, label: text, ticks };
}
