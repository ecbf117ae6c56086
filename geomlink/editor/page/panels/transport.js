// Playing the motion, and a slider for the input and for each driver.
import { $, figures, fill, make } from "../dom.js";
import { on, send } from "../server.js";
import { look, view } from "../view.js";

let isPlaying = false;

/** @type {(value: number, passing: boolean, driver?: string) => Promise<void>} */
export const moveTo = (value, passing, driver) => send("pose", { value, passing, driver });

/** It asks for a pose only when the last has come, and keeps time by the clock. */
async function play() {
  let value = view.frame?.transport?.value ?? 0;
  let direction = 1;
  let before = performance.now();
  while (isPlaying && view.frame?.transport) {
    const { low, high, pace, loops } = view.frame.transport;
    const now = performance.now();
    value += (direction * pace * Math.min(now - before, 250)) / 1000;
    before = now;
    if (loops) value -= (high - low) * Math.floor((value - low) / (high - low));
    else if (value < low || value > high) {
      value = 2 * (value < low ? low : high) - value;
      direction = -direction;
    }
    await Promise.all([moveTo(value, true), new Promise(requestAnimationFrame)]);
  }
  pause();
}

export function pause() {
  if (isPlaying) toggle();
}

export function toggle() {
  isPlaying = !isPlaying && Boolean(view.frame?.transport);
  $("play").textContent = isPlaying ? "Pause" : "Play";
  if (isPlaying) play();
  else look();
}

export function home() {
  pause();
  send("pose");
}

/** @type {(input: Input, driver?: string) => HTMLElement} */
function row({ name, unit }, driver) {
  const slider = make("input", { type: "range", ariaLabel: name });
  const typed = make("input", { type: "text", inputMode: "decimal", ariaLabel: `${name}, in ${unit}` });
  slider.oninput = () => {
    pause();
    moveTo(slider.valueAsNumber, true, driver);
  };
  slider.onchange = () => moveTo(slider.valueAsNumber, false, driver);
  typed.onfocus = pause;
  typed.onchange = () => {
    const value = Number(typed.value.replace(",", "."));
    typed.blur();
    if (Number.isFinite(value)) moveTo(value, false, driver);
    else look();
  };
  return make("div", { className: "field" }, make("span", {}, name), slider, typed, make("span", {}, unit));
}

on("frame", ({ transport }) => {
  $("play", HTMLButtonElement).disabled = !transport;
  $("home", HTMLButtonElement).disabled = !transport || transport.isSketch;
  const inputs = transport ? [transport, ...transport.drivers] : [];
  const names = inputs.map(({ name, unit }) => [name, unit]);
  fill($("inputs"), names, () => inputs.map((each, n) => row(each, n ? each.name : undefined)));
  inputs.forEach(({ low, high, value }, n) => {
    const [slider, typed] = $("inputs").children[n].querySelectorAll("input");
    Object.assign(slider, { min: low, max: high, step: (high - low) / 360 });
    if (!slider.matches(":active")) slider.value = `${value}`;
    if (typed !== document.activeElement) typed.value = figures(Math.abs(value) < 1e-9 ? 0 : value, 4);
  });
});

$("play").onclick = toggle;
$("home").onclick = home;
on("fit", pause);
on("closed", pause);
