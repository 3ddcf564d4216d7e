// The editor's questions and messages, and the sheet of keys.
/** @import { Dialog } from "./types.js" */
import { byId, focusEditor, make, setText, typed } from "./dom.js";
import { send } from "./editor.js";

const element = typed("dialog", HTMLDialogElement);
/** @type {Dialog | null} */
let shown = null;

/** @param {number} index */
function answer(index) {
  if (shown) send({ type: "answer", serial: shown.Serial, index });
}

// Escape closes the dialog by itself, and stands for the last answer.
element.addEventListener("cancel", () => answer((shown?.Buttons.length ?? 0) - 1));

/** @param {NonNullable<Dialog["Sheet"]>} sections */
function sheet(sections) {
  return make("div", { className: "sheet" }, ...sections.flatMap(({ Title, Rows }) => [
    make("h3", {}, Title),
    make("dl", {}, ...Rows.map(([key, meaning]) => make("div", {}, make("dt", {}, key), make("dd", {}, meaning)))),
  ]));
}

/** @param {Dialog | null} dialog */
export function showDialog(dialog) {
  if (dialog?.Serial === shown?.Serial) return;
  shown = dialog;
  if (!dialog) {
    element.close();
    focusEditor();
    return;
  }
  const buttons = dialog.Buttons.map((label, i) => make("button", { type: "button", onclick: () => answer(i) }, label));
  setText(byId("dialog-title"), dialog.Title);
  byId("dialog-body").replaceChildren(dialog.Sheet ? sheet(dialog.Sheet) : dialog.Body);
  byId("dialog-buttons").replaceChildren(...buttons);
  if (!element.open) element.showModal();
  buttons[0].focus();
}
