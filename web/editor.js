// The line to the editor, which runs in a Worker. The page loads this first, so
// that the Worker starts while the other modules arrive.
/** @import { FromWorker, ToWorker } from "./types.js" */

const worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });

/**
 * @param {ToWorker} message
 * @param {Transferable[]} [transfer]
 */
export function send(message, transfer = []) {
  worker.postMessage(message, transfer);
}

/**
 * Calls handle with each message of one type.
 * @template {keyof FromWorker} T
 * @param {T} type
 * @param {(message: FromWorker[T]) => void} handle
 */
export function on(type, handle) {
  worker.addEventListener("message", ({ data }) => {
    if (data.type === type) handle(data);
  });
}

/** @type {Promise<string>} The reason, if the editor cannot go on. */
export const crashed = new Promise((resolve) => {
  on("crashed", ({ text }) => resolve(text));
  worker.addEventListener("error", (event) => resolve(event.message ?? "its script could not be loaded"));
});
