// The page begins here: it loads each part, and gives the keys their meanings.
import "./board/backdrop.js";
import { cancel } from "./board/gestures.js";
import { finish, giveSpots, hand, take, toolOf } from "./board/tools.js";
import { $ } from "./dom.js";
import { request } from "./files.js";
import { back, next } from "./panels/construction.js";
import "./panels/design.js";
import "./panels/overlays.js";
import "./panels/plots.js";
import "./panels/synthesis.js";
import { home, toggle } from "./panels/transport.js";
import { change, connect, on } from "./server.js";
import { look, select, settings, stage, view } from "./view.js";

/** One thing at a time is given up: the drag, the spots, the tool, the selection. */
function escape() {
  if (cancel()) return;
  if (hand.spots.length) giveSpots([]);
  else if (hand.name !== "select") take("select");
  else select([]);
}

function remove() {
  if (!view.frame?.form.place.length) return;
  change({ kind: "remove", place: view.selected });
  select([]);
}

/** @type {Record<string, () => void>} */
const keys = {
  Escape: escape,
  Enter: finish,
  Delete: remove,
  Backspace: remove,
  " ": toggle,
  Home: home,
  "[": back,
  "]": next,
};

/** @type {(event: KeyboardEvent) => (() => void) | undefined} */
function actionOf(event) {
  const target = /** @type {HTMLElement} */ (event.target);
  const key = event.key.toLowerCase();
  const isTyping = target.matches("input:not([type=range], [type=checkbox])");
  if (event.ctrlKey || event.metaKey) {
    if (key === "s") return () => request("save");
    // A field that is being typed in has an undo of its own.
    if (isTyping || (key !== "z" && key !== "y")) return;
    return () => request(key === "y" || event.shiftKey ? "redo" : "undo");
  }
  if (isTyping || event.altKey || target.matches("select") || document.querySelector("dialog[open]")) return;
  // A control keeps the keys that work it.
  if (target.matches("button, summary, [type=checkbox]") && [" ", "enter"].includes(key)) return;
  if (target.matches("[type=range]") && /^(arrow|home|end)/.test(key)) return;
  const tool = toolOf(key);
  if (tool) return () => take(tool);
  // The viewer's arrows move the input. Here a slider does, so they pan without Shift too.
  return keys[event.key] ?? stage.actionOf(new KeyboardEvent("", { key: event.key, shiftKey: true }));
}

document.onkeydown = (event) => {
  const action = actionOf(event);
  if (!action) return;
  event.preventDefault();
  action();
};

const snap = $("snap", HTMLInputElement);
snap.onchange = () => {
  settings.snaps = snap.checked;
  look();
};
on("hello", () => (snap.checked = settings.snaps));
$("in").onclick = () => stage.zoom(0.8);
$("out").onclick = () => stage.zoom(1.25);
$("fit").onclick = () => stage.fit();

connect();
