/** The map's figure, and what the reader does with it. */
class ZoomableMap {
  /** @param {Scene} scene */
  constructor(scene) {
    this.scene = scene;
    this.whole = scene.ground.wholeView();
    this.view = this.whole;
    /** @type {MapChoices} */
    this.choices = { leastPercent: 5, focus: -1, chosen: [] };
    /** @type {{view: View, points: number[], milliseconds: number}} */
    this.drawn = { view: this.view, points: [], milliseconds: 0 };
    this.timer = 0;
    this.svg = newFigure(MAP_WIDTH + LEGEND_WIDTH, MAP_HEIGHT);
    this.layer = draw(this.svg, "g");
    this.legend = draw(this.svg, "g", { transform: `translate(${MAP_WIDTH} 0)` });
    drawLegend(this.legend, scene);
  }

  /** @param {number} group */
  showGroup(group) {
    this.scene.chooseGroup(group);
    this.view = this.whole = this.scene.ground.wholeView();
    this.choices.chosen = [];
    drawLegend(this.legend, this.scene);
    this.redraw();
  }

  redraw() {
    const started = performance.now();
    clearTimeout(this.timer);
    this.layer.replaceChildren();
    this.layer.removeAttribute("transform");
    const points = drawScene(this.layer, this.scene, this.view, this.choices);
    this.drawn = { view: this.view, points, milliseconds: performance.now() - started };
  }

  /**
   * A slow drawing is only stretched until the reader pauses.
   * @param {View} view
   */
  show(view) {
    const { west, south, width, height } = this.scene.ground;
    this.view = new View(
      Math.min(west + width, Math.max(west, view.east)),
      Math.min(south + height, Math.max(south, view.north)),
      view.scale,
    );
    byId("tooltip").hidden = true;
    if (this.drawn.milliseconds < 20) return this.redraw();
    const old = this.drawn.view;
    this.layer.setAttribute(
      "transform",
      `translate(${this.view.at(old.east, old.north)}) scale(${view.scale / old.scale})` +
        ` translate(${-MAP_WIDTH / 2} ${-MAP_HEIGHT / 2})`,
    );
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.redraw(), 120);
  }

  /** @param {number} scale @returns {number} */
  allowedScale(scale) {
    return Math.max(this.whole.scale, Math.min(0.5, scale));
  }

  /** @param {number} factor @param {number[]} pixel */
  zoom(factor, [x, y] = [MAP_WIDTH / 2, MAP_HEIGHT / 2]) {
    const scale = this.allowedScale(this.view.scale * factor);
    this.show(scale === this.whole.scale ? this.whole : this.view.zoomed(scale, x, y));
  }

  /**
   * Shows a cluster among a few dozen of its neighbours.
   * @param {number[][]} members
   */
  visit(members) {
    const [[west, east], [south, north]] = [0, 1].map((axis) => {
      const positions = members.map((member) => member[axis]);
      return [Math.min(...positions), Math.max(...positions)];
    });
    const { ground, groupOf, group } = this.scene;
    const spacing = Math.sqrt((ground.width * ground.height) / groupOf.filter((own) => own === group).length);
    const across = Math.max(east - west, north - south);
    const side = Math.max(3 * across, Math.min(7 * spacing, 40 * across));
    this.choices.chosen = members;
    this.show(new View((west + east) / 2, (south + north) / 2, this.allowedScale(MAP_HEIGHT / side)));
  }

  /** @param {MouseEvent} event @returns {number[]} */
  pixelOf(event) {
    const box = this.svg.getBoundingClientRect();
    const ratio = MAP_HEIGHT / box.height;
    return [(event.clientX - box.left) * ratio, (event.clientY - box.top) * ratio];
  }

  /**
   * The nearest within reach, or -1.
   * @param {number[]} pixel @returns {number}
   */
  pointAt([x, y]) {
    let nearest = -1;
    let least = 12 ** 2;
    for (const point of x < MAP_WIDTH ? this.drawn.points : []) {
      const square = (this.view.x(this.scene.x[point]) - x) ** 2 + (this.view.y(this.scene.y[point]) - y) ** 2;
      if (square < least) [nearest, least] = [point, square];
    }
    return nearest;
  }

  /** @param {MouseEvent} event */
  hover(event) {
    const { scene } = this;
    const tooltip = byId("tooltip");
    const point = this.pointAt(this.pixelOf(event));
    tooltip.hidden = point < 0;
    if (point < 0) return;
    const lines = [scene.name(point), `${scene.types[scene.type[point]]}, point ${scene.number(point)}`];
    for (const { other, percent } of scene.partners(point).slice(0, 4)) {
      const distance = `${formatNumber(scene.distance(point, other), 2)} ${scene.unit}`.trim();
      lines.push(`${percent > 99 ? "over 99" : percent} % with ${scene.name(other)}, ${distance} away`);
    }
    tooltip.replaceChildren(
      ...lines.map((textContent) => Object.assign(document.createElement("div"), { textContent })),
    );
    const box = this.svg.getBoundingClientRect();
    const x = event.clientX - box.left;
    tooltip.style.left = `${Math.max(0, x + 16 + tooltip.offsetWidth < box.width ? x + 16 : x - 16 - tooltip.offsetWidth)}px`;
    tooltip.style.top = `${event.clientY - box.top + 12}px`;
  }
}

