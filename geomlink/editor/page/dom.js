// Making and finding elements. A name or a title only ever becomes text.

/**
 * @template {Element} [T=HTMLElement]
 * @param {string} id
 * @param {new () => T} [kind]
 * @returns {T}
 */
export function $(id, kind) {
  const found = document.getElementById(id);
  if (!(found instanceof (kind ?? Element))) throw new Error(`the page has no ${id}`);
  return /** @type {T} */ (/** @type {Element} */ (found));
}

/** @type {(selector: string) => HTMLElement[]} */
export const all = (selector) => Array.from(document.querySelectorAll(selector));

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Partial<HTMLElementTagNameMap[K]>} [properties]
 * @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[K]}
 */
export function make(tag, properties = {}, ...children) {
  const element = document.createElement(tag);
  Object.assign(element, properties);
  element.append(...children);
  return element;
}

/** @type {(tag: string, attributes?: Record<string, string | number>, ...children: (Node | string)[]) => SVGElement} */
export function shape(tag, attributes = {}, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  set(element, attributes);
  element.append(...children);
  return element;
}

/** @type {(element: Element, attributes: Record<string, string | number | boolean>) => void} */
export function set(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, `${value}`);
}

/** @type {WeakMap<Element, string>} */
const shown = new WeakMap();

/**
 * Fill an element anew only if its data are others, so that a click in it is not lost.
 * @type {(element: Element, data: unknown, children: () => (Node | string)[]) => void}
 */
export function fill(element, data, children) {
  const text = JSON.stringify(data);
  if (shown.get(element) === text) return;
  shown.set(element, text);
  element.replaceChildren(...children());
}

/** @type {(element: Element, texts: string[]) => void} */
export function paragraphs(element, texts) {
  fill(element, texts, () => texts.map((text) => make("p", {}, text)));
}

/** @type {(select: HTMLSelectElement, options: string[][], value: string) => void} */
export function offer(select, options, value) {
  fill(select, options, () => options.map(([key, text]) => new Option(text ?? key, key)));
  if (select.value !== value) select.value = value;
}

/** A figure that Python drew, and whose texts it escaped. @param {Picture} picture */
export function figure(picture) {
  const svg = shape("svg", { class: "figure", viewBox: `0 0 ${picture.size.join(" ")}` });
  svg.innerHTML = picture.markup;
  return svg;
}

/** @type {(value: number, digits?: number) => string} */
export const figures = (value, digits = 5) => `${Number(value.toPrecision(digits))}`;

/** The next of 1, 2, 5, 10, … at or above a value. @param {number} value */
export function roundUp(value) {
  const power = 10 ** Math.floor(Math.log10(value));
  return power * ([1, 2, 5].find((step) => step * power >= value) ?? 10);
}
