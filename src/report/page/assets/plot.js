/**
 * @typedef {object} Axis
 * @property {number[]} range
 * @property {string} label
 * @property {boolean} [log]
 * @property {[number, string][]} [ticks] Round numbers by default.
 */

/** @type {(least: number) => number} The first of 1, 2, 5, 10, ... that is at least this. */
function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
}

/** @type {(axis: Axis) => [number, string][]} */
function roundTicks({ range: [low, high], log }) {
  const values = [];
  if (log) {
    const factors = high / low > 100 ? [1] : [1, 3];
    for (let power = 1; power <= high; power *= 10) values.push(...factors.map((factor) => factor * power));
  } else {
    const step = roundStep((high - low) / 6);
    for (let at = 0; at <= 7; ++at) values.push((Math.ceil(low / step) + at) * step);
  }
  return values
    .filter((value) => value >= low && value <= high + 1e-9 * (high - low))
    .map((value) => [value, formatNumber(value)]);
}

/** @type {(values: number[], margin?: number) => number[]} A range that holds the values, and is never empty. */
function rangeOf(values, margin = 0.05) {
  const low = Math.min(...values);
  const high = Math.max(...values);
  return high > low ? [low - margin * (high - low), high + margin * (high - low)] : [low - 1, high + 1];
}

/** A figure with two axes. Its methods take the data's own coordinates. */
class Plot {
  /** @param {Axis} xAxis @param {Axis} yAxis @param {{width?: number, height?: number, keyRows?: number}} size */
  constructor(xAxis, yAxis, { width = 340, height = 250, keyRows = 1 } = {}) {
    const yTicks = yAxis.ticks ?? roundTicks(yAxis);
    const left = 28 + 6.5 * Math.max(0, ...yTicks.map(([, text]) => text.length));
    this.frame = { left, right: width - 16, top: 10 + 16 * keyRows, bottom: height - 40 };
    this.svg = newFigure(width, height);
    this.x = Plot.scale(xAxis, left, this.frame.right);
    this.y = Plot.scale(yAxis, this.frame.bottom, this.frame.top);
    this.keyAt = { x: left, y: 10 };

    const { right, top, bottom } = this.frame;
    for (const [value, text] of yTicks) {
      draw(this.svg, "path", { d: `M${left} ${this.y(value)}H${right}`, stroke: "#e8ebee" });
      write(this.svg, text, left - 5, this.y(value) + 4, { "text-anchor": "end", fill: SOFT_INK, "font-size": 11 });
    }
    draw(this.svg, "path", { d: `M${left} ${bottom}H${right}`, stroke: SOFT_INK });
    for (const [value, text] of xAxis.ticks ?? roundTicks(xAxis)) {
      draw(this.svg, "path", { d: `M${this.x(value)} ${bottom}v4`, stroke: SOFT_INK });
      write(this.svg, text, this.x(value), bottom + 16, { "text-anchor": "middle", fill: SOFT_INK, "font-size": 11 });
    }
    write(this.svg, xAxis.label, (left + right) / 2, height - 6, { "text-anchor": "middle" });
    write(this.svg, yAxis.label, -(top + bottom) / 2, 12, { "text-anchor": "middle", transform: "rotate(-90)" });
  }

  /** @param {Axis} axis @param {number} from @param {number} to @returns {(value: number) => number} */
  static scale({ range, log }, from, to) {
    const warp = log ? Math.log : Number;
    const [low, high] = range.map((end) => warp(end));
    return (value) =>
      Number((from + (to - from) * Math.min(1, Math.max(0, (warp(value) - low) / (high - low)))).toFixed(1));
  }

  /** @param {number[]} xs @param {number[]} ys @returns {string} */
  path(xs, ys) {
    return xs.map((x, at) => `${at ? "L" : "M"}${this.x(x)} ${this.y(ys[at])}`).join("");
  }

  /** @param {number[]} xs @param {number[]} ys @param {Attributes} style */
  line(xs, ys, style) {
    draw(this.svg, "path", {
      d: this.path(xs, ys),
      fill: "none",
      "stroke-width": 1.5,
      "stroke-linejoin": "round",
      ...style,
    });
  }

  /** @param {number[]} xs @param {number[]} lows @param {number[]} highs @param {Attributes} style */
  band(xs, lows, highs, style) {
    const outline = this.path([...xs, ...[...xs].reverse()], [...lows, ...[...highs].reverse()]);
    draw(this.svg, "path", { d: `${outline}Z`, ...style });
  }

  /**
   * Adds an entry to the key above the plot.
   * @param {string} text @param {Attributes} style
   */
  key(text, style) {
    const width = 28 + 5.6 * text.length;
    if (this.keyAt.x + width > this.frame.right + 20) this.keyAt = { x: this.frame.left, y: this.keyAt.y + 16 };
    const { x, y } = this.keyAt;
    draw(this.svg, "path", { d: `M${x} ${y}h16`, "stroke-width": 2, ...style });
    write(this.svg, text, x + 20, y + 4, { "font-size": 11 });
    this.keyAt.x += width + 4;
  }
}
