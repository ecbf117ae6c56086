// Plots of any columns, with a cursor that is the pose: it follows, and it can be dragged.
import { $, figures, fill, make, set, shape } from "../dom.js";
import { on } from "../server.js";
import { look, plotted, settings, view } from "../view.js";
import { moveTo, pause } from "./transport.js";

const MOST = 5;
// The axes within a plot, in its own pixels.
const [WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [326, 150, 46, 314, 8, 118];

const choose = $("plot-choose", HTMLSelectElement);
const typed = $("plot-add", HTMLInputElement);
const across = $("plot-across", HTMLSelectElement);

/** @type {(column: Column, from: number, to: number) => (value: number) => number} */
function scaleOf({ ticks }, from, to) {
  const [low, high] = [ticks[0][0], ticks[ticks.length - 1][0]];
  return (value) => from + ((to - from) * (value - low)) / (high - low);
}

/** @param {Column} column */
const titleOf = ({ name, unit }) => (unit ? `${name}, ${unit}` : name);

/** @param {string[]} names */
function plot(names) {
  settings.plotted = [...new Set(names)].slice(-MOST);
  look();
}

/** @type {(x: Column, y: Column) => (Pair | null)[]} */
function placesOf(x, y) {
  const [right, down] = [scaleOf(x, LEFT, RIGHT), scaleOf(y, BOTTOM, TOP)];
  return y.values.map((value, n) => {
    const along = x.values[n];
    if (value === null || along === null) return null;
    // What runs off to infinity is left out, so no line joins its two sides.
    const at = /** @type {Pair} */ ([right(along), down(value)]);
    const isInside = at[1] > TOP - 1 && at[1] < BOTTOM + 1 && at[0] > LEFT - 1 && at[0] < RIGHT + 1;
    return isInside ? at : null;
  });
}

/** @type {(x: Column, y: Column, inputs: number[]) => SVGElement} */
function chart(x, y, inputs) {
  const [right, down] = [scaleOf(x, LEFT, RIGHT), scaleOf(y, BOTTOM, TOP)];
  const places = placesOf(x, y);
  const curve = places.map((at, n) => (at ? `${places[n - 1] ? "L" : "M"}${at}` : ""));
  const lines = [
    ...x.ticks.map(([value]) => `M${right(value)} ${TOP}V${BOTTOM}`),
    ...y.ticks.map(([value]) => `M${LEFT} ${down(value)}H${RIGHT}`),
  ];
  /** @type {(x: number, y: number, anchor: string, text: string) => SVGElement} */
  const label = (x, y, anchor, text) => shape("text", { x, y, "text-anchor": anchor }, text);
  const svg = shape(
    "svg",
    { viewBox: `0 0 ${WIDTH} ${HEIGHT}` },
    shape("path", { class: "ticks", d: lines.join("") }),
    ...x.ticks.map(([value, text]) => label(right(value), BOTTOM + 13, "middle", text)),
    ...y.ticks.map(([value, text]) => label(LEFT - 5, down(value) + 3, "end", text)),
    label((LEFT + RIGHT) / 2, HEIGHT - 4, "middle", titleOf(x)),
    shape("path", { class: "curve", d: curve.join("") }),
    shape("path", { class: "cursor" }),
  );

  /** @param {PointerEvent} event */
  function follow(event) {
    if (!svg.hasPointerCapture(event.pointerId)) return;
    const { left, top, width } = svg.getBoundingClientRect();
    const [handX, handY] = [event.clientX - left, event.clientY - top].map((each) => (each * WIDTH) / width);
    // Against the input, the height does not matter.
    const weight = x.name === "input" ? 0 : 1;
    const away = places.map((at) => (at ? Math.hypot(at[0] - handX, weight * (at[1] - handY)) : Infinity));
    moveTo(inputs[away.indexOf(Math.min(...away))], event.type !== "pointerup");
  }
  svg.onpointerdown = (event) => {
    pause();
    svg.setPointerCapture(event.pointerId);
    follow(event);
  };
  svg.onpointermove = svg.onpointerup = follow;
  return svg;
}

/** @type {(x: Column, y: Column, inputs: number[]) => HTMLElement} */
function panel(x, y, inputs) {
  const onclick = () => plot(plotted().filter((name) => name !== y.name));
  const close = make("button", { className: "quiet", ariaLabel: `Remove ${y.name}`, onclick }, "×");
  const refusal = y.refusal ?? x.refusal;
  const body = refusal ? make("p", { className: "fault" }, refusal) : chart(x, y, inputs);
  return make("div", { className: "plot" }, make("h2", {}, y.name, make("output"), close), body);
}

/** @type {(element: Element, x: Column, y: Column) => void} */
function drawCursor(element, x, y) {
  const cursor = element.querySelector(".cursor");
  const [along, value] = [x.name, y.name].map((name) => view.frame?.now?.[name] ?? null);
  if (!cursor) return;
  const output = /** @type {HTMLElement} */ (element.querySelector("output"));
  output.textContent = value === null ? "" : `${figures(value)} ${y.unit}`;
  if (along === null) return set(cursor, { d: "" });
  const right = scaleOf(x, LEFT, RIGHT)(along);
  const dot = value === null ? "" : `M${right - 3} ${scaleOf(y, BOTTOM, TOP)(value)}a3 3 0 1 0 6 0a3 3 0 1 0-6 0`;
  set(cursor, { d: `M${right} ${TOP}V${BOTTOM}${dot}` });
}

on("frame", ({ plot: data, columns, usual }) => {
  if (settings.tab !== "plot") return;
  if (columns) {
    const groups = () =>
      columns.map(({ title, options }) =>
        make("optgroup", { label: title }, ...options.map(([name, text]) => new Option(text, name))),
      );
    fill(choose, columns, () => [new Option("Choose a column…", ""), ...groups()]);
    fill(across, columns, groups);
    choose.value = "";
    across.value = settings.across || "input";
  }
  if (!data) return fill($("plots"), null, () => [make("p", { className: "small" }, "Plots come once the linkage moves.")]);
  fill($("plots"), data, () => data.columns.map((y) => panel(data.across, y, data.inputs)));
  data.columns.forEach((y, n) => drawCursor($("plots").children[n], data.across, y));
  if (usual && !settings.plotted) plot(usual);
});

choose.onchange = () => plot([...plotted(), choose.value]);
typed.onchange = () => {
  if (typed.value.trim()) plot([...plotted(), typed.value.trim()]);
  typed.value = "";
};
across.onchange = () => {
  settings.across = across.value;
  look();
};
