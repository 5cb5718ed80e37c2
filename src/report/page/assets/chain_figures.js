/** @type {Record<string, string>} */
const QUANTITY_LABELS = { sigma: "σ", "p[1]": "p[1]", n_clusters: "clusters", reference_distance: "distance" };
/** @type {Record<string, string>} */
const TRACE_TITLES = {
  sigma: "Trace of σ",
  "p[1]": "Trace of p[1]",
  n_clusters: "Trace of the number of clusters",
  reference_distance: "Trace of the distance from the reference matching",
};
const DASHES = ["none", "6 3", "2 2", "8 2 2 2"];

/** @type {(watched: Watched, unit: string) => SVGElement} */
function traceFigure({ name, stride, traces }, unit) {
  const draws = traces[0].map((_, at) => 1 + at * stride);
  const label = withUnit(QUANTITY_LABELS[name], name === "sigma" ? unit : name === "reference_distance" ? "links" : "");
  const plot = new Plot(
    { range: [0, draws.length * stride], label: "draw" },
    { range: rangeOf(traces.flat()), label },
    { width: 520, height: 200 },
  );
  traces.forEach((trace, chain) => {
    plot.line(draws, trace, { stroke: PALETTE[chain], "stroke-width": 0.8, "stroke-opacity": 0.75 });
    plot.key(`chain ${chain + 1}`, { stroke: PALETTE[chain] });
  });
  return plot.svg;
}

/** @type {(chains: Watched[], unit: string) => void} */
function showTraces(chains, unit) {
  for (const watched of chains) {
    const figure = byId("traces").appendChild(document.createElement("figure"));
    figure.id = `trace-${watched.name.replace(/\W/g, "")}`;
    figure.appendChild(document.createElement("h3")).textContent = TRACE_TITLES[watched.name];
    showFigure(figure.id, traceFigure(watched, unit));
  }
}

/** @type {(chains: Watched[]) => SVGElement | null} */
function autocorrelationFigure(chains) {
  const varying = chains.filter((watched) => watched.autocorrelation.length > 1);
  if (varying.length === 0) return null;
  const lags = Math.max(...varying.map((watched) => watched.autocorrelation.length - 1));
  const lowest = Math.min(0, ...varying.flatMap((watched) => watched.autocorrelation));
  const plot = new Plot(
    { range: [0, lags], label: "lag (draws)" },
    { range: [lowest - 0.02, 1], label: "autocorrelation" },
    { keyRows: 2 },
  );
  varying.forEach(({ name, time, autocorrelation }, at) => {
    const style = { stroke: PALETTE[at], "stroke-dasharray": DASHES[at] };
    plot.line([...autocorrelation.keys()], autocorrelation, style);
    plot.key(QUANTITY_LABELS[name] + (time === null ? "" : ` (${formatNumber(time, 2)})`), style);
  });
  return plot.svg;
}

/** @type {(course: Course | null, label: string, ideal: number) => SVGElement | null} */
function courseFigure(course, label, ideal) {
  if (!course) return null;
  const draws = [course.x[0] / 1.3, course.x[course.x.length - 1] * 1.3];
  const values = [ideal, ideal + 0.01, course.threshold ?? ideal, ...course.y];
  const plot = new Plot(
    { range: draws, label: "draws in each chain", log: true },
    { range: [Math.min(...values), rangeOf(values)[1]], label },
    { keyRows: 2 },
  );
  plot.line(course.x, course.y, { stroke: PALETTE[0] });
  course.x.forEach((x, at) =>
    draw(plot.svg, "circle", { cx: plot.x(x), cy: plot.y(course.y[at]), r: 2.5, fill: PALETTE[0] }),
  );
  if (course.threshold !== null) {
    const style = { stroke: PALETTE[1], "stroke-dasharray": "5 3" };
    plot.line(draws, [course.threshold, course.threshold], style);
    plot.key("threshold at the end", style);
  }
  return plot.svg;
}
