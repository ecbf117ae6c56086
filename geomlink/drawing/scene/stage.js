// Panning and zooming a drawing by mouse, touch and keys: for the viewer and the editor.

/** @typedef {{x: number, y: number}} Place */
/** @typedef {{x: number, y: number, width: number, height: number}} Box */

/** @type {(value: number, low: number, high: number) => number} */
export const clamp = (value, low, high) => Math.max(low, Math.min(high, value));

/** @type {(a: MouseEvent, b: MouseEvent) => number} */
const apart = (a, b) => Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY) || 1;

export class Stage {
  /** The last event of each finger that is down. @type {Map<number, PointerEvent>} */
  #pointers = new Map();
  /** Whether the one pointer that is down belongs to someone else. */
  #isLent = false;

  /** Called whenever another part is shown. */
  onLook = () => {};
  /** May take a press for itself, which then does not pan. @type {(event: PointerEvent) => boolean} */
  claims = () => false;
  /** Called when a second finger turns a press into a pinch. */
  onPinch = () => {};

  /**
   * @param {HTMLElement} surface What takes the gestures.
   * @param {SVGSVGElement} svg
   * @param {Box} home What `fit` shows.
   */
  constructor(surface, svg, home) {
    this.svg = svg;
    this.home = home;
    this.box = home;
    surface.addEventListener("pointerdown", (event) => this.#press(event, surface));
    surface.addEventListener("pointermove", (event) => this.#move(event));
    for (const type of /** @type {const} */ (["pointerup", "pointercancel"])) {
      surface.addEventListener(type, (event) => this.#pointers.delete(event.pointerId));
    }
    surface.addEventListener("wheel", (event) => this.#wheel(event), { passive: false });
  }

  /** @param {Box} box */
  look(box) {
    this.box = box;
    this.svg.setAttribute("viewBox", [box.x, box.y, box.width, box.height].join(" "));
    this.onLook();
  }

  fit() {
    this.look(this.home);
  }

  /** @type {(right: number, down: number) => void} */
  pan(right, down) {
    this.look({ ...this.box, x: this.box.x + right, y: this.box.y + down });
  }

  /**
   * @param {number} wanted The factor on the width that is shown.
   * @param {Place} [about] What stays in place: by default the middle.
   */
  zoom(wanted, about) {
    const { x, y, width, height } = this.box;
    const fixed = about ?? { x: x + width / 2, y: y + height / 2 };
    const usual = this.home.width;
    const factor = clamp(width * wanted, usual / 200, usual * 50) / width;
    this.look({
      x: fixed.x + (x - fixed.x) * factor,
      y: fixed.y + (y - fixed.y) * factor,
      width: width * factor,
      height: height * factor,
    });
  }

  /** Where a pointer is in the drawing. @type {(event: MouseEvent) => Place} */
  under(event) {
    const onScreen = new DOMPoint(event.clientX, event.clientY);
    const { x, y } = onScreen.matrixTransform(this.svg.getScreenCTM()?.inverse());
    return { x, y };
  }

  /** What a key does here, if anything. @type {(event: KeyboardEvent) => (() => void) | undefined} */
  actionOf(event) {
    const step = this.box.width / 10;
    /** @type {Record<string, () => void>} */
    const plain = {
      "+": () => this.zoom(0.8),
      "=": () => this.zoom(0.8),
      "-": () => this.zoom(1.25),
      0: () => this.fit(),
    };
    /** @type {Record<string, () => void>} */
    const shifted = {
      ArrowLeft: () => this.pan(-step, 0),
      ArrowRight: () => this.pan(step, 0),
      ArrowUp: () => this.pan(0, -step),
      ArrowDown: () => this.pan(0, step),
    };
    return (event.shiftKey && shifted[event.key]) || plain[event.key];
  }

  /** @type {(event: PointerEvent, surface: HTMLElement) => void} */
  #press(event, surface) {
    // The menu that the right button opens would swallow its release.
    if (event.button === 2) return;
    this.#pointers.set(event.pointerId, event);
    if (this.#pointers.size > 1) this.onPinch();
    this.#isLent = this.#pointers.size === 1 && this.claims(event);
    surface.setPointerCapture(event.pointerId);
  }

  /** @param {PointerEvent} event */
  #move(event) {
    const before = this.#pointers.get(event.pointerId);
    if (!before) return;
    const other = [...this.#pointers.values()].find((each) => each !== before);
    this.#pointers.set(event.pointerId, event);
    if (this.#isLent) return;
    // Each of two fingers does half of the panning that they do together.
    const share = other ? 0.5 : 1;
    const [from, to] = [this.under(before), this.under(event)];
    this.pan(share * (from.x - to.x), share * (from.y - to.y));
    if (!other) return;
    const still = this.under(other);
    const between = { x: (still.x + to.x) / 2, y: (still.y + to.y) / 2 };
    this.zoom(apart(before, other) / apart(event, other), between);
  }

  /** @param {WheelEvent} event */
  #wheel(event) {
    event.preventDefault();
    // A wheel counts in lines or else in pixels.
    this.zoom(Math.exp(event.deltaY / (event.deltaMode ? 20 : 600)), this.under(event));
  }
}
