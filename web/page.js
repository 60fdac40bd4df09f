// Loads a program with a progress bar, and is the page's side of the playground.

import startUnpacker, { unpack } from "./unpack.js";

const message = document.getElementById("message");
const loading = document.getElementById("loading");
let newFragment = location.hash.slice(1);
let panelToggled = false;

window.page = {
  takeFragment() {
    const fragment = newFragment;
    newFragment = undefined;
    return fragment;
  },
  setFragment(fragment) {
    history.replaceState(null, "", fragment ? `#${fragment}` : location.pathname + location.search);
  },
  takePanelToggle() {
    const toggled = panelToggled;
    panelToggled = false;
    return toggled;
  },
  prefersReducedMotion: () => matchMedia("(prefers-reduced-motion: reduce)").matches,
  // A message may quote a stranger's link, so it is never markup.
  say(text) {
    message.textContent = text;
    message.hidden = !text;
  },
};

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

addEventListener("hashchange", () => (newFragment = location.hash.slice(1)));
document.getElementById("panel")?.addEventListener("click", () => (panelToggled = !panelToggled));
document.getElementById("copy")?.addEventListener("click", async ({ target }) => {
  try {
    await navigator.clipboard.writeText(location.href);
    target.textContent = "Copied";
    setTimeout(() => (target.textContent = "Copy link"), 1500);
  } catch {
    page.say("This browser keeps its clipboard closed. The address bar has the link.");
  }
});

// The file is compressed beforehand, so that it is small on any static host.
async function download(address) {
  const response = await fetch(address);
  if (!response.ok) throw new Error(`${address} gave status ${response.status}`);
  const total = Number(response.headers.get("Content-Length"));
  let received = 0;
  const counter = new TransformStream({
    transform(chunk, output) {
      received += chunk.length;
      if (total) loading.querySelector("progress").value = Math.min(received / total, 1);
      output.enqueue(chunk);
    },
  });
  const [packed] = await Promise.all([new Response(response.body.pipeThrough(counter)).arrayBuffer(), startUnpacker()]);
  return unpack(new Uint8Array(packed));
}

export async function start(program) {
  try {
    if (!document.createElement("canvas").getContext("webgl2")) {
      page.say("This page needs WebGL2, which this browser lacks or has switched off.");
      return;
    }
    const [script, bytes] = await Promise.all([import(`./${program}.js`), download(`${program}.wasm.lzma`)]);
    await script.default({ module_or_path: bytes });
    document.querySelector("canvas").focus();
  } catch (error) {
    page.say(`It could not start: ${error.message}`);
    throw error;
  } finally {
    loading.hidden = true;
  }
}
