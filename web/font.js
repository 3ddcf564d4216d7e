/**
 * The CSS font in which the Worker measures text and the page draws it.
 * @param {number} size
 * @param {boolean} bold
 */
export const font = (size, bold) => `${bold ? 600 : 400} ${size}px system-ui, sans-serif`;
