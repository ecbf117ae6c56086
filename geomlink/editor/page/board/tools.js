// The tools, and which one is in the hand.
import { $, all, make, set, shape } from "../dom.js";
import { change, on, send } from "../server.js";
import { select, view } from "../view.js";

/**
 * @typedef {object} Tool
 * @property {string[]} hints What to do next, by the number of spots that it has.
 * @property {number} [needs] So many spots. Without this, it takes them until it is finished.
 * @property {(spots: Spot[]) => void} [use]
 * @property {(stroke: Pair[], isDone: boolean) => void} [stroke] It follows the hand instead.
 * @property {boolean} [isFree] Its spots do not snap.
 */

/** @type {Record<string, Tool>} */
export const tools = {};
export const hand = {
  name: "select",
  /** Those that the tool has been given so far. @type {Spot[]} */
  spots: [],
};

/** @param {string} name */
export function take(name) {
  hand.name = name;
  $("hint").hidden = false;
  for (const button of all("[data-tool]")) {
    set(button, { "aria-pressed": button.dataset.tool === name });
  }
  if (name !== "select") select([]);
  // New parts are drawn on the sketch, so that must be what shows.
  if (name in palette && name !== "select" && !view.frame?.transport?.isSketch) send("pose");
  giveSpots([]);
}

/** @param {Spot[]} spots */
export function giveSpots(spots) {
  hand.spots = spots;
  const { hints, needs, stroke } = tools[hand.name];
  $("hint").textContent = hints[Math.min(spots.length, hints.length - 1)];
  $("finish").hidden = Boolean(needs || stroke) || spots.length < 3;
  set($("band"), { d: "" });
  set($("aim"), { r: 0 });
}

export function finish() {
  const { spots } = hand;
  const { use, needs = 2 } = tools[hand.name];
  giveSpots([]);
  if (spots.length >= needs) use?.(spots);
}

/** @type {(x: number, y: number, r?: number) => string} */
const ring = (x, y, r = 2) => `M${x - r} ${y}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`;
/** @type {(kind: string, needs: number | undefined, ...hints: string[]) => Tool} */
const adding = (kind, needs, ...hints) => ({ needs, hints, use: (spots) => change({ kind, spots }) });

/** @type {Record<string, [key: string, icon: string, tool: Tool]>} */
const palette = {
  select: ["v", "M7 4v16l4.5-4 3 6.5 2.5-1.2-3-6.3h6z", {
    hints: ["Drag a point to change the design, or the blue handle to move it. Click a part to type its values."],
  }],
  pivot: ["f", `${ring(13, 7)}M12 9l-5 9h12l-5-9M4 18h18M8 18l-2 3M12 18l-2 3M16 18l-2 3M20 18l-2 3`,
    adding("pivot", 1, "Click to place a fixed pivot, or click a point to fix or free it.")],
  bar: ["b", `${ring(5, 20)}${ring(21, 6)}M6.5 18.7l13-11.4`,
    adding("link", 2, "Click where the bar begins: on a point, on a link, or anywhere.", "Click where it ends.")],
  plate: ["p", `${ring(4, 20)}${ring(22, 18)}${ring(12, 5)}M6 19.8l14-1.6M5 18l6-11M13.2 6.6l7.6 9.8`,
    adding("link", undefined, "Click the corners of a rigid plate.", "Click the next corner.", "Click the next corner.",
      "Click more corners, or the first again to finish.")],
  joint: ["j", `${ring(13, 13, 3)}M2 18l8.3-3.7M15.7 11.7L24 8`,
    adding("joint", 1, "Click on a link to give it another joint, or anywhere for a loose one.")],
  slider: ["s", `M7 8h12v8H7z${ring(13, 12, 1.5)}M2 18h22M7 18l-2 3M12 18l-2 3M17 18l-2 3M22 18l-2 3`,
    adding("slider", 2, "Click the point that is to slide.", "Click the link that it slides on, or a place that a fixed rail leads to.")],
  trace: ["t", `M6 17C0 6 24 1 23 11S12 23 8.5 19.5${ring(7, 18.5, 1.3)}`,
    adding("trace", 1, "Click a point to trace its path, or click beside a link to give it such a point.")],
  motor: ["m", `${ring(9, 17)}M10.5 15.5L21 5M21.5 16A12.5 12.5 0 0 0 10 4.5M13 2.5L10 4.5l2.5 2.7`,
    adding("motor", 1, "Click the link that a motor is to turn.")],
  cylinder: ["c", `M5 10h10v6H5zM15 13h6${ring(23, 13)}M1 13h4`,
    adding("cylinder", 2, "Click the cylinder's foot. On empty paper it is fixed.", "Click the point or the link that it pushes.")],
  gears: ["g", `${ring(6, 13, 4.5)}${ring(17.5, 13, 7)}${ring(6, 13, 0.6)}${ring(17.5, 13, 0.6)}`,
    adding("gears", 2, "Click the first wheel's centre. On empty paper it is fixed.", "Click the second wheel's centre.")],
  spring: ["r", "M1 13h4l2-5 3 10 3-10 3 10 3-10 2 5h4",
    adding("spring", 2, "Click one end of the spring. On empty paper it is fixed.", "Click its other end.")],
  load: ["l", `${ring(13, 4)}M13 6v17M9 17l4 6 4-6`,
    adding("load", 2, "Click the point that a force acts on.", "Click where the force points to.")],
};

/** The tool that a key takes. @param {string} key */
export const toolOf = (key) => Object.keys(palette).find((name) => palette[name][0] === key);

for (const [name, [key, icon, tool]] of Object.entries(palette)) {
  tools[name] = tool;
  const picture = shape("svg", { viewBox: "0 0 26 26" }, shape("path", { d: icon }));
  const title = `${tool.hints[0]} (${key.toUpperCase()})`;
  const button = make("button", { title }, picture, name[0].toUpperCase() + name.slice(1));
  button.dataset.tool = name;
  $("tools").append(button);
}
for (const button of all("[data-tool]")) {
  const name = button.dataset.tool ?? "";
  button.onclick = () => take(hand.name === name ? "select" : name);
}
// There is nothing to drag on empty paper.
on("frame", ({ points }) => ($("hint").hidden = hand.name === "select" && !points.length));
$("finish").onclick = finish;
take("select");
