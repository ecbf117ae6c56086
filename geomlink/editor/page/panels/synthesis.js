// A curve or some poses on the board, and the search for a linkage that meets them.
import { through } from "../board/drawing.js";
import { distance } from "../board/picking.js";
import { take, tools } from "../board/tools.js";
import { $, figure, fill, make, offer, paragraphs, set, shape } from "../dom.js";
import { keep, on, send } from "../server.js";
import { onRedraw, view } from "../view.js";

/** So many evenly spaced points stand for a stroke of the hand. */
const POINTS = 48;
const ARROW_PIXELS = 40;
const STRUCTURES = [
  ["four-bar", "A four-bar"],
  ...[8, 11, 14, 20].map((joints) => [`${joints}`, `Any, with up to ${joints} joints`]),
  ["like", "This one, with other lengths"],
];

const closed = $("closed", HTMLInputElement);
const structure = $("structure", HTMLSelectElement);

/** @type {Targets} */
let targets = { curve: [], closed: true, poses: [] };
let isRunning = false;

/** @param {Partial<Targets>} changed */
function put(changed) {
  targets = { ...targets, ...changed };
  keep("targets", targets);
  draw();
}

/** @param {Targets["poses"][number]} pose */
function arrowOf([x, y, degrees]) {
  /** @type {(pixels: number, turn?: number) => Pair} */
  function at(pixels, turn = 0) {
    const angle = (degrees * Math.PI) / 180 + turn;
    return [x + pixels * view.pixel * Math.cos(angle), y + pixels * view.pixel * Math.sin(angle)];
  }
  const [tip, barb] = [at(ARROW_PIXELS), ARROW_PIXELS - 8];
  return through([[x, y], tip]) + through([at(barb, 0.13), tip, at(barb, -0.13)]);
}

function draw() {
  const { curve, poses } = targets;
  const line = through(curve) + (curve.length > 2 && targets.closed ? "Z" : "");
  const dots = [...curve, ...poses].map(([x, y]) => `M${x} ${-y}h0`);
  const numbers = poses.map(([x, y], n) => {
    const place = `translate(${x} ${-y}) scale(${view.pixel})`;
    return shape("text", { transform: place, x: -14, y: -6, fill: "#c04000" }, `${n + 1}`);
  });
  $("targets").replaceChildren(
    shape("path", { d: line, opacity: 0.4 }),
    shape("path", { d: poses.map(arrowOf).join("") }),
    shape("path", { d: dots.join(""), class: "dots" }),
    ...numbers,
  );
  closed.checked = targets.closed;
  $("curve-options").hidden = !curve.length;
  const isEnough = curve.length > 2 || poses.length > 1;
  $("search", HTMLButtonElement).disabled = isRunning || !isEnough;
  $("wanting").textContent = isEnough ? "" : "It needs a curve, or two poses or more.";
}

/** Points at even distances along a stroke. @param {Pair[]} stroke */
function evened(stroke) {
  const ways = [0];
  for (const [n, at] of stroke.slice(1).entries()) ways.push(ways[n] + distance(stroke[n], at));
  return Array.from({ length: POINTS }, (_, k) => {
    const way = (ways[ways.length - 1] * k) / (POINTS - 1);
    const after = ways.findIndex((each) => each > way);
    if (after < 0) return stroke[stroke.length - 1];
    const share = (way - ways[after - 1]) / (ways[after] - ways[after - 1]);
    const [[x, y], [endX, endY]] = [stroke[after - 1], stroke[after]];
    return /** @type {Pair} */ ([x + share * (endX - x), y + share * (endY - y)]);
  });
}

tools.curve = {
  hints: ["Draw the path in one stroke, or click its points in their order."],
  stroke(stroke, isDone) {
    set($("band"), { d: isDone ? "" : through(stroke) });
    if (!isDone) return;
    if (stroke.length === 1) return put({ curve: [...targets.curve, stroke[0]], poses: [] });
    const curve = evened(stroke);
    const gap = distance(curve[0], curve[POINTS - 1]) / distance(curve[0], curve[1]);
    // A stroke that ends about where it began is meant to be closed, and may overshoot.
    put({ curve: gap < 1 ? curve.slice(0, -1) : curve, closed: gap < 5, poses: [] });
  },
};

tools.pose = {
  hints: ["For each pose, drag from where the body is to be, in the direction that it is to point.", "Now its direction."],
  needs: 2,
  use([{ at: [x, y] }, { at: [towardX, towardY] }]) {
    const degrees = (Math.atan2(towardY - y, towardX - x) * 180) / Math.PI;
    put({ poses: [...targets.poses, [x, y, degrees]], curve: [] });
  },
};

/** @type {(card: Replies["search"]["cards"][number], index: number) => HTMLElement} */
function cardOf({ picture, facts, faults }, index) {
  const lines = [
    ...facts.map((text) => make("p", {}, text)),
    ...faults.map((text) => make("p", { className: "fault" }, text)),
  ];
  const button = make("button", { onclick: () => send("take", { index }) }, "Take this one");
  return make("div", { className: "card" }, figure(picture), make("div", {}, ...lines, button));
}

on("search", (search) => {
  isRunning = search.isRunning;
  $("stop").hidden = $("progress").hidden = !isRunning;
  // Without a value it shows that something is going on.
  if (search.share) $("progress", HTMLProgressElement).value = search.share;
  else $("progress").removeAttribute("value");
  paragraphs($("search-notes"), search.notes);
  fill($("cards"), search.cards, () => search.cards.map(cardOf));
  draw();
});

function clear() {
  put({ curve: [], poses: [] });
  send("forget");
}

on("hello", ({ kept }) => (targets = kept.targets ?? targets));
onRedraw(draw);
offer(structure, STRUCTURES, "four-bar");
closed.onchange = () => put({ closed: closed.checked });
$("targets-clear").onclick = clear;
on("anew", clear);
$("stop").onclick = () => send("stop");
$("search").onclick = () => {
  take("select");
  const { curve, poses } = targets;
  const like = structure.value === "like";
  const joints = Number(structure.value) || null;
  send("search", curve.length ? { curve, closed: targets.closed, like, joints } : { poses });
};
