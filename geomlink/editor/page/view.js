// What this window looks at. Python draws for exactly that.
import { $ } from "./dom.js";
import { keep, on, send } from "./server.js";
import { Stage } from "./stage.js";

const svg = $("stage", SVGSVGElement);
/** In the stage, y runs down. Everywhere else it runs up, as in the file. */
export const stage = new Stage($("board"), svg, { x: 0, y: 0, width: 1, height: 1 });

/** @type {Settings} */
export const settings = {
  tab: "design",
  show: ["paths"],
  link: "",
  error: 0,
  method: "",
  step: 0,
  across: "",
  plotted: null,
  snaps: true,
  box: null,
};

export const view = {
  /** The latest. @type {Frame | null} */
  frame: null,
  /** @type {FilePlace} */
  selected: [],
  /** The length of a pixel, and the corners of the window. */
  pixel: 1,
  /** @type {Pair} */
  low: [0, 0],
  /** @type {Pair} */
  high: [1, 1],
};

/** @type {(() => void)[]} */
const redrawers = [];
/** For what the page draws itself, whenever the zoom or the drawing changes. @param {() => void} redraw */
export const onRedraw = (redraw) => void redrawers.push(redraw);
export const redraw = () => redrawers.forEach((each) => each());

/** @type {(event: MouseEvent) => Pair} */
export function under(event) {
  const { x, y } = stage.under(event);
  return [x, -y];
}

export const plotted = () => settings.plotted ?? [];

/** Ask for the drawing anew. */
export function look(passing = false) {
  const { low, high, pixel, selected } = view;
  const { tab, link, step, across, error } = settings;
  const method = tab === "construct" ? settings.method : "";
  if (!passing) keep("settings", { ...settings, box: stage.box });
  return send("look", {
    low, high, pixel, selected, link, method, step, across, error, passing,
    // A construction needs the paper to itself.
    show: settings.show.filter((name) => !method || name === "paths"),
    // The empty name asks for the list of columns.
    plotted: tab === "plot" ? ["", ...plotted()] : [],
  });
}

/** @param {FilePlace} place */
export function select(place) {
  if (`${place}` === `${view.selected}`) return;
  view.selected = place;
  redraw();
  look();
}

/** @param {Frame["extent"]} extent */
function boxOf([[left, bottom], [right, top]]) {
  const margin = 0.13 * Math.max(right - left, top - bottom);
  const [width, height] = [right - left + 2 * margin, top - bottom + 2 * margin];
  return { x: left - margin, y: -top - margin, width, height };
}

/** What is far out is known only once the drawing is there. @param {Frame["extent"]} extent */
async function startAt(extent) {
  stage.home = boxOf(extent);
  stage.fit();
  await look(true);
  stage.fit();
}

let resting = 0;
stage.onLook = () => {
  const { left, right, top, bottom, width, height } = svg.getBoundingClientRect();
  if (!width || !height) return;
  view.low = under(new MouseEvent("", { clientX: left, clientY: bottom }));
  view.high = under(new MouseEvent("", { clientX: right, clientY: top }));
  view.pixel = 1 / (svg.getScreenCTM()?.a ?? 1);
  redraw();
  look(true);
  clearTimeout(resting);
  resting = setTimeout(look, 120);
};

on("hello", ({ kept, extent, isEmpty }) => {
  Object.assign(settings, kept.settings);
  stage.home = boxOf(extent);
  // While a first linkage is being drawn, a pole's arrows would only puzzle.
  if (!kept.settings && !isEmpty) settings.show.push("inflection");
  if (settings.box) stage.look(settings.box);
  else startAt(extent);
  new ResizeObserver(stage.onLook).observe(svg);
});

on("fit", ({ extent }) => {
  Object.assign(settings, { plotted: null, across: "", link: "", error: 0 });
  view.selected = [];
  startAt(extent);
});

on("frame", (frame) => {
  view.frame = frame;
  stage.home = boxOf(frame.extent);
  redraw();
});
