// What lies under the pointer, and where it snaps to.
import { clamp } from "../stage.js";
import { settings, under, view } from "../view.js";
import { gridStep } from "./drawing.js";

// In pixels.
const MAGNET = 5;
/** @param {PointerEvent} event */
const reachOf = (event) => (event.pointerType === "touch" ? 20 : 11);

/** @type {(a: Pair, b: Pair) => number} */
export const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

/**
 * @template T
 * @param {T[]} things
 * @param {(thing: T) => number} away
 * @param {number} pixels
 */
function nearest(things, away, pixels) {
  const near = things.filter((thing) => away(thing) <= pixels * view.pixel);
  return near.sort((a, b) => away(a) - away(b)).at(0);
}

/** The nearest place on some lines. @type {(at: Pair, outline: Pair[]) => Pair} */
function footOn(at, outline) {
  const feet = outline.slice(1).map((end, n) => {
    const [x, y] = outline[n];
    const [dx, dy] = [end[0] - x, end[1] - y];
    const share = clamp(((at[0] - x) * dx + (at[1] - y) * dy) / (dx * dx + dy * dy || 1), 0, 1);
    return /** @type {Pair} */ ([x + share * dx, y + share * dy]);
  });
  return nearest(feet, (foot) => distance(at, foot), Infinity) ?? outline[0];
}

/** A plate's outline is convex, and closed. @type {(at: Pair, outline: Pair[]) => boolean} */
function isInside([x, y], outline) {
  const sides = outline.slice(1).map(([endX, endY], n) => {
    const [startX, startY] = outline[n];
    return Math.sign((endX - startX) * (y - startY) - (endY - startY) * (x - startX));
  });
  return new Set(sides).size === 1;
}

/** @type {(event: PointerEvent, but?: (point: Point) => boolean) => Point | undefined} */
export function pointUnder(event, but = () => false) {
  const at = under(event);
  const points = view.frame?.points.filter((point) => !but(point)) ?? [];
  return nearest(points, (point) => distance(at, point.at), reachOf(event));
}

/** The nearer of a point and a driver's handle. @param {PointerEvent} event */
export function grabbable(event) {
  const at = under(event);
  const { points = [], handles = [] } = view.frame ?? {};
  return nearest([...points, ...handles], (each) => distance(at, each.at), reachOf(event));
}

/** @type {(event: PointerEvent, kind?: string) => Part | undefined} */
export function partUnder(event, kind) {
  const at = under(event);
  const parts = (view.frame?.parts ?? []).filter(({ place }) => !kind || place[0] === kind);
  const onTop = parts.reverse();
  const inside = onTop.filter(({ filled, outline }) => filled && isInside(at, outline));
  /** @param {Part} part */
  const away = (part) => distance(at, footOn(at, part.outline));
  // A block is small, and a bar ends in it.
  const block = inside.find(({ place }) => place[0] === "sliders");
  return block ?? nearest(onTop, away, 0.6 * reachOf(event)) ?? inside.at(0);
}

/**
 * In line with another point, on the grid, or else as round as a pixel allows.
 * @type {(at: Pair, event: PointerEvent, but?: string) => Pair}
 */
export function snapped(at, event, but) {
  const others = view.frame?.points.filter(({ name }) => name !== but) ?? [];
  const step = gridStep();
  const grain = 10 ** Math.floor(Math.log10(view.pixel));
  const pixels = settings.snaps && !event.altKey ? MAGNET : 0;
  /** @param {0 | 1} axis */
  function along(axis) {
    /** @param {number} value */
    const away = (value) => Math.abs(value - at[axis]);
    const inLine = nearest(others.map((point) => point.at[axis]), away, pixels);
    const onGrid = nearest([step * Math.round(at[axis] / step)], away, pixels);
    return Number((inLine ?? onGrid ?? grain * Math.round(at[axis] / grain)).toPrecision(12));
  }
  return [along(0), along(1)];
}

/** @type {(event: PointerEvent) => Spot} */
export function spotUnder(event) {
  const point = pointUnder(event);
  if (point) return { at: point.at, point: point.name };
  const at = snapped(under(event), event);
  const part = partUnder(event, "links");
  if (!part) return { at };
  return { at: part.filled ? at : footOn(at, part.outline), link: `${part.place[1]}` };
}
