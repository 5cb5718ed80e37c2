/** @typedef {{seen: number[], expected: number[]}} DistanceHistogram In equal steps from 0. */

/**
 * @typedef {object} CheckData
 * @property {{name: string, verdict: string, seen: string}[]} outcomes
 * @property {{step: number, equal: DistanceHistogram, different: DistanceHistogram, links: number[]}} pairs
 * @property {(DistanceHistogram & {step: number, isRelative: boolean}) | null} linked None without clusters.
 */

/** @type {(ratios: number[]) => Axis} Tight clusters tower over chance, and then take a logarithmic axis. */
function timesChanceAxis(ratios) {
  const label = "pairs, in times chance";
  const top = 1.1 * Math.max(2, ...ratios);
  if (top < 12) return { range: [0, top], label };
  const ticks = Array.from({ length: Math.floor(Math.log10(top)) + 2 }, (_, power) => 10 ** (power - 1));
  return { range: [0.1, top], label, log: true, ticks: ticks.map((tick) => [tick, formatNumber(tick)]) };
}

/** @type {(pairs: CheckData["pairs"], unit: string) => SVGElement} */
function closePairsFigure({ step, equal, different, links }, unit) {
  const kinds = [
    { name: "different types", colour: PALETTE[1], ...different, links },
    { name: "equal types", colour: PALETTE[0], ...equal, links: links.map(() => 0) },
  ].map((kind) => {
    const rings = [...kind.seen.keys()].filter((ring) => kind.expected[ring] > 0);
    /** @type {(deviations: number) => number[]} The root of a Poisson count has a deviation of a half. */
    const model = (deviations) =>
      rings.map((ring) => {
        const root = Math.sqrt(kind.expected[ring] + kind.links[ring]) + deviations / 2;
        return Math.max(0, root) ** 2 / kind.expected[ring];
      });
    const ratios = rings.map((ring) => kind.seen[ring] / kind.expected[ring]);
    return { ...kind, xs: rings.map((ring) => (ring + 0.5) * step), ratios, model };
  });
  const plot = new Plot(
    { range: [0, step * links.length], label: withUnit("distance", unit) },
    timesChanceAxis(kinds.flatMap((kind) => [...kind.ratios, ...kind.model(0)])),
    { width: 460, height: 290, keyRows: 2 },
  );
  const dashes = { "stroke-dasharray": "5 3" };
  for (const { name, colour, xs, ratios, model } of kinds.filter((kind) => kind.xs.length > 0)) {
    plot.band(xs, model(-2), model(2), { fill: colour, "fill-opacity": 0.12 });
    plot.line(xs, model(0), { stroke: colour, ...dashes });
    plot.line(xs, ratios, { stroke: colour, "stroke-width": 2.5 });
    plot.key(name, { stroke: colour, "stroke-width": 3 });
  }
  plot.key("the model expects", { stroke: SOFT_INK, ...dashes });
  return plot.svg;
}

/** @type {(linked: CheckData["linked"], unit: string) => SVGElement | null} */
function linkedDistancesFigure(linked, unit) {
  if (!linked) return null;
  const { step, seen, expected, isRelative } = linked;
  const label = isRelative ? "distance, over its mean in the model" : withUnit("distance", unit);
  const plot = new Plot(
    { range: [0, step * seen.length], label },
    { range: [0, 1.05 * Math.max(1, ...seen, ...expected)], label: "links" },
    { width: 460, height: 290, keyRows: 2 },
  );
  seen.forEach((count, bin) => {
    plot.band([bin * step, (bin + 1) * step], [0, 0], [count, count], { fill: PALE_BLUE, stroke: "#fff" });
  });
  const modelStyle = { stroke: PALETTE[1], "stroke-dasharray": "5 3", "stroke-width": 2 };
  const middles = seen.map((_, bin) => (bin + 0.5) * step);
  plot.line(middles, expected, modelStyle);
  plot.key("links, by their probability", { stroke: PALE_BLUE, "stroke-width": 9 });
  plot.key("the model expects", modelStyle);
  return plot.svg;
}

/** @type {(checks: CheckData | null, unit: string) => void} */
function showChecks(checks, unit) {
  showFigure("close-pairs", checks && closePairsFigure(checks.pairs, unit));
  showFigure("linked-distances", checks && linkedDistancesFigure(checks.linked, unit));
  for (const { name, verdict, seen } of checks?.outcomes ?? []) {
    const term = Object.assign(document.createElement("dt"), { textContent: name });
    const account = Object.assign(document.createElement("dd"), { textContent: `${verdict}. ${seen}` });
    byId("model-checks").append(term, account);
  }
}
