// Margins as surfaces: maps of the places with no gauge, the coefficients, and each station's own fit beside them.

const FEWEST_GRID_PLACES = 30;

function surfaceMaps(stations, ungauged, levels) {
  const { period, rarest } = rarestLevels(levels);
  const level = `${number(period, 6)}-year return level`;
  const width = ({ lower, upper }) => upper - lower;
  const map = (title, colours, valueOf) =>
    surfaceMap(title, colours, stations, ungauged, (one) => valueOf(rarest.get(one.station)));
  return [
    map(`The ${level}`, d3.schemeYlGnBu[8].slice(1), (row) => row.median),
    ungauged.length >= FEWEST_GRID_PLACES && map(`Width of its 95% interval`, d3.schemePurples[7].slice(1), width),
  ];
}

/** A grid is drawn as cells, and other places as dots. Gauges are ringed dots on the same scale. */
function surfaceMap(title, colours, stations, ungauged, valueOf) {
  const all = [...stations, ...ungauged];
  const { onGlobe, place } = projection(all);
  const [low, high] = d3.extent(all, valueOf);
  const inside = (count) => d3.ticks(low, high, count).filter((at) => at > low && at < high);
  const breaks = d3.range(colours.length, -1, -1).map(inside).find((ticks) => ticks.length < colours.length);
  const shades = d3.quantize(d3.interpolateRgbBasis(colours), Math.max(2, breaks.length + 1));
  const shade = d3.scaleThreshold(breaks, shades);
  const byShade = (places) => d3.groups(places, (one) => shade(valueOf(one)));
  const cell = gridCell(ungauged.map(place));
  const tipped = (one) => [...place(one), `${one.station}: ${number(valueOf(one), 4)}`];
  const beyond = ungauged.filter((one) => one.extrapolated);
  const draw = (plot) => {
    for (const [colour, members] of byShade(ungauged)) {
      if (cell) plot.cells(members.map(place), cell, { colour, opacity: 1 });
      else plot.dots(members.map(tipped), { colour, radius: ungauged.length > 200 ? 3.5 : 7 });
    }
    const radius = beyond.length > 500 ? 0.8 : 1.8;
    if (beyond.length > 0) plot.dots(beyond.map(place), { colour: COLOURS.alarm, radius });
    for (const [colour, members] of byShade(stations)) {
      plot.dots(members.map(tipped), { colour, radius: stations.length > 200 ? 3 : 4.5, outline: COLOURS.ink });
    }
  };
  const classes = d3.pairs([low, ...breaks, high], (from, to) => `${number(from, 4)} to ${number(to, 4)}`);
  return figure({
    title,
    caption: "Ringed dots are gauges, and show the surfaces' value there. return-levels.csv has every place.",
    legend: [
      ...classes.map((name, i) => ({ name, shape: "area", colour: shades[i], opacity: 1 })),
      beyond.length > 0 && { name: "Beyond the gauges' covariates", shape: "dot", colour: COLOURS.alarm },
    ],
    layout: mapLayout(all.map(place), onGlobe, draw),
  });
}

/** The [width, height] of a cell, if the points fill a good part of a regular grid. */
function gridCell(points) {
  if (points.length < FEWEST_GRID_PLACES) return null;
  const lines = [0, 1].map((axis) => d3.sort(new Set(points.map((point) => point[axis]))));
  const isGrid = lines.every((values) => values.length > 1) && lines[0].length * lines[1].length <= 5 * points.length;
  return isGrid ? lines.map((values) => d3.median(d3.pairs(values, (a, b) => b - a))) : null;
}

function surfacesSection({ surfaces, margins }) {
  if (!surfaces) return null;
  const coefficients = Object.entries(surfaces).flatMap(([parameter, terms]) =>
    Object.entries(terms).map(([term, { estimate, se }]) => ({ parameter, term, estimate, se })),
  );
  const missed = d3.sort(
    margins.stations.filter((row) => row.missed),
    (row) => row.pValue,
  );
  const parameters = Object.keys(surfaces);
  return section(
    "Surfaces",
    table(coefficients, [
      { title: "Parameter", text: true, cell: (row) => row.parameter },
      { title: "Term", text: true, cell: (row) => row.term },
      { title: "Estimate", cell: (row) => measured(row.estimate, row.se, 2) },
      { title: "Standard error", cell: (row) => measured(row.se, row.se, 2) },
    ]),
    element(
      "p.note",
      `Errors are a sandwich over years. TIC is ${fixed(margins.tic, 1)}; among surfaces for these data, lower is better.`,
    ),
    ownFitsFigure(margins.stations, parameters),
    missed.length > 0
      ? [element("h3", `The surfaces miss ${plural(missed.length, "station")}`), ownFitsTable(missed, parameters)]
      : element("p", "No station lies further from the surfaces than chance allows."),
    folded("Every station's own fit", ownFitsTable(margins.stations, parameters)),
  );
}

function ownFitsFigure(stations, parameters) {
  const fitted = stations.filter((row) => known(row.location));
  const styles = [
    { name: "Station", shape: "dot", ...crowd(fitted.length, COLOURS.ep) },
    { name: "Missed by the surfaces", shape: "dot", colour: COLOURS.alarm },
  ];
  const panel = (parameter) => {
    const point = (row) => [row.surface[parameter], row[parameter], row.station];
    const domain = padded(fitted.flatMap((row) => point(row).slice(0, 2)));
    const draw = (plot) => {
      plot.line(d3.zip(domain, domain), { colour: COLOURS.prior, width: 1 });
      for (const [missed, rows] of d3.groups(fitted, (row) => row.missed)) plot.dots(rows.map(point), styles[+missed]);
    };
    return { title: parameter, x: { domain, label: "surface" }, y: { domain, label: "own fit" }, draw };
  };
  return figure({
    title: "Each station's own fit against the surfaces",
    caption: "An own fit rests on one record, so it scatters by chance, the shape most of all. Point at a dot for its name.",
    legend: styles,
    layout: grid(parameters.map(panel), { widest: 340, height: 220 }),
  });
}

function ownFitsTable(stations, parameters) {
  return table(stations, [
    { title: "Station", text: true, cell: (row) => row.station },
    ...parameters.flatMap((parameter) => [
      { title: `Own ${parameter}`, cell: (row) => number(row[parameter]) },
      { title: "Surface", cell: (row) => number(row.surface[parameter]) },
    ]),
    { title: "p-value", cell: (row) => number(row.pValue, 2) },
  ]);
}
