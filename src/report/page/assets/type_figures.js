/** @type {(ratio: number) => string} From blue at a quarter, through white, to orange at four times. */
function ratioColour(ratio) {
  const strength = Math.min(1, Math.abs(Math.log(ratio)) / Math.log(4));
  return `rgb(${blend([247, 247, 247], ratio > 1 ? [236, 128, 40] : [104, 168, 212], strength)})`;
}

/** @type {(association: AssociationData | null, names: string[]) => SVGElement | null} The lower triangle. */
function associationFigure(association, names) {
  if (!association) return null;
  const { types, cells } = association;
  const labels = types.map((type) => shortened(names[type], 22));
  const margin = 16 + 7 * Math.max(...labels.map((label) => label.length));
  const width = types.length > 16 ? 38 : 50;
  const height = types.length > 16 ? 24 : 30;
  const bottom = (types.length - 1) * height + 2;
  const svg = newFigure(Math.max(340, margin + (types.length - 1) * width + 4), bottom + 0.72 * margin + 30);
  labels.forEach((label, at) => {
    if (at > 0) write(svg, label, margin - 8, (at - 0.5) * height + 6, { "text-anchor": "end" });
    if (at === labels.length - 1) return;
    write(svg, label, 0, 0, {
      "text-anchor": "end",
      transform: `translate(${margin + (at + 0.5) * width + 4} ${bottom + 12}) rotate(-45)`,
    });
  });
  for (const { a, b, ratio, low, high, standsOut } of cells) {
    const x = margin + types.indexOf(a) * width;
    const y = 2 + (types.indexOf(b) - 1) * height;
    const cell = draw(svg, "g");
    draw(cell, "rect", {
      x: x + 1,
      y: y + 1,
      width: width - 2,
      height: height - 2,
      fill: ratioColour(ratio),
      stroke: standsOut ? INK : "none",
      "stroke-width": 2,
    });
    write(cell, ratio.toFixed(ratio < 10 ? 1 : 0), x + width / 2, y + height / 2 + 4, {
      "text-anchor": "middle",
      "font-weight": standsOut ? "bold" : "normal",
    });
    explainOnHover(
      cell,
      `${names[a]} with ${names[b]}: ${ratio.toFixed(2)} (95 % interval ${low.toFixed(1)} to ${high.toFixed(1)})`,
    );
  }
  if (types.length < names.length) {
    write(svg, `The ${types.length} most involved of the ${names.length} types`, margin, bottom + 0.72 * margin + 24, {
      fill: SOFT_INK,
    });
  }
  return svg;
}

/** @type {(kcross: KcrossData, unit: string) => SVGElement} */
function kcrossFigure({ r, observed, lower, upper, critical }, unit) {
  const distances = [r[0], r[r.length - 1]];
  const plot = new Plot(
    { range: distances, label: withUnit("distance", unit) },
    {
      range: rangeOf([...observed, ...lower, ...upper, critical ?? 0]),
      label: withUnit("L less its mean under chance", unit),
    },
    { width: 520, height: 360 },
  );
  plot.band(r, lower, upper, { fill: "#d9dde1" });
  plot.line(distances, [0, 0], { stroke: SOFT_INK, "stroke-width": 0.7 });
  plot.line(r, observed, { stroke: INK, "stroke-width": 2 });
  plot.key("observed", { stroke: INK });
  plot.key("95 % of simulations", { stroke: "#d9dde1", "stroke-width": 9 });
  if (critical !== null) {
    const style = { stroke: PALETTE[1], "stroke-dasharray": "5 3" };
    plot.line(distances, [critical, critical], style);
    plot.key("significant at 0.05", style);
  }
  return plot.svg;
}

/** @type {(kcross: KcrossData) => SVGElement} The types of the most significant pairs, on a circle. */
function interactionFigure({ pairs }) {
  const svg = newFigure(520, 360);
  const types = [...new Set(pairs.flatMap(({ a, b }) => [a, b]))].slice(0, 24).sort();
  if (types.length === 0)
    write(svg, "No pair of types interacts.", 260, 180, { "text-anchor": "middle", "font-size": 14 });
  /** @type {(type: string, radius: number) => number[]} */
  const spot = (type, radius) => {
    const angle = (2 * Math.PI * (types.indexOf(type) + 0.5)) / types.length;
    return [260 + radius * Math.sin(angle), 180 - radius * Math.cos(angle)];
  };
  for (const { a, b, standsOut } of pairs) {
    if (!types.includes(a) || !types.includes(b)) continue;
    /** @type {Attributes} */
    const style = standsOut
      ? { stroke: PALETTE[1], "stroke-width": 2.5 }
      : { stroke: SOFT_INK, "stroke-width": 1, "stroke-dasharray": "2 3" };
    explainOnHover(draw(svg, "path", { d: `M${spot(a, 115)}L${spot(b, 115)}`, ...style }), `${a} with ${b}`);
  }
  for (const type of types) {
    const [cx, cy] = spot(type, 115);
    const [x, y] = spot(type, 128);
    draw(svg, "circle", { cx, cy, r: 5, fill: PALETTE[0] });
    write(svg, shortened(type, 18), x, y + 4, {
      "text-anchor": Math.abs(x - 260) < 1 ? "middle" : x > 260 ? "start" : "end",
    });
  }
  return svg;
}

/** @type {(kcross: KcrossData, unit: string) => string} */
function kcrossVerdict({ pValue, distance, simulations, warnings }, unit) {
  const test = `(p = ${formatNumber(pValue, 2)}, from ${formatNumber(simulations)} simulations)`;
  const verdict =
    pValue <= 0.05
      ? `Points of different types lie closer together than chance explains ${test}. ` +
        `The excess is greatest at a distance of ${`${formatNumber(distance, 2)} ${unit}`.trim()}.`
      : `Points of different types lie no closer together than chance could explain ${test}.`;
  return [verdict, ...warnings].join(" ");
}
