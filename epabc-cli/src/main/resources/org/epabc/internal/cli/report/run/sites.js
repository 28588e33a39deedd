// How often each site's observation was matched.

const LISTED_SITES = 5;

/** Sites in their order. Labels such as "year 1995" become an axis named Year, with ticks at round years. */
function siteAxis(sites) {
  const labelled = (text, name) => countingAxis(1, sites.length, text, (position) => name(position - 1));
  const parts = sites.map((site) => /(?:^|, )([a-z]+) (\d\S*)$/.exec(site.label));
  if (!parts.every((part) => part && part[1] === parts[0][1])) return labelled("Site", (i) => sites[i].label);
  const axis = labelled(capitalised(parts[0][1]), (i) => parts[i][2]);
  const positions = new Map(parts.map((part, i) => [Number(part[2]), i + 1]));
  const ticks = (wanted) => {
    const round = d3.ticks(...d3.extent(positions.keys()), wanted).filter((value) => positions.has(value));
    const named = round.map((value) => positions.get(value)).map((at) => ({ at, text: parts[at - 1][2] }));
    return named.length > 1 ? d3.sort(named, (tick) => tick.at) : axis.ticks(wanted);
  };
  return { ...axis, ticks };
}

/** Few enough points to draw. Among many, the highest and lowest of each stretch are kept, so no outlier is lost. */
function keepingExtremes(points) {
  if (points.length <= MOST_DOTS) return points;
  const stretch = Math.ceil(points.length / (MOST_DOTS / 4));
  return d3.range(0, points.length, stretch).flatMap((start) => {
    const part = points.slice(start, start + stretch);
    return [...new Set([d3.least(part, (p) => p[1]), d3.greatest(part, (p) => p[1]), ...thinned(part, 2)])];
  });
}

function thinningNote(sites) {
  return sites.length > MOST_DOTS ? " With so many sites, the extremes of each stretch and a sample are drawn." : "";
}

function acceptanceSection(sites) {
  const tried = sites
    .map((site, i) => ({ ...site, position: i + 1, rate: site.accepted / site.simulated }))
    .filter((site) => site.simulated > 0);
  if (tried.length === 0) return null;
  return section(
    "Acceptance",
    acceptanceFigure(sites, tried),
    element("h3", "Hardest sites to match"),
    table(
      d3
        .sort(
          tried,
          (site) => site.rate,
          (site) => -site.nearest,
        )
        .slice(0, LISTED_SITES),
      [
        { title: "Site", text: true, cell: (site) => site.label },
        { title: "Rate", cell: (site) => percent(site.rate) },
        { title: "Accepted", cell: (site) => count(site.accepted) },
        { title: "Simulated", cell: (site) => count(site.simulated) },
        { title: "Nearest", cell: (site) => number(site.nearest, 2) },
      ],
    ),
  );
}

function acceptanceFigure(sites, tried) {
  const matched = tried.filter((site) => site.accepted > 0);
  const unmatched = tried.filter((site) => site.accepted === 0);
  const floor = unmatched.length > 0 ? 0.5 / d3.max(tried, (site) => site.simulated) : NaN;
  const point = (site) => [
    site.position,
    site.rate || floor,
    `${site.label}: ${count(site.accepted)} of ${count(site.simulated)}`,
  ];
  const never = { name: "Never matched (drawn below one acceptance)", shape: "dot", colour: COLOURS.alarm };
  const panel = {
    x: siteAxis(sites),
    y: logAxis([...matched.map((site) => site.rate), floor, 100 * floor], "Acceptance rate", percent),
    draw(plot) {
      plot.dots(keepingExtremes(matched.map(point)), crowd(tried.length, COLOURS.ep));
      plot.dots(keepingExtremes(unmatched.map(point)), never);
    },
  };
  return figure({
    title: "Acceptance rate by site",
    caption:
      `The share of simulations within epsilon at each site's last update; the median is ` +
      `${percent(d3.median(tried, (site) => site.rate))}. The lowest sites set the cost of the run.${thinningNote(sites)}`,
    legend: [unmatched.length > 0 && never],
    layout: grid([panel], { widest: Infinity, height: 190 }),
  });
}
