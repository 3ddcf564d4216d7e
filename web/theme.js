// Light and dark. The page follows the system until the user chooses otherwise.
import { send } from "./editor.js";
import { recall, remember } from "./memory.js";

const system = matchMedia("(prefers-color-scheme: dark)");

function ask() {
  const chosen = recall("localStorage", "theme");
  send({ type: "dark", dark: chosen ? chosen === "dark" : system.matches });
}
system.addEventListener("change", ask);
ask();

/** @param {boolean} dark */
export function showTheme(dark) {
  const theme = dark ? "dark" : "light";
  if (document.documentElement.dataset.theme === theme) return;
  document.documentElement.dataset.theme = theme;
  remember("localStorage", "theme", dark === system.matches ? "" : theme);
}
