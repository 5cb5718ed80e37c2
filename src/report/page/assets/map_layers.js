/** @typedef {{leastPercent: number, focus: number, chosen: number[][]}} MapChoices A focus of -1 is on all types. */

/** Beyond so many points in view, they are painted as pixels and links are left out. */
const MOST_MARKERS = 20_000;
const MOST_LABELS = 150;

/** @type {(percent: number) => Attributes} */
const linkStyle = (percent) => ({
  stroke: "#14181c",
  "stroke-opacity": (0.08 + 0.0092 * percent).toFixed(2),
  "stroke-width": (1 + percent / 40).toFixed(1),
  "stroke-linecap": "round",
  fill: "none",
});

/** @type {(scene: Scene, view: View) => number[]} */
function pointsInView(scene, view) {
  const points = [];
  for (let point = 0; point < scene.x.length; ++point) {
    if (scene.groupOf[point] !== scene.group) continue;
    const x = view.x(scene.x[point]);
    const y = view.y(scene.y[point]);
    if (x >= 0 && x < MAP_WIDTH && y >= 0 && y < MAP_HEIGHT) points.push(point);
  }
  return points;
}

/** @type {(layer: Element, scene: Scene, view: View) => void} */
function drawGround(layer, { ground }, view) {
  const outline = ground.rings
    .map((ring) => {
      const vertices = [];
      for (let at = 0; at < ring.length; at += 2) vertices.push(view.at(ring[at], ring[at + 1]));
      return `M${vertices.join("L")}Z`;
    })
    .join("");
  draw(layer, "path", { d: outline, fill: `rgb(${SPARSE_GROUND})` });
  if (ground.image) {
    draw(draw(layer, "clipPath", { id: "window" }), "path", { d: outline });
    draw(layer, "image", {
      x: view.x(ground.west),
      y: view.y(ground.south + ground.height),
      width: ground.width * view.scale,
      height: ground.height * view.scale,
      preserveAspectRatio: "none",
      "clip-path": "url(#window)",
    }).setAttributeNS("http://www.w3.org/1999/xlink", "xlink:href", ground.image);
  }
  draw(layer, "path", { d: outline, fill: "none", stroke: "#8c959e", "stroke-linejoin": "round" });
}

/** @type {(layer: Element, scene: Scene, view: View, choices: MapChoices, radius: number) => void} */
function drawLinks(layer, scene, view, { leastPercent, focus }, radius) {
  /** @type {string[][]} By steps of 5 %. */
  const lines = [];
  /** @type {string[][]} Links that their markers would hide are drawn wide enough to show round them. */
  const rims = [];
  const { x, y, type } = scene;
  for (let link = 0; link < scene.linkA.length; ++link) {
    const a = scene.linkA[link];
    const b = scene.linkB[link];
    if (scene.groupOf[a] !== scene.group) continue;
    if (scene.linkPercent[link] < leastPercent || (focus >= 0 && type[a] !== focus && type[b] !== focus)) continue;
    if (view.x(Math.max(x[a], x[b])) < 0 || view.x(Math.min(x[a], x[b])) > MAP_WIDTH) continue;
    if (view.y(Math.min(y[a], y[b])) < 0 || view.y(Math.max(y[a], y[b])) > MAP_HEIGHT) continue;
    const paths = Math.hypot(x[a] - x[b], y[a] - y[b]) * view.scale < 2.5 * radius ? rims : lines;
    (paths[Math.round(scene.linkPercent[link] / 5)] ??= []).push(`M${view.at(x[a], y[a])}L${view.at(x[b], y[b])}`);
  }
  lines.forEach((paths, step) => draw(layer, "path", { d: paths.join(""), ...linkStyle(5 * step) }));
  rims.forEach((paths, step) =>
    draw(layer, "path", { d: paths.join(""), ...linkStyle(5 * step), "stroke-width": 3.2 * radius }),
  );
}

/** @type {(layer: Element, scene: Scene, view: View, points: number[], focus: number, radius: number) => void} */
function drawMarkers(layer, scene, view, points, focus, radius) {
  const outlines = scene.styles.map(({ shape }) => shape(radius).replace(/(\.\d\d)\d+/g, "$1"));
  /** @type {string[][]} By type. */
  const paths = [];
  for (const point of points) {
    (paths[scene.type[point]] ??= []).push(`M${view.at(scene.x[point], scene.y[point])}${outlines[scene.type[point]]}`);
  }
  paths.forEach((markers, type) =>
    draw(layer, "path", {
      class: "markers",
      d: markers.join(""),
      fill: scene.styles[type].colour,
      stroke: "#fff",
      "stroke-width": radius / 6,
      opacity: focus < 0 || type === focus ? 1 : 0.25,
    }),
  );
}

