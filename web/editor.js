// The line to the editor, which runs in a Worker.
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

/** @param {(text: string) => void} handle Called if the editor cannot go on. */
export function onCrash(handle) {
  on("crashed", ({ text }) => handle(text));
  worker.addEventListener("error", (event) => handle(event.message ?? "its script could not be loaded"));
}
