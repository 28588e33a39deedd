// Spatial extremes: the stations on a map, their return levels, and the risk that many pass theirs together.

const PERIOD_COLOURS = [COLOURS.ep, COLOURS.refined, COLOURS.adjusted, "#9446a6", "#8a6d1d"];
const MOST_PLACES_LISTED = 50;

/** The notes that this page draws. Another model's note of the same name has another shape, and stays a plain note. */
function spatialNotes(notes) {
  const isPlaced = (row) => known(row?.lon ?? row?.x) && known(row?.lat ?? row?.y) && known(row.years);
  const { stations, risk, surfaces, margins } = notes ?? {};
  if (!Array.isArray(stations) || stations.length === 0 || !stations.every(isPlaced)) return {};
  return {
    stations,
    ...(Array.isArray(risk?.joint) && { risk }),
    ...(isMap(surfaces?.location) && Array.isArray(margins?.stations) && { surfaces, margins }),
  };
}

function spatialSection({ stations, risk }, warnings) {
  if (!stations) return null;
  const levels = risk?.returnLevels ?? [];
  const ungauged = risk?.ungauged ?? [];
  const tooSure = warnings.some(({ code }) => code === "composite" || code === "margins-plugged-in");
  return section(
    risk ? "Stations and risk" : "Stations",
    ungauged.length > 0 ? surfaceMaps(stations, ungauged, levels) : stationMap(stations, levels),
    levels.length > 0 &&
      folded("Return levels", returnLevelTable(levels, ungauged), element("p.note", risk.returnLevelBasis)),
    risk && [jointFigure(risk, tooSure), jointTable(risk.joint)],
  );
}

/** The longest return period, and each place's row for it. */
function rarestLevels(levels) {
  const period = d3.max(levels, (row) => row.period);
  const rows = levels.filter((row) => row.period === period);
  return { period, rarest: d3.index(rows, (row) => row.station) };
}

/** Stations are coloured by their rarest return level, or without one by the length of their record. */
function stationMap(stations, levels) {
  const { period, rarest } = rarestLevels(levels);
  const what = period ? `${number(period, 6)}-year return level` : "years observed";
  const valueOf = (station) => (period ? rarest.get(station.station).median : station.years);
  const shades = d3.scaleQuantile(stations.map(valueOf), d3.schemeYlGnBu[7].slice(2));
  const classes = d3.groups(d3.sort(stations, valueOf), (station) => shades(valueOf(station)));
  const { onGlobe, place } = projection(stations);
  const draw = (plot) => {
    for (const [colour, members] of classes) {
      const points = members.map((one) => [...place(one), `${one.station}: ${number(valueOf(one), 4)}`]);
      plot.dots(points, { colour, radius: stations.length > 200 ? 3.5 : 5.5 });
    }
  };
  return figure({
    title: `Stations, by ${what}`,
    caption: "Point at a station to see its name.",
    legend: classes.map(([colour, members]) => ({
      name: [...new Set(d3.extent(members, valueOf).map((end) => number(end, 4)))].join(" to "),
      shape: "dot",
      colour,
    })),
    layout: mapLayout(stations.map(place), onGlobe, draw),
  });
}

function projection(stations) {
  const onGlobe = "lon" in stations[0];
  return { onGlobe, place: onGlobe ? acrossDateLine(stations) : (station) => [station.x, station.y] };
}

/** Longitudes from -180 or from 0, whichever keeps the stations together. */
function acrossDateLine(stations) {
  const from = (start) => (station) => [((((station.lon - start) % 360) + 360) % 360) + start, station.lat];
  const span = (place) => d3.max(stations, (one) => place(one)[0]) - d3.min(stations, (one) => place(one)[0]);
  return span(from(0)) < span(from(-180)) - 1 ? from(0) : from(-180);
}

