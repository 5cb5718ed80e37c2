/** @type {(base64: string) => Uint8Array} */
function decodeBytes(base64) {
  const letters = atob(base64);
  const bytes = new Uint8Array(letters.length);
  for (let at = 0; at < bytes.length; ++at) bytes[at] = letters.charCodeAt(at);
  return bytes;
}

/** @type {(base64: string, widths: number[]) => Uint32Array[]} The columns of records of integers, lowest byte first. */
function unpack(base64, widths) {
  const bytes = decodeBytes(base64);
  const records = bytes.length / widths.reduce((sum, width) => sum + width);
  const columns = widths.map(() => new Uint32Array(records));
  for (let record = 0, at = 0; record < records; ++record) {
    for (let column = 0; column < widths.length; ++column) {
      for (let byte = 0; byte < widths[column]; ++byte) columns[column][record] |= bytes[at++] << (8 * byte);
    }
  }
  return columns;
}

/** @type {(map: MapData) => Uint32Array[]} Their first ends, second ends and probabilities. */
function unpackLinks({ links, linkCount }) {
  const bytes = decodeBytes(links);
  let at = 0;
  const next = () => {
    for (let value = 0, shift = 0; ; shift += 7) {
      value |= (bytes[at] & 127) << shift;
      if (!(bytes[at++] & 128)) return value;
    }
  };
  const [a, b, percent] = [0, 1, 2].map(() => new Uint32Array(linkCount));
  for (let link = 0, first = 0; link < linkCount; ++link) {
    a[link] = first += next();
    b[link] = first + next();
    percent[link] = next();
  }
  return [a, b, percent];
}

const SPARSE_GROUND = [252, 251, 247];
const DENSE_GROUND = [214, 201, 168];
/** Each type in the legend has its own pair of colour and shape; rarer ones are grey. */
const STYLED_TYPES = 24;
/** @type {((r: number) => string)[]} A circle, triangle, square and diamond of equal area, from their centre. */
const SHAPES = [
  (r) => `m${-r} 0a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0z`,
  (r) => `m0 ${-1.5 * r}l${1.3 * r} ${2.3 * r}h${-2.6 * r}z`,
  (r) => `m${-0.9 * r} ${-0.9 * r}h${1.8 * r}v${1.8 * r}h${-1.8 * r}z`,
  (r) => `m0 ${-1.3 * r}l${1.3 * r} ${1.3 * r}l${-1.3 * r} ${1.3 * r}l${-1.3 * r} ${-1.3 * r}z`,
];

/** @type {(width: number, height: number, paint: (pixels: Uint8ClampedArray) => void) => string} A PNG's address. */
function paintedImage(width, height, paint) {
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  const image = new ImageData(width, height);
  paint(image.data);
  canvas.getContext("2d")?.putImageData(image, 0, 0);
  return canvas.toDataURL();
}

/** The window and the density of the whole pattern, or of one group. */
class Ground {
  /** @param {number[]} box West, south, east and north. @param {number[][] | null} rings @param {DensityData | null} density */
  constructor([west, south, east, north], rings, density) {
    this.west = west;
    this.south = south;
    this.width = Math.max(1, east - west);
    this.height = Math.max(1, north - south);
    this.rings = rings ?? [[west, south, east, south, east, north, west, north]];
    this.density = density;
    this.image =
      density &&
      paintedImage(density.columns, density.rows, (pixels) => {
        decodeBytes(density.shades).forEach((shade, at) =>
          pixels.set([...blend(SPARSE_GROUND, DENSE_GROUND, shade / 255), 255], 4 * at),
        );
      });
  }

  /** @returns {View} */
  wholeView() {
    const scale = Math.min((MAP_WIDTH - 40) / this.width, (MAP_HEIGHT - 70) / this.height);
    return new View(this.west + this.width / 2, this.south + this.height / 2, scale);
  }
}

