const LEGEND_WIDTH = 200;

/** @type {(legend: Element, scene: Scene) => void} Part of the map's own figure, so that it is saved with it. */
function drawLegend(legend, scene) {
  legend.replaceChildren();
  draw(legend, "rect", { width: LEGEND_WIDTH, height: MAP_HEIGHT, fill: "#fff" });
  draw(legend, "path", { d: `M0 0V${MAP_HEIGHT}`, stroke: "#d9dde1" });
  let y = 0;
  /** @type {(text: string) => void} */
  const heading = (text) => void write(legend, text, 16, (y += 30), { "font-weight": "bold" });
  /** @type {(label: string, count: number, style: Scene["styles"][0]) => void} */
  const typeEntry = (label, count, { colour, shape }) => {
    y += 19;
    draw(legend, "path", { d: `M22 ${y - 4}${shape(4.5)}`, fill: colour });
    explainOnHover(write(legend, shortened(label, 17), 36, y), label);
    write(legend, formatNumber(count), LEGEND_WIDTH - 12, y, { "text-anchor": "end", fill: SOFT_INK, "font-size": 11 });
  };

  const { groups, isSample } = scene.map;
  if (groups) heading(shortened(groups.names[scene.group], 24));
  if (!groups || isSample) heading(groups ? "Types, in all groups" : "Types");
  for (const type of scene.styledTypes) typeEntry(scene.types[type], scene.shownCounts[type], scene.styles[type]);
  const others = [...scene.types.keys()].filter((type) => !scene.styledTypes.includes(type));
  if (others.length > 0) {
    typeEntry(
      `${others.length} more`,
      others.reduce((sum, type) => sum + scene.shownCounts[type], 0),
      scene.styles[others[0]],
    );
  }

  heading("Probability of a link");
  for (const percent of [90, 60, 30, 10]) {
    y += 19;
    draw(legend, "path", { d: `M18 ${y - 4}h36`, ...linkStyle(percent) });
    write(legend, `${percent} %`, 64, y);
  }

  const { density } = scene.ground;
  if (!density) return;
  heading("Density (average = 1)");
  const gradient = draw(legend, "linearGradient", { id: "density" });
  [SPARSE_GROUND, DENSE_GROUND].forEach((colour, offset) =>
    draw(gradient, "stop", { offset, "stop-color": `rgb(${colour})` }),
  );
  draw(legend, "rect", {
    x: 16,
    y: y + 9,
    width: 160,
    height: 12,
    fill: "url(#density)",
    stroke: "#aab2ba",
    "stroke-width": 0.5,
  });
  write(legend, "0", 16, y + 36);
  write(legend, formatNumber(density.highest, 2), 176, y + 36, { "text-anchor": "end" });
}