/** A panel on which a distance is as long across as it is up. */
function mapLayout(places, onGlobe, draw) {
  const [across, up] = [0, 1].map((axis) => padded(places.map((place) => place[axis])));
  const squeeze = onGlobe ? Math.max(0.1, Math.cos((d3.mean(up) * Math.PI) / 180)) : 1;
  return (group, room) => {
    const unit = Math.min((Math.min(room, 760) - 80) / (squeeze * (across[1] - across[0])), 420 / (up[1] - up[0]));
    const width = Math.max(160, unit * squeeze * (across[1] - across[0]));
    const height = Math.max(100, unit * (up[1] - up[0]));
    const around = (domain, length) => [d3.mean(domain) - length / 2, d3.mean(domain) + length / 2];
    const x = { domain: around(across, width / unit / squeeze), label: onGlobe ? "longitude" : "x" };
    const y = { domain: around(up, height / unit), label: onGlobe ? "latitude" : "y" };
    const left = leftMargin(y, height);
    drawPanel(group, { x, y, draw }, { x: left, y: 8, width, height, left, overhang: 18 });
    return { width: left + width + 20, height: height + 52 };
  };
}

function jointFigure({ joint, jointBasis }, tooSure) {
  const curves = d3
    .groups(joint, (row) => row.period)
    .map(([period, rows], i) => ({
      rows,
      style: { name: `${number(period, 6)}-year level`, colour: PERIOD_COLOURS[i % PERIOD_COLOURS.length] },
    }));
  const y = logAxis(
    joint.map((row) => row.median),
    "Chance in one year",
    percent,
  );
  const draw = (plot) => {
    for (const { rows, style } of curves) {
      plot.band(
        rows.map((row) => [row.stations, Math.max(row.lower, y.domain[0]), row.upper]),
        style,
      );
      plot.line(
        rows.map((row) => [row.stations, row.median]),
        style,
      );
    }
  };
  const x = countingAxis(1, curves[0].rows.length, "At least this many stations");
  const caution = tooSure ? " They are too narrow in this run: see its warnings." : "";
  return figure({
    title: "Joint risk",
    caption: `${jointBasis} Lines are posterior medians, and bands are 95% intervals.${caution}`,
    legend: curves.map((curve) => curve.style),
    layout: grid([{ x, y, draw }], { widest: 760, height: 260 }),
  });
}

function jointTable(joint) {
  const all = d3.max(joint, (row) => row.stations);
  const shown = new Set([1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, all]);
  const rows = joint.filter((row) => shown.has(row.stations));
  return byPeriod(rows, "stations", { title: "At least this many stations" }, (chance) => percent(chance, 2));
}

/** A grid's thousands of rows belong in the CSV file. */
function returnLevelTable(levels, ungauged) {
  const hidden = new Set(ungauged.slice(MOST_PLACES_LISTED).map((row) => row.station));
  const remarks = new Map(ungauged.map((row) => [row.station, row.extrapolated ? "extrapolated" : "no gauge"]));
  const rows = levels
    .filter((row) => !hidden.has(row.station))
    .map((row) => ({ ...row, place: row.station + (remarks.has(row.station) ? ` (${remarks.get(row.station)})` : "") }));
  return [
    byPeriod(rows, "place", { title: "Station", text: true }, (level) => number(level, 4)),
    hidden.size > 0 && element("p.note", `return-levels.csv has ${plural(hidden.size, "more place")}.`),
  ];
}

/** A table with a row for each value of `key`, and a median with its interval for each return period. */
function byPeriod(rows, key, firstColumn, format) {
  const shown = ({ median, lower, upper }) =>
    format(median) + (known(lower) ? ` (${format(lower)} to ${format(upper)})` : "");
  const periods = [...new Set(rows.map((row) => row.period))];
  return table(
    d3.groups(rows, (row) => row[key]),
    [
      { ...firstColumn, cell: ([name]) => String(name) },
      ...periods.map((period, i) => ({ title: `${number(period, 6)}-year level`, cell: ([, own]) => shown(own[i]) })),
    ],
  );
}
