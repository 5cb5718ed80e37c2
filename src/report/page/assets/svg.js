// Figures are styled by attributes alone, so that a saved one looks the same outside the page.

/** @typedef {Record<string, string | number>} Attributes */

const INK = "#1d2329";
const SOFT_INK = "#59636e";
/** Okabe and Ito's colours, which stay apart for colour-blind readers; their yellow is too faint on white. */
const PALETTE = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"];

/** @type {(parent: Element | null, tag: string, attributes?: Attributes) => SVGElement} */
function draw(parent, tag, attributes = {}) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  parent?.append(element);
  return element;
}

/** @type {(text: string) => string} XML forbids most control characters. */
const printable = (text) => text.replace(/[\u0000-\u001f\ufffe\uffff]/g, " ");

/** @type {(parent: Element, text: string, x: number, y: number, attributes?: Attributes) => SVGElement} */
function write(parent, text, x, y, attributes = {}) {
  const element = draw(parent, "text", { x: x.toFixed(1), y: y.toFixed(1), ...attributes });
  element.textContent = printable(text);
  return element;
}

/** @type {(element: Element, text: string) => void} */
function explainOnHover(element, text) {
  draw(element, "title").textContent = printable(text);
}

/** @type {(width: number, height: number) => SVGElement} */
function newFigure(width, height) {
  const svg = draw(null, "svg", {
    width,
    height,
    viewBox: `0 0 ${width} ${height}`,
    role: "img",
    fill: INK,
    "font-family": "Helvetica, Arial, sans-serif",
    "font-size": 12,
  });
  draw(svg, "rect", { width, height, fill: "#fff" });
  return svg;
}

/** @type {(text: string, letters: number) => string} Keeps the end too, where names often differ. */
function shortened(text, letters) {
  const all = [...text];
  return all.length > letters ? [...all.slice(0, letters - 6), "…", ...all.slice(-5)].join("") : text;
}

/** @typedef {{x: number, y: number, width: number}} LabelBox From its left end, at half its height. */

/** @type {(taken: LabelBox[], x: number, y: number, width: number, right: number) => LabelBox | undefined} Free room beside a point. */
function claimSpot(taken, x, y, width, right) {
  const spot = [
    { x: x + 8, y, width },
    { x: x - 8 - width, y, width },
    { x: x - width / 2, y: y - 13, width },
    { x: x - width / 2, y: y + 13, width },
  ].find(
    (at) =>
      at.x > 0 &&
      at.x + width < right &&
      taken.every((box) => Math.abs(box.y - at.y) >= 12 || at.x > box.x + box.width || box.x > at.x + width),
  );
  if (spot) taken.push(spot);
  return spot;
}

/** @type {(value: number, digits?: number) => string} */
const formatNumber = (value, digits = 10) => value.toLocaleString("en", { maximumSignificantDigits: digits });

/** @type {(label: string, unit: string) => string} */
const withUnit = (label, unit) => (unit ? `${label} (${unit})` : label);

/** @type {(from: number[], to: number[], share: number) => number[]} */
const blend = (from, to, share) => from.map((level, at) => Math.round(level + share * (to[at] - level)));

/** @type {(svg: SVGElement, name: string) => void} */
function saveFigure(svg, name) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([new XMLSerializer().serializeToString(svg)], { type: "image/svg+xml" }));
  link.download = `${name}.svg`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** @type {(id: string) => HTMLElement} */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @type {(id: string, svg: SVGElement | null) => void} Fills the figure of this id, or removes it. */
function showFigure(id, svg) {
  const figure = byId(id);
  if (!svg) return figure.remove();
  const caption = figure.querySelector("figcaption") ?? figure.appendChild(document.createElement("figcaption"));
  svg.setAttribute("aria-label", figure.querySelector("h3")?.textContent ?? id);
  caption.before(svg);
  const button = Object.assign(document.createElement("button"), { className: "save", textContent: "Save as SVG" });
  button.addEventListener("click", () => saveFigure(svg, id));
  caption.append(" ", button);
}
