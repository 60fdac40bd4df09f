// The page's buttons, its message and its address. The programs call the object at the end.

const element = (id) => document.getElementById(id);

// A browser may refuse all storage.
function stored(storage, key, value) {
  try {
    if (value !== undefined) window[storage].setItem(`bevy_lightning_${key}`, value);
    return window[storage].getItem(`bevy_lightning_${key}`);
  } catch {
    return null;
  }
}

// A message may quote a stranger's link, so it is never markup.
function say(text) {
  element("message").textContent = text;
  document.querySelector("aside").hidden = !text;
}
element("close").addEventListener("click", () => say(""));

// `isNew` means that the program has not been told the value yet.
const settings = {};

function set(name, value, isNew) {
  settings[name] = { value, isNew };
  element(name).setAttribute("aria-pressed", value);
}

function choose(name, value, isNew) {
  set(name, value, isNew);
  stored("localStorage", name, value);
}

const defaults = { reduced: matchMedia("(prefers-reduced-motion: reduce)").matches, muted: false };
for (const [name, value] of Object.entries(defaults)) {
  set(name, (stored("localStorage", name) ?? `${value}`) === "true", true);
  element(name).addEventListener("click", () => choose(name, !settings[name].value, true));
}

let newFragment;
// The link to what is shown, or the reason why that has none.
let link = { error: "it is still loading" };
let addressTimer;

function readAddress() {
  clearTimeout(addressTimer);
  say("");
  newFragment = location.hash.slice(1);
  // Anyone can write a link, and what it holds may strobe. The visitor's own comes back with a reload.
  if (newFragment && newFragment !== stored("sessionStorage", "link") && !settings.reduced.value) {
    set("reduced", true, true);
    say("A link starts with reduced flashing. The button above switches that off.");
  }
}
readAddress();
addEventListener("hashchange", readAddress);

element("copy").addEventListener("click", async ({ target }) => {
  if (link.error) return say(`There is no link to copy: ${link.error}`);
  try {
    await navigator.clipboard.writeText(new URL(`#${link.fragment}`, location.href).href);
    target.textContent = "Copied";
    setTimeout(() => (target.textContent = "Copy link"), 1500);
  } catch {
    say("This browser keeps its clipboard closed. The address bar has the link.");
  }
});

let panelToggled = false;
element("panel").addEventListener("click", () => (panelToggled = !panelToggled));

// Keys go back to the program after a click, but stay on a button that was pressed with the keyboard.
for (const bar of document.querySelectorAll("header, aside")) {
  bar.addEventListener("click", ({ detail }) => detail && document.querySelector("canvas").focus());
}

export default {
  say,
  syncSetting(name, valueInProgram) {
    if (settings[name].isNew) settings[name].isNew = false;
    else if (settings[name].value !== valueInProgram) choose(name, valueInProgram, false);
    return settings[name].value;
  },
  takeFragment() {
    const fragment = newFragment;
    newFragment = undefined;
    return fragment;
  },
  setLink(fragment, error) {
    // The address of a first visit stays short, and that of a stranger's link stays a stranger's.
    const isFirst = !("fragment" in link);
    link = { fragment, error };
    if (error || isFirst) return;
    // Safari limits how often the address may change.
    clearTimeout(addressTimer);
    addressTimer = setTimeout(() => {
      history.replaceState(null, "", `#${fragment}`);
      // With reduced flashing on, the visitor may not have seen it in full.
      stored("sessionStorage", "link", settings.reduced.value ? "" : fragment);
    }, 300);
  },
  takePanelToggle() {
    const toggled = panelToggled;
    panelToggled = false;
    return toggled;
  },
  download(name, bytes) {
    const href = URL.createObjectURL(new Blob([bytes]));
    Object.assign(document.createElement("a"), { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
  },
};
