// Which panel shows beside the drawing.
import { all, set } from "../dom.js";
import { on } from "../server.js";
import { look, settings, stage } from "../view.js";

function draw() {
  for (const tab of all("[data-tab]")) set(tab, { "aria-selected": tab.dataset.tab === settings.tab });
  for (const panel of all("[data-panel]")) panel.hidden = panel.dataset.panel !== settings.tab;
}

/** @param {string} name */
export async function openTab(name) {
  if (name === settings.tab) return;
  // A construction has a view of its own.
  const refits = settings.method && [name, settings.tab].includes("construct");
  settings.tab = name;
  draw();
  await look();
  if (refits) stage.fit();
}

for (const tab of all("[data-tab]")) tab.onclick = () => openTab(tab.dataset.tab ?? "");
on("hello", draw);
draw();
