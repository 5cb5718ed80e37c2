const PALE_BLUE = "#a9cfe6";

/** @type {(posterior: Posterior | null, label: string) => SVGElement | null} */
function posteriorFigure(posterior, label) {
  if (!posterior) return null;
  const { axis, range, densities, interval, prior } = posterior;
  const top = 1.05 * Math.max(...densities);
  const plot = new Plot({ range: axis, label }, { range: [0, top], label: "probability density" });
  const width = (range[1] - range[0]) / densities.length;
  densities.forEach((density, bin) => {
    const left = range[0] + bin * width;
    const fill = left + width > interval[0] && left < interval[1] ? PALETTE[0] : PALE_BLUE;
    plot.band([left, left + width], [0, 0], [density, density], { fill, "shape-rendering": "crispEdges" });
  });
  const priorStyle = { stroke: PALETTE[1], "stroke-dasharray": "5 3" };
  plot.line(prior.x, prior.y, { ...priorStyle, "stroke-width": 2 });
  plot.key("posterior", { stroke: PALETTE[0], "stroke-width": 9 });
  plot.key("prior", priorStyle);
  return plot.svg;
}

/** @type {(boxes: SizeBox[]) => SVGElement} */
function sizesFigure(boxes) {
  const top = 1.05 * Math.max(1, ...boxes.map((box) => box.quantiles[4]));
  const plot = new Plot(
    {
      range: [-0.6, boxes.length - 0.4],
      label: "size of cluster",
      ticks: boxes.map((box, at) => [at, String(box.size)]),
    },
    { range: [0, top], label: "points" },
  );
  boxes.forEach(({ quantiles: [lowest, low, median, high, highest] }, at) => {
    const sides = [at - 0.3, at + 0.3];
    plot.line([at, at], [lowest, highest], { stroke: PALETTE[0] });
    for (const end of [lowest, highest]) plot.line([at - 0.12, at + 0.12], [end, end], { stroke: PALETTE[0] });
    plot.band(sides, [low, low], [high, high], { fill: PALE_BLUE, stroke: PALETTE[0] });
    plot.line(sides, [median, median], { stroke: INK });
  });
  return plot.svg;
}
