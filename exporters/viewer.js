// The viewer swaps in markup that html.py prepared, and solves nothing.
import { clamp, Stage } from "./stage.js";

/**
 * @typedef {object} Data `still` and `keyframes` name their texts by place in `pool`.
 * @property {string[]} pool
 * @property {string[]} layers
 * @property {number[][]} still For each step, each layer's markup.
 * @property {[layers: number[], values: string[], notes: number[]][]} keyframes
 * @property {string[]} names Of the values.
 * @property {number} start
 * @property {boolean} loops
 * @property {number | null} interval
 * @property {string[]} captions
 * @property {string[]} notes
 * @property {[colour: string, dashed: boolean, text: string][]} legend
 */

/** @param {string} id */
const $ = (id) => /** @type {HTMLElement} */ (document.getElementById(id));
/** @type {Data} */
const data = JSON.parse($("data").textContent ?? "");
const svg = /** @type {SVGSVGElement} */ ($("view").querySelector("svg"));
const scrub = /** @type {HTMLInputElement} */ ($("scrub"));
const count = data.keyframes.length;
const lastStep = data.captions.length;

/** @type {(parent: Element, tag: string, text?: string) => HTMLElement} */
function add(parent, tag, text = "") {
  const element = parent.appendChild(document.createElement(tag));
  element.textContent = text;
  return element;
}

// The side panel

/** @type {(name: string, number: number) => {still: Element, moving: Element}} */
function addLayer(name, number) {
  const layer = $("layer" + number);
  const label = add($("layers"), "label");
  const check = Object.assign(add(label, "input"), { type: "checkbox", checked: true });
  check.onchange = () => (layer.style.display = check.checked ? "" : "none");
  label.append(" " + name);
  const group = () =>
    layer.appendChild(document.createElementNS(svg.namespaceURI, "g"));
  return { still: group(), moving: group() };
}

/** @param {string} name */
function addReading(name) {
  const row = add($("values"), "tr");
  add(row, "th", name);
  return add(row, "td");
}

const groups = data.layers.map(addLayer);
const cells = data.names.map(addReading);
for (const [colour, dashed, text] of data.legend) {
  const line = add($("legend"), "p");
  add(line, "i").style.borderTop = `3px ${dashed ? "dashed" : "solid"} ${colour}`;
  line.append(text);
}

// The motion, and the steps of a construction

// For one cycle. More than 120 keyframes are of several turns, which take longer.
const SECONDS = 5 * Math.max(1, count / 120);
let keyframe = data.start;
let step = lastStep;
let direction = 1;
let timer = 0;

/** @param {number} index */
function show(index) {
  keyframe = data.loops ? (index + count) % count : clamp(index, 0, count - 1);
  const [layers, values, notes] = data.keyframes[keyframe] ?? [[], [], []];
  layers.forEach((entry, n) => (groups[n].moving.innerHTML = data.pool[entry]));
  values.forEach((value, n) => (cells[n].textContent = value));
  const changing = notes.map((entry) => data.pool[entry]);
  $("notes").replaceChildren();
  for (const text of [...changing, ...data.notes]) add($("notes"), "p", text);
  scrub.value = String(keyframe);
  scrub.setAttribute("aria-valuetext", values[0] ?? "");
}

/** @param {number} number */
function showStep(number) {
  // Step 0 holds what is there from the start. It shows alone only if it is the last.
  step = clamp(number, Math.min(1, lastStep), lastStep);
  const drawn = data.still.slice(0, step + 1);
  groups.forEach(({ still }, n) => {
    still.innerHTML = drawn.map((layers) => data.pool[layers[n]]).join("");
  });
  const caption = data.captions[step - 1] ?? "";
  $("caption").textContent = `Step ${step} of ${lastStep}. ${caption}`;
}

/** @param {boolean} on */
function play(on) {
  clearInterval(timer);
  const perCycle = data.loops ? count : 2 * count;
  if (!on || !count) timer = 0;
  else if (data.interval) timer = setInterval(byTheClock(data.interval), 1000 / 60);
  else timer = setInterval(advance, (1000 * SECONDS) / perCycle);
  $("play").textContent = timer ? "Pause" : "Play";
}

/** A slow browser leaves out keyframes, to keep real time. @param {number} interval */
function byTheClock(interval) {
  const [first, since] = [keyframe, performance.now()];
  return () => {
    const passed = Math.floor((performance.now() - since) / (1000 * interval));
    if ((first + passed) % count !== keyframe) show(first + passed);
  };
}

function advance() {
  if (!data.loops && !data.keyframes[keyframe + direction]) direction = -direction;
  show(keyframe + direction);
}

/** @param {number} index */
function go(index) {
  play(false);
  show(index);
}

/** @param {number} number */
function stepTo(number) {
  // A construction holds only at the position for which it was drawn.
  go(data.start);
  showStep(number);
}

// Buttons and keys

const { x, y, width, height } = svg.viewBox.baseVal;
const stage = new Stage($("view"), svg, { x, y, width, height });

const buttons = {
  play: () => play(!timer),
  back: () => stepTo(step - 1),
  next: () => stepTo(step < lastStep ? step + 1 : 1),
  in: () => stage.zoom(0.8),
  out: () => stage.zoom(1.25),
  fit: () => stage.fit(),
};
for (const [id, action] of Object.entries(buttons)) $(id).onclick = action;
scrub.oninput = () => go(Number(scrub.value));

/** @type {Record<string, () => void>} */
const keys = {
  " ": buttons.play,
  "[": buttons.back,
  "]": buttons.next,
  Home: () => go(data.start),
  ArrowLeft: () => go(keyframe - 1),
  ArrowRight: () => go(keyframe + 1),
};
document.onkeydown = (event) => {
  // The browser keeps its shortcuts, and a focused control keeps the space bar.
  if (event.ctrlKey || event.metaKey) return;
  const target = /** @type {Element} */ (event.target);
  if (event.key === " " && target.matches("button, [type=checkbox]")) return;
  const action = stage.actionOf(event) ?? keys[event.key];
  if (!action) return;
  action();
  event.preventDefault();
};

$("stepper").hidden = !lastStep;
$("play").hidden = scrub.hidden = !count;
scrub.max = String(count - 1);
showStep(step);
show(keyframe);
