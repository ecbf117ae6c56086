// The fields of what is selected, as Python lists them; and the list of all parts.
import { $, fill, make, offer, roundUp, set } from "../dom.js";
import { change, on } from "../server.js";
import { select, view } from "../view.js";

/** A field's element, and how it shows a new value. @typedef {[HTMLElement, (field: Field) => void]} Control */

/** @type {(field: Field, value: string, passing?: boolean) => Promise<void>} */
async function enter({ edit }, value, passing = false) {
  await change({ ...edit, value }, passing);
  // What was renamed stays selected.
  const wasRenamed = edit.kind === "rename" && !view.frame?.form.place.length;
  if (wasRenamed) select([view.selected[0], value.trim()]);
}

/** @type {(field: Field) => HTMLInputElement} */
function textBox(field) {
  const box = make("input", { type: "text", spellcheck: false, ariaLabel: field.label });
  box.onfocus = () => box.select();
  box.onkeydown = (event) => void (event.key === "Enter" && box.blur());
  box.onchange = () => enter(field, box.value);
  return box;
}

/** @type {(box: HTMLInputElement, field: Field) => void} */
function showIn(box, { value }) {
  if (box !== document.activeElement) box.value = `${value}`;
}

/** @type {(field: Field, ...controls: Node[]) => HTMLElement} */
const labelled = ({ type, label }, ...controls) =>
  make("div", { className: `field ${type}` }, make("span", {}, label), ...controls);

/** @type {Record<Field["type"], (field: Field) => Control>} */
const controls = {
  text(field) {
    const [box, unit] = [textBox(field), make("span")];
    const after = make("span", { className: "after" }, unit);
    const { release } = field;
    if (release) {
      const title = "This length is held when a pivot moves. Click to let the sketch give it.";
      after.append(make("button", { className: "quiet", title, onclick: () => change(release) }, "×"));
    }
    return [labelled(field, box, after), (now) => {
      showIn(box, now);
      unit.textContent = now.unit ?? "";
    }];
  },

  slider(field) {
    const box = textBox(field);
    const slider = make("input", { type: "range", min: "0", max: "0", ariaLabel: `${field.label} slider` });
    slider.oninput = () => enter(field, slider.value, true);
    slider.onchange = () => enter(field, slider.value);
    return [labelled(field, slider, box), (now) => {
      showIn(box, now);
      if (slider.matches(":active")) return;
      // A parameter has no range of its own. It gets one around its value, until it leaves that.
      const value = Number(now.value);
      if (value <= Number(slider.min) || value >= Number(slider.max)) {
        const step = roundUp((Math.abs(value) || 10) / 200);
        const reach = step * Math.ceil(Math.abs(value || 10) / step);
        const middle = step * Math.round(value / step);
        const [min, max] = [middle - reach, middle + reach].map((end) => end.toPrecision(12));
        Object.assign(slider, { min, max, step });
      }
      slider.value = `${value}`;
    }];
  },

  choice(field) {
    const list = make("select", { ariaLabel: field.label });
    list.onchange = () => enter(field, list.value);
    const options = (field.choices ?? []).map((choice) => [choice]);
    const after = make("span", { className: "after" });
    return [labelled(field, list, after), ({ value }) => offer(list, options, `${value}`)];
  },

  flag({ label, edit }) {
    const box = make("input", { type: "checkbox", onchange: () => change(edit) });
    return [make("label", { className: "check" }, box, label), ({ value }) => (box.checked = value === true)];
  },

  button({ label, edit }) {
    function onclick() {
      change(edit);
      // The next of a list would take its number, and be selected in its place.
      if (`${edit.place}` === `${view.selected}` && edit.kind === "remove") select([]);
    }
    return [make("button", { onclick }, label), () => {}];
  },

  remark: ({ label }) => [make("p", { className: "small" }, label), () => {}],
};

/** @type {Control[]} */
let shown = [];

/** @param {Field[]} fields */
function laidOut(fields) {
  shown = fields.map((field) => controls[field.type](field));
  /** @param {string} [group] */
  const of = (group) => shown.filter((_, n) => fields[n].group === group).map(([element]) => element);
  const [given, derived] = [of("Parameters"), of("Worked out")];
  const more = make("details", {}, make("summary", {}, "Parameters that are worked out"), ...derived);
  return [...of(), ...(given.length ? [make("h2", {}, "Parameters"), ...given] : []), ...(derived.length ? [more] : [])];
}

on("frame", ({ form, contents, readings = [] }) => {
  $("selected").textContent = form.title || "The linkage";
  $("deselect").hidden = !form.title;
  const layout = form.fields.map(({ value, unit, ...rest }) => rest);
  fill($("form"), layout, () => laidOut(form.fields));
  form.fields.forEach((field, n) => shown[n][1](field));

  if (contents) {
    fill($("contents"), contents, () =>
      contents.map(({ place, title }) => make("button", { onclick: () => select(place) }, title)),
    );
    contents.forEach(({ place }, n) => {
      set($("contents").children[n], { "aria-pressed": `${place}` === `${form.place}` });
    });
  }
  fill($("readings"), readings, () =>
    readings.map(([name, value]) => make("tr", {}, make("th", {}, name), make("td", {}, value))),
  );
});

on("document", ({ text }) => ($("text").textContent = text));
$("deselect").onclick = () => select([]);
