// What a Bevy program needs from a browser, and what it must leave to it.

const canvas = document.querySelector("canvas");

// A browser keeps sound off until the first click or key, and Bevy does not ask again then.
const audioContexts = [];
window.AudioContext &&= class extends AudioContext {
  constructor(...options) {
    super(...options);
    audioContexts.push(this);
  }
};
for (const gesture of ["pointerup", "keydown"]) {
  addEventListener(gesture, () => audioContexts.forEach((context) => context.resume()), { capture: true });
}

// WebGL takes a flat varying from a triangle's last vertex. Metal and Direct3D take it from the first, so a
// browser has to rewrite each draw call there, unless the page accepts the first too.
const { getContext } = HTMLCanvasElement.prototype;
HTMLCanvasElement.prototype.getContext = function (type, ...options) {
  const context = getContext.call(this, type, ...options);
  const extension = type === "webgl2" ? context?.getExtension("WEBGL_provoking_vertex") : null;
  extension?.provokingVertexWEBGL(extension.FIRST_VERTEX_CONVENTION_WEBGL);
  return context;
};

// With Ctrl or Meta, only these keys are for the editor. The program would keep the others from the browser.
const EDITING_KEYS = /^([acsvxyz]|Arrow.+|Backspace|Delete|Home|End)$/i;

function belongsToBrowser(event) {
  if (["Tab", "F5", "F11", "F12"].includes(event.key)) return true;
  if (["Control", "Alt", "Meta", "Shift"].includes(event.key) || event.getModifierState("AltGraph")) return false;
  return event.altKey || ((event.ctrlKey || event.metaKey) && !EDITING_KEYS.test(event.key));
}

function routeKey(event) {
  if (belongsToBrowser(event)) event.stopPropagation();
  // The program cancels every key that it gets, and egui would then hear nothing from the clipboard.
  else if ((event.ctrlKey || event.metaKey) && /^[cvx]$/i.test(event.key)) event.preventDefault = () => {};
}

addEventListener("keydown", routeKey, { capture: true });

export default function watchProgram(fail) {
  addEventListener("error", ({ error }) => error instanceof WebAssembly.RuntimeError && fail("The program has crashed. Unsaved work is kept."));
  canvas.addEventListener("webglcontextlost", () => fail("The browser has reset its graphics, so the page must be reloaded. Unsaved work is kept."));
}
