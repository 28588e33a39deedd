// Each group's own value, in order, beside the population that it comes from.

const MOST_NAMED_GROUPS = 60;
const GROUP_ROW = 17;
const GROUP_STYLES = {
  wide: { name: "95% of a group's own value", colour: COLOURS.refined, width: 1 },
  median: { name: "Its median", shape: "dot", colour: COLOURS.refined },
  population: { name: "A new group: 50% and 95%", shape: "area", colour: COLOURS.ep, opacity: 0.1 },
};

function groupsSection(populations, marginals) {
  if (populations.length === 0) return null;
  const size = marginals.length / populations.length;
  const named = size <= MOST_NAMED_GROUPS;
  const panels = populations.map((population, k) =>
    groupsPanel(population, marginals.slice(k * size, (k + 1) * size), named),
  );
  return section(
    "Groups",
    figure({
      title: "Each group's own value",
      caption:
        "Natural units, with the groups in the order of their medians and the middle 50% drawn thick. The bands show " +
        "where the value of a group that is not in the data would fall. result.json and groups.csv have the numbers.",
      legend: Object.values(GROUP_STYLES),
      layout: grid(panels, { narrowest: 300, height: named ? GROUP_ROW * (size + 1) : 420 }),
    }),
  );
}

function groupsPanel(population, marginals, named) {
  const rows = d3
    .sort(marginals, (marginal) => marginal.quantiles["50"])
    .map(({ name, quantiles }, i) => ({ group: name.slice(population.name.length + 1, -1), quantiles, at: i + 1 }));
  const domain = [0, rows.length + 1];
  const ends = ({ quantiles }) => [quantiles["2.5"], quantiles["97.5"]];
  const intervals = (low, high) => rows.map((row) => [low, high].map((level) => [row.quantiles[level], row.at]));
  const band = (low, high) => [low, high].map((level) => [population.quantiles[level], ...domain]);
  const listed = rows.map((row) => ({ at: row.at, text: row.group }));
  return {
    title: population.name,
    x: { domain: padded([population, ...rows].flatMap(ends)) },
    y: named ? { domain, ticks: () => listed } : countingAxis(1, rows.length, "Rank"),
    draw(plot) {
      plot.band(band("2.5", "97.5"), GROUP_STYLES.population);
      plot.band(band("25", "75"), GROUP_STYLES.population);
      plot.lines(intervals("2.5", "97.5"), { ...GROUP_STYLES.wide, width: named ? 1 : 0.4 });
      plot.lines(intervals("25", "75"), { ...GROUP_STYLES.wide, width: named ? 3 : 1 });
      plot.dots(
        rows.map((row) => [row.quantiles["50"], row.at, row.group]),
        named ? { ...GROUP_STYLES.median, radius: 3.5 } : crowd(rows.length, COLOURS.ink),
      );
    },
  };
}