/** @type {(map: ZoomableMap) => void} */
function followPointer(map) {
  const { svg } = map;
  /** @type {number[] | null} */
  let grip = null;
  svg.addEventListener(
    "wheel",
    (event) => {
      // On the whole map, scrolling down moves the page on.
      if (event.deltaY > 0 && map.view.scale === map.whole.scale) return;
      event.preventDefault();
      map.zoom(2 ** Math.max(-1, Math.min(1, -event.deltaY / (event.deltaMode ? 6 : 200))), map.pixelOf(event));
    },
    { passive: false },
  );
  svg.addEventListener("dblclick", (event) => map.zoom(2, map.pixelOf(event)));
  svg.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    grip = map.pixelOf(event);
    svg.setPointerCapture(event.pointerId);
    map.hover(event);
  });
  svg.addEventListener("pointermove", (event) => {
    if (!grip) return map.hover(event);
    const pixel = map.pixelOf(event);
    map.show(map.view.dragged(pixel[0] - grip[0], pixel[1] - grip[1]));
    grip = pixel;
  });
  svg.addEventListener("lostpointercapture", () => (grip = null));
  svg.addEventListener("mouseleave", () => (byId("tooltip").hidden = true));
}

/** @type {(map: ZoomableMap) => void} */
function connectControls(map) {
  byId("zoom-in").addEventListener("click", () => map.zoom(2));
  byId("zoom-out").addEventListener("click", () => map.zoom(0.5));
  byId("zoom-reset").addEventListener("click", () => {
    map.choices.chosen = [];
    map.show(map.whole);
  });

  const focus = /** @type {HTMLSelectElement} */ (byId("focus-type"));
  const least = /** @type {HTMLInputElement} */ (byId("least-link"));
  map.scene.types.forEach((name, type) => focus.add(new Option(name, String(type))));
  least.min = String(Math.min(95, Math.round(100 * map.scene.map.linkFloor)));
  const readChoices = () => {
    Object.assign(map.choices, { focus: Number(focus.value), leastPercent: Number(least.value) });
    least.nextElementSibling?.replaceChildren(`${least.value} %`);
    map.redraw();
  };
  for (const control of [focus, least]) control.addEventListener("input", readChoices);
  readChoices();
  const chooser = map.scene.map.groups && new GroupChooser(map, map.scene.map.groups);

  byId("clusters")
    .querySelectorAll("tbody tr")
    .forEach((element, rank) => {
      const row = /** @type {HTMLElement} */ (element);
      row.tabIndex = 0;
      row.addEventListener("keydown", (event) => event.key === "Enter" && row.click());
      row.addEventListener("click", () => {
        const { group, members } = map.scene.map.clusters[rank];
        if (!chooser || chooser.choose(group)) map.visit(members);
        byId("map").scrollIntoView({ block: "center" });
      });
    });
}

/** @type {(scene: Scene) => string} What the caption adds for this map. */
function mapNote({ map, numbers, typeCounts }) {
  const points = formatNumber(typeCounts.reduce((sum, count) => sum + count));
  return [
    (map.density || map.groups?.details.some(({ density }) => density)) &&
      "The ground is darker where points are denser, and chance neighbours likelier.",
    map.groups &&
      map.groups.names.length < map.groups.total &&
      `It has room for the first ${formatNumber(map.groups.names.length)} of the ${formatNumber(map.groups.total)} groups.`,
    map.isSample &&
      `Of ${points} points, it shows ${formatNumber(numbers.length)}: the likeliest links and a sample of the rest.`,
    map.linkFloor > 0.01 && `Links of ${Math.round(100 * map.linkFloor)} % or less are left out.`,
    map.namesLeftOut && "There are too many names to include.",
  ]
    .filter(Boolean)
    .join(" ");
}

/** @type {(page: PageData) => ZoomableMap} */
function showMap(page) {
  const map = new ZoomableMap(new Scene(page));
  showFigure("map", map.svg);
  byId("map-note").textContent = mapNote(map.scene);
  followPointer(map);
  connectControls(map);
  return map;
}