/** @type {(layer: Element, scene: Scene, view: View, points: number[], focus: number) => void} */
function drawPixels(layer, scene, view, points, focus) {
  const colours = scene.styles.map(({ colour }) => [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16)));
  const opacity = Math.max(30, Math.min(255, (80 * MAP_WIDTH * MAP_HEIGHT) / points.length));
  const image = paintedImage(MAP_WIDTH, MAP_HEIGHT, (pixels) => {
    for (const point of points) {
      if (focus >= 0 && scene.type[point] !== focus) continue;
      const at = 4 * (Math.floor(view.y(scene.y[point])) * MAP_WIDTH + Math.floor(view.x(scene.x[point])));
      pixels.set(colours[scene.type[point]], at);
      pixels[at + 3] += opacity;
    }
  });
  draw(layer, "image", { width: MAP_WIDTH, height: MAP_HEIGHT }).setAttributeNS(
    "http://www.w3.org/1999/xlink",
    "xlink:href",
    image,
  );
}

/** @type {(layer: Element, scene: Scene, view: View, points: number[]) => void} Each beside its point, where there is room. */
function drawLabels(layer, scene, view, points) {
  const taken = points.map((point) => ({ x: view.x(scene.x[point]) - 5, y: view.y(scene.y[point]), width: 10 }));
  const group = draw(layer, "g", {
    "font-size": 11,
    stroke: "#fff",
    "stroke-width": 2.5,
    "stroke-linejoin": "round",
    "paint-order": "stroke",
  });
  for (const point of points) {
    const text = shortened(scene.name(point), 28);
    const width = 6.2 * text.length;
    const x = view.x(scene.x[point]);
    const y = view.y(scene.y[point]);
    const spot = claimSpot(taken, x, y, width, MAP_WIDTH);
    if (!spot) continue;
    if (spot.y !== y) write(group, text, x, spot.y + 4, { "text-anchor": "middle" });
    else write(group, text, spot.x > x ? x + 8 : x - 8, y + 4, { "text-anchor": spot.x > x ? "start" : "end" });
  }
}

/** @type {(layer: Element, scene: Scene, view: View) => void} */
function drawScaleBar(layer, { map, unit }, view) {
  const length = roundStep((60 * map.step) / view.scale);
  const y = MAP_HEIGHT - 14;
  draw(layer, "path", {
    d: `M16 ${y - 5}v5h${((length / map.step) * view.scale).toFixed(1)}v-5`,
    fill: "none",
    stroke: INK,
  });
  write(layer, `${formatNumber(length)} ${unit}`.trim(), 22, y - 5, { id: "scale" });
}

/** @type {(layer: Element, scene: Scene, view: View, choices: MapChoices) => number[]} Returns the points in view. */
function drawScene(layer, scene, view, choices) {
  const points = pointsInView(scene, view);
  drawGround(layer, scene, view);
  for (const [east, north] of choices.chosen) {
    draw(layer, "circle", {
      class: "chosen",
      cx: view.x(east),
      cy: view.y(north),
      r: 12,
      fill: "#f0e442",
      stroke: INK,
      "stroke-width": 0.5,
    });
  }
  if (points.length > MOST_MARKERS) {
    drawPixels(layer, scene, view, points, choices.focus);
    draw(layer, "rect", {
      x: MAP_WIDTH / 2 - 80,
      y: 24,
      width: 160,
      height: 26,
      rx: 4,
      fill: "#fff",
      stroke: SOFT_INK,
    });
    write(layer, "Zoom in to see the links", MAP_WIDTH / 2, 41, { "text-anchor": "middle" });
  } else {
    const radius = Math.min(5.5, 14 / points.length ** 0.25);
    drawLinks(layer, scene, view, choices, radius);
    drawMarkers(layer, scene, view, points, choices.focus, radius);
    if (points.length <= MOST_LABELS && scene.map.names.length > 0) drawLabels(layer, scene, view, points);
  }
  drawScaleBar(layer, scene, view);
  return points;
}
