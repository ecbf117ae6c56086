// A construction at the present pose, whole or step by step.
import { $, fill, make, offer } from "../dom.js";
import { on } from "../server.js";
import { look, settings, stage, view } from "../view.js";

const method = $("method", HTMLSelectElement);
const countOf = () => view.frame?.construction?.count ?? 0;
const stepNow = () => Math.min(settings.step || countOf(), countOf());

/** @param {number} step */
function goTo(step) {
  settings.step = step;
  look();
}

export const back = () => goTo(Math.max(stepNow() - 1, 1));
export const next = () => goTo(stepNow() < countOf() ? stepNow() + 1 : 1);

/** @param {string[]} runs */
const lineOf = (runs) => make("p", {}, ...runs.map((run, n) => (n % 2 ? make("sub", {}, run) : run)));

/** @param {Frame} frame */
function verdictOn({ construction, lack }) {
  if (lack) return "A construction needs a linkage that moves.";
  if (!construction) return "It is made with straightedge and compass, and follows every drag.";
  const error = construction.error ? construction.error.toExponential(0) : "0";
  return construction.refusal ?? `Checked by calculation: the relative difference is ${error}.`;
}

on("hello", ({ methods }) => offer(method, [["", "Choose a construction…"], ...methods], settings.method));

on("frame", (frame) => {
  const steps = frame.construction?.steps ?? [];
  $("stepper").hidden = !countOf();
  $("step").textContent = `Step ${stepNow()} of ${countOf()}`;
  $("verdict").textContent = verdictOn(frame);
  const list = $("captions");
  const before = list.querySelector(".now");
  fill(list, steps, () =>
    steps.map((lines, n) => make("li", { onclick: () => goTo(n + 1) }, ...lines.map(lineOf))),
  );
  [...list.children].forEach((item, n) => {
    item.className = n + 1 === stepNow() && settings.step ? "now" : "";
  });
  const now = list.querySelector(".now");
  if (now && now.textContent !== before?.textContent) now.scrollIntoView({ block: "nearest" });
});

method.onchange = async () => {
  Object.assign(settings, { method: method.value, step: 0 });
  await look();
  stage.fit();
};
$("back").onclick = back;
$("next").onclick = next;
