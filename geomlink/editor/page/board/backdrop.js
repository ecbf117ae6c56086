// A picture behind the drawing, to trace. It is never written into the file.
import { $, make, set } from "../dom.js";
import { keep, on, tell } from "../server.js";
import { stage, view } from "../view.js";
import { through } from "./drawing.js";
import { distance } from "./picking.js";
import { take, tools } from "./tools.js";

/** In pixels. Such a picture fits into one message. */
const LARGEST = 1600;

/** @type {Backdrop | null} */
let backdrop = null;

/** @param {Backdrop | null} shown */
function draw(shown) {
  const image = $("backdrop");
  $("picture-more").hidden = !shown;
  if (!shown) return image.removeAttribute("href");
  if (image.getAttribute("href") !== shown.url) set(image, { href: shown.url });
  set(image, { x: shown.at[0], y: -shown.at[1], width: shown.width, height: shown.height });
}

/** @param {Backdrop | null} changed */
function put(changed) {
  backdrop = changed;
  draw(backdrop);
  keep("picture", backdrop);
}

/** @param {File} file */
async function open(file) {
  const image = make("img", { src: URL.createObjectURL(file) });
  try {
    await image.decode();
  } catch {
    return tell("said", { text: `${file.name} is no picture that this browser reads.`, isRefusal: true });
  }
  const shrink = Math.min(1, LARGEST / Math.max(image.width, image.height));
  const canvas = make("canvas", { width: image.width * shrink, height: image.height * shrink });
  const paper = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  paper.fillStyle = "#fff";
  paper.fillRect(0, 0, canvas.width, canvas.height);
  paper.drawImage(image, 0, 0, canvas.width, canvas.height);
  URL.revokeObjectURL(image.src);

  const [[left, bottom], [right, top]] = [view.low, view.high];
  const size = 0.85 * Math.min((right - left) / image.width, (top - bottom) / image.height);
  const [width, height] = [image.width * size, image.height * size];
  const at = /** @type {Pair} */ ([(left + right - width) / 2, (bottom + top + height) / 2]);
  put({ url: canvas.toDataURL("image/jpeg", 0.85), at, width, height });
  take("scale");
}

/** The first point stays where it is. @type {(about: Pair, factor: number) => void} */
function rescale([x, y], factor) {
  if (!backdrop) return;
  const at = /** @type {Pair} */ ([x + (backdrop.at[0] - x) * factor, y + (backdrop.at[1] - y) * factor]);
  put({ ...backdrop, at, width: backdrop.width * factor, height: backdrop.height * factor });
  // The window goes along, so the picture seems to stay and the grid to change.
  stage.home = { ...stage.box, width: stage.box.width * factor };
  stage.zoom(factor, { x, y: -y });
}

tools.scale = {
  hints: ["For the picture's scale, click a point whose distance from another you know.", "Click that other point."],
  needs: 2,
  isFree: true,
  use([first, second]) {
    const dialog = $("distance", HTMLDialogElement);
    const field = $("true-length", HTMLInputElement);
    $("true-unit").textContent = view.frame?.units ?? "";
    field.value = dialog.returnValue = "";
    dialog.onclose = () => {
      const isSet = dialog.returnValue === "set" && field.valueAsNumber > 0;
      if (isSet) rescale(first.at, field.valueAsNumber / distance(first.at, second.at));
      take("select");
    };
    set($("band"), { d: through([first.at, second.at]) });
    dialog.showModal();
  },
};

tools.shift = {
  hints: ["Drag the picture."],
  stroke(stroke, isDone) {
    if (!backdrop) return;
    const [[fromX, fromY], [x, y]] = [stroke[0], stroke[stroke.length - 1]];
    const at = /** @type {Pair} */ ([backdrop.at[0] + x - fromX, backdrop.at[1] + y - fromY]);
    (isDone ? put : draw)({ ...backdrop, at });
  },
};

const chooser = $("picture-file", HTMLInputElement);
$("picture-open").onclick = () => chooser.click();
chooser.onchange = () => {
  if (chooser.files?.[0]) open(chooser.files[0]);
  chooser.value = "";
};
$("picture-remove").onclick = () => {
  put(null);
  take("select");
};
on("anew", () => put(null));
on("hello", ({ kept }) => draw((backdrop = kept.picture ?? null)));