/** What there is to draw. Positions are in steps east and north of the window's corner. */
class Scene {
  /** @param {PageData} page */
  constructor({ map, types, typeCounts, unit }) {
    this.map = map;
    this.types = types;
    this.typeCounts = typeCounts;
    this.unit = unit;
    const [x, y, pointTypes] = unpack(map.points, [3, 3, 2]);
    this.x = x;
    this.y = y;
    this.type = pointTypes;
    this.numbers = unpack(map.numbers, [4])[0];
    const [linkA, linkB, linkPercent] = unpackLinks(map);
    this.linkA = linkA;
    this.linkB = linkB;
    this.linkPercent = linkPercent;

    const commonest = [...types.keys()].sort((a, b) => typeCounts[b] - typeCounts[a]);
    this.styledTypes = commonest.slice(0, STYLED_TYPES);
    this.styles = types.map(() => ({ colour: "#8c959e", shape: SHAPES[0] }));
    this.styledTypes.forEach((type, rank) => {
      const colour = rank % PALETTE.length;
      this.styles[type] = {
        colour: PALETTE[colour],
        shape: SHAPES[(colour + Math.floor(rank / PALETTE.length)) % SHAPES.length],
      };
    });

    this.groupOf = new Uint32Array(x.length);
    const [runGroups, runLengths] = unpack(map.groups?.runs ?? "", [3, 1]);
    for (let run = 0, first = 0; run < runGroups.length; first += runLengths[run++]) {
      this.groupOf.fill(runGroups[run], first, first + runLengths[run]);
    }
    this.groupBoxes = unpack(map.groups?.boxes ?? "", [3, 3, 3, 3]);
    /** The one on show. */
    this.group = 0;
    this.ground = new Ground([0, 0, map.width, map.height], map.window, map.density);
    /** Of the group on show, unless only a sample of its points is known. */
    this.shownCounts = typeCounts;
    if (map.groups) this.chooseGroup(0);
  }

  /** @param {number} group */
  chooseGroup(group) {
    const details = this.map.groups?.details.find((each) => each.group === group);
    const box = this.groupBoxes.map((edges) => edges[group]);
    this.group = group;
    this.ground = new Ground(box, details?.window ?? null, details?.density ?? null);
    if (this.map.isSample) return;
    this.shownCounts = this.types.map(() => 0);
    this.groupOf.forEach((own, point) => own === group && ++this.shownCounts[this.type[point]]);
  }

  /**
   * Its row in `export points`.
   * @param {number} point @returns {number}
   */
  number(point) {
    return 1 + (this.numbers.length > 0 ? this.numbers[point] : point);
  }

  /** @param {number} point @returns {string} */
  name(point) {
    return this.map.names[point] || `${this.types[this.type[point]]} #${this.number(point)}`;
  }

  /**
   * The likeliest first.
   * @param {number} point @returns {{other: number, percent: number}[]}
   */
  partners(point) {
    const found = [];
    for (let link = 0; link < this.linkA.length; ++link) {
      const a = this.linkA[link];
      const b = this.linkB[link];
      if (a === point || b === point) found.push({ other: a + b - point, percent: this.linkPercent[link] });
    }
    return found.sort((first, second) => second.percent - first.percent);
  }

  /**
   * In the data's unit.
   * @param {number} a @param {number} b @returns {number}
   */
  distance(a, b) {
    return this.map.step * Math.hypot(this.x[a] - this.x[b], this.y[a] - this.y[b]);
  }
}

const MAP_WIDTH = 830;
const MAP_HEIGHT = 740;

/** The part of a scene that is on show: its centre, and the pixels to a step. */
class View {
  /** @param {number} east @param {number} north @param {number} scale */
  constructor(east, north, scale) {
    this.east = east;
    this.north = north;
    this.scale = scale;
  }

  /** @param {number} east @returns {number} */
  x(east) {
    return MAP_WIDTH / 2 + (east - this.east) * this.scale;
  }

  /** @param {number} north @returns {number} */
  y(north) {
    return MAP_HEIGHT / 2 - (north - this.north) * this.scale;
  }

  /**
   * As a path writes it.
   * @param {number} east @param {number} north @returns {string}
   */
  at(east, north) {
    return `${this.x(east).toFixed(1)} ${this.y(north).toFixed(1)}`;
  }

  /** @param {number} dx @param {number} dy @returns {View} */
  dragged(dx, dy) {
    return new View(this.east - dx / this.scale, this.north + dy / this.scale, this.scale);
  }

  /**
   * Keeps what is at this pixel in place.
   * @param {number} scale @param {number} x @param {number} y @returns {View}
   */
  zoomed(scale, x, y) {
    const centred = this.dragged(MAP_WIDTH / 2 - x, MAP_HEIGHT / 2 - y);
    return new View(centred.east, centred.north, scale).dragged(x - MAP_WIDTH / 2, y - MAP_HEIGHT / 2);
  }
}
