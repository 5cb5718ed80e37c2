const PLOTTED_SPREADS = 40;
const PLOTTED_DISPLACEMENTS = 3000;

/** @type {(estimate: Estimate) => string} */
const describeEstimate = ({ mean, low, high }) =>
  `${formatNumber(mean, 3)} (95 % interval ${formatNumber(low, 3)} to ${formatNumber(high, 3)})`;

/** @type {(types: TypeScatter[], which: "sigma" | "sigmaZ", label: string, scene: Scene) => SVGElement | null} */
function spreadsFigure(types, which, label, scene) {
  const rows = types
    .flatMap(({ type, [which]: spread }) => (spread ? [{ type, ...spread }] : []))
    .sort((a, b) => scene.typeCounts[b.type] - scene.typeCounts[a.type])
    .slice(0, PLOTTED_SPREADS)
    .sort((a, b) => b.mean - a.mean);
  if (rows.length === 0) return null;
  const plot = new Plot(
    { range: [0, 1.05 * Math.max(...rows.map(({ high }) => high))], label },
    {
      range: [-0.6, rows.length - 0.4],
      label: rows.length < types.length ? `the ${rows.length} commonest types` : "",
      ticks: rows.map(({ type }, row) => [row, shortened(scene.types[type], 20)]),
    },
    { width: 520, height: 56 + rows.length * (rows.length > 10 ? 15 : 28), keyRows: 0 },
  );
  rows.forEach((spread, row) => {
    const { colour, shape } = scene.styles[spread.type];
    plot.line([spread.low, spread.high], [row, row], { stroke: colour, "stroke-width": 2 });
    const marker = draw(plot.svg, "path", {
      class: "spread",
      d: `M${plot.x(spread.mean)} ${plot.y(row)}${shape(4)}`,
      fill: colour,
    });
    explainOnHover(marker, `${scene.types[spread.type]}: ${describeEstimate(spread)}`);
  });
  return plot.svg;
}

/**
 * Where the points of likely links lie against the type that has no offset, in the data's unit. Each type gets an
 * equal share of the dots, and its links to that type come first, since they rest on no other offset.
 * @type {(offsets: number[][], anchor: number, scene: Scene) => number[][][]}
 */
function linkedDisplacements(offsets, anchor, { map, types, x, y, type, linkA, linkB, linkPercent }) {
  /** @type {number[][]} By type: links, as twice their number, plus 1 where the point is the second end. */
  const direct = types.map(() => []);
  /** @type {number[][]} */
  const indirect = types.map(() => []);
  const ends = [linkA, linkB];
  for (let end = 0; end < 2 * linkA.length; ++end) {
    const own = type[ends[end % 2][end >> 1]];
    const other = type[ends[1 - (end % 2)][end >> 1]];
    if (linkPercent[end >> 1] < 50 || own === anchor || !offsets[own] || !offsets[other]) continue;
    (other === anchor ? direct : indirect)[own].push(end);
  }
  const most = Math.min(600, Math.ceil(PLOTTED_DISPLACEMENTS / (offsets.length - 1)));
  /** @type {(all: number[], count: number) => number[]} */
  const thinned = (all, count) =>
    all.filter((_, at) => Math.floor(((at + 1) * count) / all.length) > Math.floor((at * count) / all.length));
  return direct.map((some, own) =>
    [...thinned(some, most), ...thinned(indirect[own], Math.max(0, most / 4 - some.length))].map((end) => {
      const [point, partner] = [ends[end % 2][end >> 1], ends[1 - (end % 2)][end >> 1]];
      return [x, y].map((axis, at) => map.step * (axis[point] - axis[partner]) + offsets[type[partner]][at]);
    }),
  );
}

/** @type {(types: TypeScatter[], scene: Scene) => SVGElement | null} */
function offsetsFigure(types, scene) {
  const anchor = types.find(({ offsets }) => offsets.length === 0)?.type;
  if (anchor === undefined || types.every(({ offsets }) => offsets.length === 0)) return null;
  /** @type {number[][]} By type, with gaps. */
  const means = [];
  for (const { type, offsets } of types) means[type] = [offsets[0]?.mean ?? 0, offsets[1]?.mean ?? 0];
  const dots = linkedDisplacements(means, anchor, scene);

  // Both axes have one scale, so that round scatter looks round.
  const [xs, ys] = [0, 1].map((axis) => rangeOf([means, ...dots].flat().map((dot) => dot[axis])));
  const half = Math.max(xs[1] - xs[0], ys[1] - ys[0]) / 2;
  const [xAxis, yAxis] = [xs, ys].map(([low, high], axis) => ({
    range: [(low + high) / 2 - half, (low + high) / 2 + half],
    label: withUnit(`${"xy"[axis]} less that of ${shortened(scene.types[anchor], 24)}`, scene.unit),
  }));
  const { left, right, top, bottom } = new Plot(xAxis, yAxis, { width: 520, height: 500, keyRows: 0 }).frame;
  const plot = new Plot(xAxis, yAxis, { width: 520, height: 500 + right - left - (bottom - top), keyRows: 0 });
  plot.line(xAxis.range, [0, 0], { stroke: SOFT_INK, "stroke-width": 0.7 });
  plot.line([0, 0], yAxis.range, { stroke: SOFT_INK, "stroke-width": 0.7 });
  dots.forEach((own, type) => {
    const { colour, shape } = scene.styles[type];
    const outline = shape(1.8).replace(/(\.\d\d)\d+/g, "$1");
    const d = own.map(([x, y]) => `M${plot.x(x)} ${plot.y(y)}${outline}`).join("");
    if (d) draw(plot.svg, "path", { class: "displacements", d, fill: colour, opacity: 0.5 });
  });
  drawOffsetCrosses(plot, types, scene);
  return plot.svg;
}

/** @type {(plot: Plot, types: TypeScatter[], scene: Scene) => void} Named where there is room. */
function drawOffsetCrosses(plot, types, scene) {
  const placed = types
    .filter(({ type, offsets }) => offsets.length > 0 && scene.styledTypes.includes(type))
    .map(({ type, offsets }) => ({ type, offsets, x: plot.x(offsets[0].mean), y: plot.y(offsets[1].mean) }));
  const taken = placed.map(({ x, y }) => ({ x: x - 7, y, width: 14 }));
  const halo = { stroke: "#fff", "stroke-width": 4, "stroke-linejoin": "round", "paint-order": "stroke" };
  for (const { type, offsets, x, y } of placed) {
    const cross = draw(plot.svg, "g", { class: "offset" });
    const d = `M${x - 6} ${y}h12M${x} ${y - 6}v12`;
    draw(cross, "path", { d, ...halo });
    draw(cross, "path", { d, stroke: INK, "stroke-width": 2 });
    const axes = offsets.map((offset, axis) => `${"xyz"[axis]} ${describeEstimate(offset)}`);
    explainOnHover(cross, `${scene.types[type]}: ${axes.join(", ")}`);
    const text = shortened(scene.types[type], 16);
    const spot = claimSpot(taken, x, y, 7 * text.length, plot.frame.right);
    if (spot) write(cross, text, spot.x, spot.y + 4, { ...halo, "font-weight": "bold" });
  }
}
