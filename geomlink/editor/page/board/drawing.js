// The board: Python's picture over a grid, with what the hand can take hold of.
import { $, figures, fill, make, roundUp, set, shape } from "../dom.js";
import { change, on } from "../server.js";
import { onRedraw, view } from "../view.js";

const GRID_PIXELS = 22;
export const gridStep = () => roundUp(GRID_PIXELS * view.pixel);

/** The commands of an SVG path through some places. @param {Pair[]} places */
export const through = (places) =>
  places.map(([x, y], n) => `${n ? "L" : "M"}${x} ${-y}`).join("");

/** @type {(element: Element, at: Pair, pixels: number) => void} */
export function placeCircle(element, [x, y], pixels) {
  set(element, { cx: x, cy: -y, r: pixels * view.pixel });
}

/** What lies under the pointer, as text. */
let hovered = "";

/** @param {string} key */
export function hover(key) {
  if (key === hovered) return;
  hovered = key;
  drawTargets();
}

function drawGrid() {
  const step = gridStep();
  const [[left, bottom], [right, top]] = [view.low, view.high];
  /** @type {(x: number) => string} */
  const upright = (x) => `M${x} ${-top}V${-bottom}`;
  /** @type {(y: number) => string} */
  const level = (y) => `M${left} ${-y}H${right}`;
  let lines = "";
  for (let n = Math.ceil(left / step); n * step < right; n++) lines += upright(n * step);
  for (let n = Math.ceil(bottom / step); n * step < top; n++) lines += level(n * step);
  set($("grid"), { d: lines });
  $("grid-step").textContent = `Grid ${figures(step)} ${view.frame?.units ?? ""}`;
  set($("axes"), { d: upright(0) + level(0) });
}

/** @param {FilePlace} place */
function classOf(place) {
  if (`${place}` === `${view.selected}`) return "selected";
  return `${place}` === hovered ? "hovered" : "";
}

function drawTargets() {
  if (!view.frame) return;
  const { points, parts, handles = [] } = view.frame;
  // A point keeps its element through a drag, since a finger is bound to that.
  const names = points.map(({ name }) => name);
  fill($("points"), names, () => names.map((name) => shape("circle", { "data-point": name })));
  points.forEach(({ name, at }, n) => {
    const circle = $("points").children[n];
    placeCircle(circle, at, 10);
    set(circle, { class: classOf(["points", name]) });
  });

  const drivers = handles.map(({ driver }) => driver);
  const tip = () => shape("title", {}, "Drag this to move the linkage");
  fill($("handles"), drivers, () =>
    drivers.map((name) => shape("circle", { "data-driver": name }, tip())),
  );
  handles.forEach(({ driver, at }, n) => {
    const circle = $("handles").children[n];
    placeCircle(circle, at, 7.5);
    set(circle, { class: hovered === `handle,${driver}` ? "hovered" : "" });
  });

  set($("stems"), { d: handles.map(({ at, stem }) => through([stem, at])).join("") });

  const marked = parts.filter((part) => part.mark || classOf(part.place));
  $("parts").replaceChildren(
    ...marked.map(({ place, outline, mark }) =>
      shape("path", { d: through(outline), class: `${mark} ${classOf(place)}`, "data-part": place.join(".") }),
    ),
  );
}

/** @type {(text: string, isFault: boolean, cranks: string[]) => void} */
function sayWhatItLacks(text, isFault, cranks) {
  const lack = $("lack");
  lack.hidden = !text;
  lack.className = isFault ? "fault" : "";
  /** @param {string} link */
  const drive = (link) => () => change({ kind: "motor", spots: [{ link }] });
  fill(lack, [text, cranks], () => [
    make("span", {}, text),
    ...cranks.slice(0, 3).map((link) => make("button", { onclick: drive(link) }, `Drive ${link}`)),
  ]);
}

onRedraw(drawGrid);
onRedraw(drawTargets);

on("frame", ({ picture, lack, parts, cranks }) => {
  const [x, y] = picture.corner;
  set($("picture"), { transform: `translate(${x} ${-y}) scale(${picture.mm})` });
  $("picture").innerHTML = picture.markup;
  const isFault = parts.some(({ mark }) => mark === "locked" || mark === "open");
  const isOpen = parts.some(({ mark }) => mark === "open");
  sayWhatItLacks(isOpen ? `${lack} This is only its sketch.` : lack, isFault, cranks);
});

on("document", ({ fault }) => {
  $("board").classList.toggle("broken", Boolean(fault));
  if (fault) sayWhatItLacks(`The file cannot be read as it is now: ${fault}`, true, []);
});

let fading = 0;
// What was said is about the last thing done.
for (const type of ["pointerdown", "keydown"]) {
  document.addEventListener(type, () => ($("said").hidden = true), true);
}
on("said", ({ text, isRefusal }) => {
  const said = $("said");
  Object.assign(said, { hidden: !text, className: isRefusal ? "fault" : "", textContent: text });
  clearTimeout(fading);
  fading = setTimeout(() => (said.hidden = true), 3500 + 45 * text.length);
});
