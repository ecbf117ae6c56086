// What is drawn with the linkage, and what that says.
import { $, all, figure, fill, make, offer, paragraphs, roundUp } from "../dom.js";
import { on } from "../server.js";
import { look, settings, stage } from "../view.js";

/** Where the name in `draw --show` does not say enough. @type {Record<string, string>} */
const TITLES = {
  curvature: "Centres of curvature",
  inflection: "Inflection circle",
  regions: "Curvature regions",
  stationary: "Stationary cubic",
  bodies: "Parts",
  envelope: "Swept area",
  tolerance: "Tolerance band",
  "free-bodies": "Free bodies",
};

const poleLink = $("pole-link", HTMLSelectElement);
const error = $("error", HTMLInputElement);

/** @type {(box: HTMLInputElement, name: string) => HTMLInputElement} */
function switching(box, name) {
  box.dataset.overlay = name;
  box.onchange = () => {
    const others = settings.show.filter((each) => each !== name);
    settings.show = box.checked ? [...others, name] : others;
    // To begin with, an error that can be seen.
    if (name === "tolerance") settings.error ||= roundUp(stage.home.width / 2000);
    look();
  };
  return box;
}

/** @param {string} name */
function checkBox(name) {
  const box = switching(make("input", { type: "checkbox" }), name);
  return make("label", {}, box, TITLES[name] ?? name[0].toUpperCase() + name.slice(1));
}

/** @param {Frame["legend"][number]} entry */
function legendLine({ colour, dashed, text }) {
  const sample = make("i");
  sample.style.borderTop = `3px ${dashed ? "dashed" : "solid"} ${colour}`;
  return make("p", {}, sample, text);
}

on("hello", ({ overlays }) => $("overlays").replaceChildren(...overlays.map(checkBox)));

on("frame", (frame) => {
  for (const box of all("[data-overlay]")) {
    Object.assign(box, { checked: settings.show.includes(box.dataset.overlay ?? "") });
  }
  // The board has room for a short key. The panel has it all.
  const key = settings.tab === "show" || frame.legend.length > 4 ? [] : frame.legend;
  fill($("key"), key, () => key.map(legendLine));
  const bodies = frame.freeBodies;
  fill($("free-bodies"), bodies ?? null, () => (bodies ? [bodies.refusal ?? figure(bodies)] : []));
  if (settings.tab !== "show") return;
  const links = frame.parts.filter(({ place }) => place[0] === "links");
  offer(poleLink, links.map(({ place }) => [`${place[1]}`]).sort(), frame.poleLink ?? "");
  $("error-field").hidden = !settings.show.includes("tolerance");
  if (error !== document.activeElement) error.value = `${settings.error}`;
  fill($("legend"), frame.legend, () => frame.legend.map(legendLine));
  const waiting = frame.lack ? ["These are drawn once the linkage moves."] : [];
  paragraphs($("notes"), [...waiting, ...frame.remarks, ...frame.notes]);
});

switching($("circle", HTMLInputElement), "inflection");
poleLink.onchange = () => {
  settings.link = poleLink.value;
  look();
};
error.onchange = () => {
  settings.error = Math.abs(error.valueAsNumber) || 0;
  look();
};
