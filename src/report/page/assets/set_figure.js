// An UpSet plot (Lex et al., 2014): a column for each set of types, and a row for each type.

const LONE_GREY = "#aab2ba";
const SET_BARS_TOP = 30;
const SET_BARS_BOTTOM = 220;
const SET_ROW_HEIGHT = 20;

/** @type {(count: number) => string} In at most five letters. */
function briefCount(count) {
  if (count >= 9999.5) return count.toLocaleString("en", { notation: "compact", maximumSignificantDigits: 3 });
  if (count > 0 && count < 0.05) return "<0.1";
  return count < 9.95 && count > 0 ? count.toFixed(1) : Math.round(count).toLocaleString("en");
}

/** @type {(share: number) => string} */
const briefPercent = (share) =>
  share > 0.995 && share < 1 - 1e-9 ? "over 99 %" : `${formatNumber(100 * Math.max(0, share), share < 0.01 ? 1 : 2)} %`;

/** @type {(sets: SetsData["sets"]) => number} The scale's top. Lone points that would dwarf the clusters pass it. */
function tallestBar(sets) {
  /** @type {(some: SetsData["sets"]) => number} */
  const top = (some) => Math.max(1, ...some.map(({ clusters, high }) => Math.max(clusters, high ?? 0)));
  const ofClusters = top(sets.filter(({ types }) => types.length > 1));
  return top(sets) > 4 * ofClusters && ofClusters >= 2 ? 1.5 * ofClusters : top(sets);
}

/** @type {(column: Element, set: SetsData["sets"][0], x: number, width: number, tallest: number) => void} */
function drawSetBar(column, { types, clusters, low, high }, x, width, tallest) {
  const y = Plot.scale({ range: [0, tallest], label: "" }, SET_BARS_BOTTOM, SET_BARS_TOP);
  const fill = types.length > 1 ? PALETTE[0] : LONE_GREY;
  draw(column, "rect", { x: x - width / 2, y: y(clusters), width, height: SET_BARS_BOTTOM - y(clusters), fill });
  if (clusters > tallest) {
    draw(column, "path", {
      d: `M${x - width / 2 - 1} ${SET_BARS_TOP + 22}l${width + 2} -8`,
      stroke: "#fff",
      "stroke-width": 5,
    });
  } else if (low !== null && high !== null && high > low) {
    draw(column, "path", { d: `M${x} ${y(low)}V${y(high)}m-4 0h8M${x - 4} ${y(low)}h8`, stroke: INK, fill: "none" });
  }
  write(column, briefCount(clusters), x, y(Math.max(clusters, high ?? 0)) - 5, {
    "text-anchor": "middle",
    "font-size": 10.5,
  });
}

/** @type {(set: SetsData["sets"][0], scene: Scene) => string} */
function describeSet({ types, clusters, low, high }, scene) {
  const interval =
    low === null || high === null ? "" : ` (95 % interval ${formatNumber(low)} to ${formatNumber(high)})`;
  const shares = types.map((type) => `${briefPercent(clusters / scene.typeCounts[type])} of ${scene.types[type]}`);
  const what = types.length > 1 ? types.map((type) => scene.types[type]).join(" + ") : `${scene.types[types[0]]} alone`;
  return `${what}: ${briefCount(clusters)}${interval}. That is ${shares.slice(0, 6).join(", ")}${shares.length > 6 ? ", …" : "."}`;
}

/** @type {(data: SetsData, scene: Scene) => SVGElement} */
function setsFigure({ sets, types }, scene) {
  const labels = types.map(({ type }) => shortened(scene.types[type], 20));
  const left = 30 + 6.5 * Math.max(6, ...labels.map((label) => label.length));
  const step = Math.min(64, (880 - left) / sets.length);
  const right = left + step * sets.length;
  /** @type {(row: number) => number} */
  const rowY = (row) => SET_BARS_BOTTOM + 6 + (row + 0.5) * SET_ROW_HEIGHT;
  const svg = newFigure(right + 150, rowY(types.length));

  write(svg, "clusters", left - 8, SET_BARS_BOTTOM - 6, { "text-anchor": "end", fill: SOFT_INK });
  write(svg, "with any partner", right + 16, SET_BARS_BOTTOM - 6, { fill: SOFT_INK });
  types.forEach(({ type, lone }, row) => {
    const y = rowY(row);
    const share = Math.max(0, 1 - lone / scene.typeCounts[type]);
    if (row % 2 === 0)
      draw(svg, "rect", { y: y - SET_ROW_HEIGHT / 2, width: right + 150, height: SET_ROW_HEIGHT, fill: "#f3f5f7" });
    explainOnHover(write(svg, labels[row], left - 8, y + 4, { "text-anchor": "end" }), scene.types[type]);
    draw(svg, "rect", { x: right + 16, y: y - 5, width: 70, height: 10, fill: "#d9dde1" });
    draw(svg, "rect", { x: right + 16, y: y - 5, width: 70 * share, height: 10, fill: PALETTE[0] });
    write(svg, briefPercent(share), right + 92, y + 4, { "font-size": 11 });
  });

  const tallest = tallestBar(sets);
  sets.forEach((set, place) => {
    const x = left + (place + 0.5) * step;
    const column = draw(svg, "g", { class: "set" });
    drawSetBar(column, set, x, 0.7 * step, tallest);
    const isMember = types.map(({ type }) => set.types.includes(type));
    isMember.forEach((member, row) =>
      draw(column, "circle", { cx: x, cy: rowY(row), r: 5, fill: member ? INK : "#dfe3e7" }),
    );
    const ends = [isMember.indexOf(true), isMember.lastIndexOf(true)].map(rowY);
    draw(column, "path", { d: `M${x} ${ends[0]}V${ends[1]}`, stroke: INK, "stroke-width": 2 });
    explainOnHover(column, describeSet(set, scene));
  });
  draw(svg, "path", { d: `M${left} ${SET_BARS_BOTTOM}H${right}`, stroke: SOFT_INK });
  return svg;
}

/** @type {(data: SetsData, scene: Scene) => string} What the caption adds for this run. */
function setsNote({ sets, pointsLeftOut, warnings }, { typeCounts }) {
  const share = pointsLeftOut / typeCounts.reduce((sum, count) => sum + count);
  return [
    sets.some(({ clusters }) => clusters > tallestBar(sets)) && "A broken bar is cut short.",
    share >= 0.001 && `Other sets hold ${briefPercent(share)} of the points; “export sets” lists them all.`,
    ...warnings,
  ]
    .filter(Boolean)
    .join(" ");
}
