// The file: its state, saving, clashes, starting anew, and exports.
import { $, all, make } from "./dom.js";
import { on, send, tell } from "./server.js";

/** @param {string} id */
const dialog = (id) => $(id, HTMLDialogElement);

/** What is still being typed counts. @param {string} action */
export function request(action) {
  if (document.activeElement instanceof HTMLInputElement) document.activeElement.blur();
  send(action);
}

on("document", (state) => {
  document.title = `${state.hasChanges ? "• " : ""}${state.file} – geomlink`;
  $("name").textContent = state.name;
  $("file").textContent = state.file;
  $("saved").textContent = state.isSaved ? "saved" : "not saved";
  $("saved").className = state.hasChanges ? "changed" : "";
  $("undo", HTMLButtonElement).disabled = !state.canUndo;
  $("redo", HTMLButtonElement).disabled = !state.canRedo;
  if (!state.hasClash) dialog("clash").close();
  else if (!dialog("clash").open) dialog("clash").showModal();
});

/** @type {(name: string, lesson: string) => HTMLElement} */
function templateButton(name, lesson) {
  function onclick() {
    dialog("templates").close();
    send("start", { template: name });
    tell("anew", {});
  }
  const about = make("span", { className: "small" }, lesson);
  return make("button", { onclick }, make("b", {}, name || "Empty paper"), about);
}

/** @param {Replies["hello"]["exports"][number]} choice */
function exportRow({ what, title, suffixes }) {
  const buttons = suffixes.map((suffix) => {
    function onclick() {
      dialog("exports").close();
      tell("said", { text: `Making the ${suffix.toUpperCase()} file…`, isRefusal: false });
      send("export", { what, suffix });
    }
    return make("button", { onclick, ariaLabel: `${title} as ${suffix.toUpperCase()}` }, suffix.toUpperCase());
  });
  return make("div", { className: "field" }, make("span", {}, title), make("div", { className: "row" }, ...buttons));
}

on("hello", ({ templates, exports }) => {
  const empty = templateButton("", "Draw your own.");
  $("template-list").replaceChildren(empty, ...templates.map((each) => templateButton(...each)));
  $("export-list").replaceChildren(...exports.map(exportRow));
});

on("file", ({ name, data }) => {
  const bytes = Uint8Array.from(atob(data), (letter) => letter.charCodeAt(0));
  const href = URL.createObjectURL(new Blob([bytes]));
  make("a", { href, download: name }).click();
  tell("said", { text: `${name} is among your browser's downloads.`, isRefusal: false });
});

on("closed", () => dialog("gone").showModal());

const filter = $("filter", HTMLInputElement);
filter.oninput = () => {
  const wanted = filter.value.toLowerCase().replaceAll("-", " ");
  for (const button of all("#template-list button")) {
    button.hidden = !button.textContent?.toLowerCase().replaceAll("-", " ").includes(wanted);
  }
};

for (const action of ["undo", "redo", "save"]) $(action).onclick = () => request(action);
$("new").onclick = () => {
  dialog("templates").showModal();
  filter.focus();
};
$("export").onclick = () => dialog("exports").showModal();
$("mine").onclick = () => send("settle", { mine: true });
$("theirs").onclick = () => send("settle", { mine: false });
// A clash has to be answered.
dialog("clash").oncancel = (event) => event.preventDefault();
for (const button of all("[data-close]")) button.onclick = () => button.closest("dialog")?.close();
