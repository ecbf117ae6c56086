"use strict";
const $ = (id) => document.getElementById(id);
const data = JSON.parse($("data").textContent);
const view = $("view"), svg = view.querySelector("svg");
const home = svg.getAttribute("viewBox").split(/[ ,]+/).map(Number);
const count = data.shots.length, SECONDS = 5;
let box = [...home], shot = data.start, step = data.captions.length, way = 1, timer = 0;

function add(parent, tag, text = "") {
  const element = parent.appendChild(document.createElement(tag));
  element.textContent = text;
  return element;
}

const groups = data.layers.map((name, n) => {
  const layer = $("layer" + n), label = add($("layers"), "label"), check = add(label, "input");
  Object.assign(check, { type: "checkbox", checked: true });
  check.onchange = () => (layer.style.display = check.checked ? "" : "none");
  label.append(" " + name);
  return [0, 1].map(() => layer.appendChild(document.createElementNS(svg.namespaceURI, "g")));
});
const cells = data.names.map((name) => {
  const row = add($("values"), "tr");
  add(row, "th", name);
  return add(row, "td");
});
for (const [colour, dashed, text] of data.legend) {
  const line = add($("legend"), "p");
  add(line, "i").style.borderTop = `3px ${dashed ? "dashed" : "solid"} ${colour}`;
  line.append(text);
}

function show(index) {
  shot = data.loops ? (index + count) % count : Math.max(0, Math.min(count - 1, index));
  const [layers, values, notes] = data.shots[shot] ?? [[], [], []];
  layers.forEach((entry, n) => (groups[n][1].innerHTML = data.pool[entry]));
  values.forEach((value, n) => (cells[n].textContent = value));
  $("notes").replaceChildren();
  for (const text of [...notes.map((entry) => data.pool[entry]), ...data.notes]) add($("notes"), "p", text);
  $("scrub").value = shot;
  $("scrub").setAttribute("aria-valuetext", values[0] ?? "");
}

function showStep(number) {
  const last = data.captions.length;
  step = Math.max(Math.min(1, last), Math.min(last, number));
  const drawn = data.still.slice(0, step + 1);
  groups.forEach(([still], n) => (still.innerHTML = drawn.map((layers) => data.pool[layers[n]]).join("")));
  $("caption").textContent = `Step ${step} of ${last}. ${data.captions[step - 1] ?? ""}`;
}

function play(on) {
  clearInterval(timer);
  timer = on && count ? setInterval(advance, (1000 * SECONDS) / count / (data.loops ? 1 : 2)) : 0;
  $("play").textContent = timer ? "Pause" : "Play";
}

function advance() {
  if (!data.loops && !data.shots[shot + way]) way = -way;
  show(shot + way);
}

function go(index) {
  play(false);
  show(index);
}

function stepTo(number) {
  go(data.start);
  showStep(number);
}

function look(wanted) {
  box = wanted;
  svg.setAttribute("viewBox", box.join(" "));
}

function zoom(factor, at = { x: box[0] + box[2] / 2, y: box[1] + box[3] / 2 }) {
  factor = Math.max(home[2] / 200, Math.min(4 * home[2], box[2] * factor)) / box[2];
  look([at.x + (box[0] - at.x) * factor, at.y + (box[1] - at.y) * factor, box[2] * factor, box[3] * factor]);
}

const pan = (x, y) => look([box[0] + x, box[1] + y, box[2], box[3]]);
const under = (event) => new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM().inverse());
const apart = (a, b) => Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY) || 1;
const pointers = new Map();

view.onpointerdown = (event) => {
  pointers.set(event.pointerId, event);
  view.setPointerCapture(event.pointerId);
};
view.onpointerup = view.onpointercancel = (event) => pointers.delete(event.pointerId);
view.onpointermove = (event) => {
  const before = pointers.get(event.pointerId);
  if (!before) return;
  const other = [...pointers.values()].find((each) => each !== before);
  if (other) zoom(apart(before, other) / apart(event, other), under(other));
  else pan(under(before).x - under(event).x, under(before).y - under(event).y);
  pointers.set(event.pointerId, event);
};
view.addEventListener("wheel", (event) => {
  event.preventDefault();
  zoom(Math.exp(event.deltaY / (event.deltaMode ? 20 : 600)), under(event));
}, { passive: false });

const actions = {
  play: () => play(!timer),
  back: () => stepTo(step - 1),
  next: () => stepTo(step < data.captions.length ? step + 1 : 1),
  in: () => zoom(0.8),
  out: () => zoom(1.25),
  fit: () => look([...home]),
};
for (const [id, action] of Object.entries(actions)) $(id).onclick = action;
$("scrub").oninput = () => go(Number($("scrub").value));

const keys = {
  " ": actions.play, "[": actions.back, "]": actions.next, "+": actions.in, "=": actions.in, "-": actions.out,
  0: actions.fit, Home: () => go(data.start), ArrowLeft: () => go(shot - 1), ArrowRight: () => go(shot + 1),
};
const arrows = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
document.onkeydown = (event) => {
  if (event.ctrlKey || event.metaKey || (event.key === " " && event.target.matches("button, [type=checkbox]"))) return;
  if (event.shiftKey && arrows[event.key]) pan(...arrows[event.key].map((sign) => (sign * box[2]) / 10));
  else if (keys[event.key]) keys[event.key]();
  else return;
  event.preventDefault();
};

$("stepper").hidden = !data.captions.length;
$("play").hidden = $("scrub").hidden = !count;
$("scrub").max = count - 1;
showStep(step);
show(shot);
