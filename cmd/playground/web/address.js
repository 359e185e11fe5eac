// The address holds the whole state of the page, so that a link brings it back.
// Its names are in docs/playground.md, and links to it must go on working.

const defaults = {
  mode: "deflate", input: "text", format: "", level: "6", strategy: "", block: "", limit: "",
  view: "overview", at: "", in: "1", stage: "", step: "1", level2: "12", strategy2: "", block2: "",
};

// Longer links are cut by mail and chat programs, and then by browsers.
const maxLinkBytes = 64 * 1024;

const fromBase64 = (text) => Uint8Array.fromBase64?.(text) ?? Uint8Array.from(atob(text), (c) => c.charCodeAt(0));
const toBase64 = (bytes) => btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));

// readAddress returns the settings, what is in the box, and the two files. A
// file that cannot be read is left out, and damaged says so.
function readAddress(address) {
  const query = new URLSearchParams(address.replace(/^#/, ""));
  const state = { settings: {}, typed: undefined };
  for (const name in defaults) state.settings[name] = query.get(name) ?? defaults[name];
  for (const key of ["file", "file2"].filter((key) => query.has(key))) {
    try {
      state[key] = { name: query.get(key.replace("file", "name")) ?? "", bytes: fromBase64(query.get(key).replaceAll("-", "+").replaceAll("_", "/")) };
    } catch {
      state.damaged = true;
    }
  }
  const kind = ["text", "hex", "counts"].find((kind) => query.has(kind));
  state.typed = kind && query.get(kind);
  state.settings.input = state.file ? "file" : kind ?? "text";
  if (state.settings.input === "counts") state.settings.mode = "huffman";
  return state;
}

// addressOf is the reverse of readAddress. It returns null if the input is too long.
function addressOf({ settings, typed, file, file2 }) {
  if ((file?.bytes.length ?? typed.length) + (file2?.bytes.length ?? 0) > maxLinkBytes) return null;
  const query = new URLSearchParams();
  for (const name in defaults) {
    if (name !== "input" && String(settings[name]) !== defaults[name]) query.set(name, settings[name]);
  }
  if (!file) query.set(settings.input, typed);
  for (const [suffix, each] of [["", file], ["2", file2]].filter(([, each]) => each)) {
    query.set("name" + suffix, each.name);
    query.set("file" + suffix, toBase64(each.bytes).replaceAll("+", "-").replaceAll("/", "_"));
  }
  return "#" + query;
}

// throttled returns a function that runs action at once, but no more than twice a
// second: browsers refuse a page that changes its address too often.
function throttled(action) {
  let last = -Infinity, timer;
  return (now) => {
    clearTimeout(timer);
    const run = () => { last = performance.now(); action(); };
    const wait = now ? 0 : last + 500 - performance.now();
    if (wait > 0) timer = setTimeout(run, wait);
    else run();
  };
}
