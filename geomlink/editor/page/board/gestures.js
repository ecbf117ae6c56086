// What a press, a move and a release on the board mean.
import { $, figures, set } from "../dom.js";
import { change, send } from "../server.js";
import { openTab } from "../panels/tabs.js";
import { pause } from "../panels/transport.js";
import { select, stage, under, view } from "../view.js";
import { hover, placeCircle, through } from "./drawing.js";
import { distance, grabbable, partUnder, pointUnder, snapped, spotUnder } from "./picking.js";
import { finish, giveSpots, hand, tools } from "./tools.js";

/**
 * @typedef {object} Gesture
 * @property {(event: PointerEvent) => void} [click] It was released where it was pressed.
 * @property {(event: PointerEvent, isDone: boolean) => void} [drag]
 * @property {() => void} [cancel]
 */

const board = $("board");
/** @type {{gesture: Gesture, first: PointerEvent, hasMoved: boolean} | null} */
let pressed = null;

/** @param {FilePlace} place */
function pick(place) {
  if (place.length) openTab("design");
  select(place);
}

/** @type {(point: Point, press: PointerEvent) => Gesture} */
function movingPoint(point, press) {
  const [x, y] = under(press);
  // Only a linkage that is being built has ends to join.
  const joins = Boolean(view.frame?.lack);
  /** @param {Point} other */
  const isKin = (other) =>
    other.name === point.name || other.links.some((link) => point.links.includes(link));
  return {
    click: () => pick(["points", point.name]),
    cancel: () => send("cancel"),
    drag(event, isDone) {
      const onto = joins ? pointUnder(event, isKin) : undefined;
      hover(onto ? `points,${onto.name}` : `points,${point.name}`);
      const [handX, handY] = under(event);
      const free = /** @type {Pair} */ ([point.at[0] + handX - x, point.at[1] + handY - y]);
      const to = onto?.at ?? snapped(free, event, point.name);
      showWhere(to);
      if (onto && isDone) change({ kind: "join", point: point.name, onto: onto.name });
      else change({ kind: "move", point: point.name, to }, !isDone);
    },
  };
}

/** @type {(handle: Handle) => Gesture} */
const pulling = ({ driver, grip, place }) => ({
  click: () => pick(place),
  drag: (event, isDone) => send("pose", { driver, grip, hand: under(event), passing: !isDone }),
});

/** @type {(event: PointerEvent) => Spot} */
const spotFor = (event) => (tools[hand.name].isFree ? { at: under(event) } : spotUnder(event));

/** @param {Spot} spot */
function addSpot(spot) {
  const { needs } = tools[hand.name];
  const isAgain = hand.spots.some(({ at }) => distance(at, spot.at) < 9 * view.pixel);
  if (!isAgain) giveSpots([...hand.spots, spot]);
  if (needs ? hand.spots.length === needs : isAgain && hand.spots.length > 1) finish();
}

/** A line is two clicks, or one drag. @type {(press: PointerEvent) => Gesture} */
function building(press) {
  const isSingle = tools[hand.name].needs === 1;
  const begins = !isSingle && !hand.spots.length;
  if (begins) addSpot(spotFor(press));
  return {
    click: (event) => begins || addSpot(spotFor(event)),
    drag: (event, isDone) => (isDone ? addSpot(spotFor(event)) : aim(event)),
    cancel: () => giveSpots([]),
  };
}

/** @type {(follow: (stroke: Pair[], isDone: boolean) => void, press: PointerEvent) => Gesture} */
function stroking(follow, press) {
  const stroke = [under(press)];
  return {
    click: () => follow(stroke, true),
    cancel: () => giveSpots([]),
    drag(event, isDone) {
      stroke.push(under(event));
      follow(stroke, isDone);
    },
  };
}

/** @param {PointerEvent} event */
function aim(event) {
  const spot = spotFor(event);
  const from = hand.spots.at(-1)?.at;
  hover(spot.point ? `points,${spot.point}` : spot.link ? `links,${spot.link}` : "");
  placeCircle($("aim"), spot.at, 4);
  set($("band"), { d: from ? through([...hand.spots, spot].map(({ at }) => at)) : "" });
  showWhere(spot.at, from && distance(from, spot.at));
}

/** @type {(at: Pair, length?: number) => void} */
function showWhere([x, y], length) {
  const units = view.frame?.units ?? "";
  const long = length ? `, length ${figures(length, 4)}` : "";
  $("where").textContent = `x ${figures(x)}, y ${figures(y)}${long} ${units}`;
}

/** @param {PointerEvent} event */
function glide(event) {
  const tool = tools[hand.name];
  board.style.cursor = "crosshair";
  if (tool.use) return aim(event);
  showWhere(snapped(under(event), event));
  if (tool.stroke) return;
  const held = grabbable(event);
  const part = partUnder(event);
  if (!held) hover(`${part?.place ?? ""}`);
  else hover("driver" in held ? `handle,${held.driver}` : `points,${held.name}`);
  board.style.cursor = held ? "move" : part ? "pointer" : "grab";
}

/** Give up the gesture that is under way. True if there was one. */
export function cancel() {
  const was = pressed;
  pressed = null;
  was?.gesture.cancel?.();
  return Boolean(was);
}

/** True if the press is one for the linkage, and not for panning. */
stage.claims = (event) => {
  if (event.button) return false;
  const tool = tools[hand.name];
  const held = grabbable(event);
  /** @type {Gesture} */
  let gesture = { click: (last) => pick(partUnder(last)?.place ?? []) };
  if (tool.stroke) gesture = stroking(tool.stroke, event);
  else if (tool.use) gesture = building(event);
  else if (held) gesture = "driver" in held ? pulling(held) : movingPoint(held, event);
  if (gesture.drag) pause();
  pressed = { gesture, first: event, hasMoved: false };
  return Boolean(gesture.drag);
};
stage.onPinch = cancel;

board.addEventListener("pointermove", (event) => {
  if (!pressed) return event.buttons ? undefined : glide(event);
  const { first, gesture } = pressed;
  const way = Math.hypot(event.clientX - first.clientX, event.clientY - first.clientY);
  pressed.hasMoved ||= way > (event.pointerType === "touch" ? 8 : 3);
  if (pressed.hasMoved) gesture.drag?.(event, false);
});
board.addEventListener("pointerup", (event) => {
  if (!pressed) return;
  const { gesture, hasMoved } = pressed;
  pressed = null;
  if (hasMoved) gesture.drag?.(event, true);
  else gesture.click?.(event);
});
board.addEventListener("pointercancel", cancel);
board.addEventListener("pointerleave", () => {
  hover("");
  $("where").textContent = "";
  set($("aim"), { r: 0 });
});
