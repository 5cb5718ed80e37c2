// What the program puts in the page. The scripts share one scope, in the order that assets.cmake gives.

/**
 * @typedef {object} PageData
 * @property {string} unit Empty when unknown.
 * @property {string} pDenominator What p[s] is a share of.
 * @property {string[]} types
 * @property {number[]} typeCounts
 * @property {MapData} map
 * @property {ChartData | null} charts None before the first draw.
 * @property {SetsData | null} sets
 * @property {ScatterData | null} scatter
 * @property {CheckData | null} checks None before the first draw.
 * @property {KcrossData | null} kcross
 */

/**
 * Positions are in steps east and north of the window's south-west corner. Packed records are base64.
 * @typedef {object} MapData
 * @property {number} step In the data's unit.
 * @property {number} width
 * @property {number} height
 * @property {number[][]} window Rings of east, north, east, north, ...
 * @property {DensityData | null} density
 * @property {GroupsData | null} groups
 * @property {string} points Packed: east (3 bytes), north (3), type (2).
 * @property {string} numbers Packed (4), where some points are left out; else empty.
 * @property {boolean} isSample Whether they are left out here and there, rather than by whole groups.
 * @property {string[]} names One for each point, or none.
 * @property {boolean} namesLeftOut
 * @property {string} links Three varints each: the step in `points` from the last link's first end to this one's, the
 *   step on to its other end, and the probability in per cent.
 * @property {number} linkCount
 * @property {number} linkFloor Every likelier link is included.
 * @property {{group: number, members: number[][]}[]} clusters For each row of the table of clusters.
 */

/** @typedef {{columns: number, rows: number, highest: number, shades: string}} DensityData A byte a pixel. */

/**
 * The first groups: all, if there is room.
 * @typedef {object} GroupsData
 * @property {number} total
 * @property {string[]} names
 * @property {string} boxes Packed: each window's west, south, east and north (3 bytes each).
 * @property {{group: number, window: number[][] | null, density: DensityData | null}[]} details Unless plain boxes.
 * @property {string} runs Packed: a group (3), and how many of the next points are in it (1).
 */

/**
 * @typedef {object} SetsData
 * @property {{types: number[], clusters: number, low: number | null, high: number | null}[]} sets The commonest first.
 * @property {{type: number, lone: number}[]} types Those in these sets, each with its mean number of lone points.
 * @property {number} pointsLeftOut In other sets.
 * @property {string[]} warnings
 */

/** @typedef {{mean: number, low: number, high: number}} Estimate */
/** @typedef {{type: number, sigma: Estimate | null, sigmaZ: Estimate | null, offsets: Estimate[]}} TypeScatter */
/** @typedef {{zUnit: string, types: TypeScatter[]}} ScatterData Of the types that have partners. */

/**
 * @typedef {object} ChartData
 * @property {Posterior | null} sigma None when it is fixed; likewise p1.
 * @property {Posterior | null} p1
 * @property {SizeBox[]} sizes
 * @property {AssociationData | null} association
 * @property {Watched[]} chains
 * @property {Course | null} disagreement
 * @property {Course | null} gelmanRubin
 */

/**
 * @typedef {object} Posterior
 * @property {number[]} axis
 * @property {number[]} range Of the histogram's equal bins.
 * @property {number[]} densities
 * @property {number[]} interval
 * @property {{x: number[], y: number[]}} prior
 */

/** @typedef {{size: number, quantiles: number[]}} SizeBox At 2.5, 25, 50, 75 and 97.5 %. */
/** @typedef {{a: number, b: number, ratio: number, low: number, high: number, standsOut: boolean}} AssociationCell */
/** @typedef {{types: number[], cells: AssociationCell[]}} AssociationData */
/** @typedef {{name: string, stride: number, traces: number[][], time: number | null, autocorrelation: number[]}} Watched */
/** @typedef {{x: number[], y: number[], threshold: number | null}} Course */

/**
 * @typedef {object} KcrossData
 * @property {number[]} r
 * @property {number[]} observed
 * @property {number[]} lower
 * @property {number[]} upper
 * @property {number} pValue
 * @property {number | null} critical
 * @property {number} distance
 * @property {number} simulations
 * @property {string[]} warnings
 * @property {{a: string, b: string, standsOut: boolean}[]} pairs Those that pass when tested alone.
 */
