// Shows the editor's controls as buttons and drop-downs.
/** @import { Control } from "./types.js" */
import { focusEditor, make, setText } from "./dom.js";
import { send } from "./editor.js";

/** After a click the keys go back to the editor; someone who tabbed to a control keeps it. */
let byPointer = false;
addEventListener("pointerdown", () => (byPointer = true), true);
addEventListener("keydown", () => (byPointer = false), true);

export function afterUse() {
  if (byPointer) focusEditor();
}

/** @param {Control} control */
function create({ ID: id, Options }) {
  /** @type {HTMLElement} */
  const element = document.createElement(Options ? "select" : "button");
  element.dataset.id = id;
  element.addEventListener(Options ? "change" : "click", () => {
    send(element instanceof HTMLSelectElement ? { type: "choose", id, index: element.selectedIndex } : { type: "do", id });
    afterUse();
  });
  return element;
}

/**
 * @param {HTMLElement} element
 * @param {Control} control
 */
function dress(element, control) {
  element.title = control.Tip;
  if (!(element instanceof HTMLSelectElement)) {
    setText(element, control.Label);
    element.ariaLabel = /\p{L}/u.test(control.Label) ? null : control.Tip;
    // A disabled button stays reachable, and says when pressed why it does nothing.
    element.ariaDisabled = String(!control.Enabled);
    element.ariaPressed = control.Toggle ? String(control.On) : null;
    return;
  }
  const options = control.Options ?? [];
  element.ariaLabel = control.Label;
  if (element.length !== options.length || options.some((text, i) => element.options[i].value !== text)) {
    element.replaceChildren(...options.map((text) => new Option(text, text)));
  }
  element.selectedIndex = control.Index;
}

/** @type {WeakMap<HTMLElement, string>} */
const shown = new WeakMap();

/**
 * Brings a row of controls up to date. Those that stay keep the focus.
 * @param {HTMLElement} row
 * @param {Control[]} controls
 */
export function showControls(row, controls) {
  const state = JSON.stringify(controls);
  if (shown.get(row) === state) return;
  shown.set(row, state);
  for (const element of [...row.children]) {
    if (!controls.some((c) => c.ID === element.getAttribute("data-id"))) element.remove();
  }
  controls.forEach((control, i) => {
    if (row.children[i]?.getAttribute("data-id") !== control.ID) row.insertBefore(create(control), row.children[i] ?? null);
    dress(/** @type {HTMLElement} */ (row.children[i]), control);
  });
  while (row.children.length > controls.length) row.lastElementChild?.remove();
}

/**
 * @param {HTMLElement} box
 * @param {Control[][]} rows
 */
export function showControlRows(box, rows) {
  while (box.children.length > rows.length) box.lastElementChild?.remove();
  while (box.children.length < rows.length) box.append(make("div", { className: "controls" }));
  rows.forEach((controls, i) => showControls(/** @type {HTMLElement} */ (box.children[i]), controls));
}
