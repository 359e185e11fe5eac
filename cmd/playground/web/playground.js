// Joins the controls to the program. All that is worked out, and all markup, comes
// from gzx(action, settings, bytes); anything else that is shown is set as text.

let state; // as readAddress gives it
let loaded = {}; // the reply to the latest input

const ask = (action, more, bytes) => gzx(action, { ...state.settings, ...more }, bytes);
const player = new Player((settings) => update(settings));

const keepAddress = throttled(() => {
  const address = addressOf(state);
  history.replaceState(null, "", address ?? "#");
  $("link").disabled = !address;
  $("status").textContent = address ? "" : "This input is too long for a link, so the address does not keep it.";
});

function say(id, message) {
  $(id).textContent = message ?? "";
  $(id).hidden = !message;
}

// update takes in changed settings and shows the result. The input is read again
// only if reload is set.
function update(settings, { reload } = {}) {
  Object.assign(state.settings, settings);
  if (reload) {
    loaded = ask("load", {}, state.file?.bytes ?? new TextEncoder().encode(state.typed));
    patch($("figures"), loaded.figuresHTML);
    say("message", loaded.message);
  }
  showControls();
  if (loaded.ready) ({ overview: showOverview, steps: showSteps, compare: showComparison })[state.settings.view]();
  keepAddress();
}

function showControls() {
  const { settings, file, file2 } = state, plain = settings.mode === "huffman";
  if (plain && settings.view === "compare") settings.view = "overview";
  for (const control of document.querySelectorAll("select[name], [name=mode], [name=view]")) {
    if (control.type === "radio") control.checked = control.value === settings[control.name];
    else if (control.value !== settings[control.name]) control.value = settings[control.name];
  }
  const shown = {
    box: !file, dropped: file, encoder: !plain && loaded.ours !== false, limit: plain,
    "read-as": !plain && ["hex", "file"].includes(settings.input), results: loaded.ready,
    "compare-tab": !plain, edit: !plain && loaded.ready && (loaded.ours || file), save: loaded.ours, encoder2: !file2, "close-other": file2,
    overview: settings.view === "overview", "steps-view": settings.view === "steps", "compare-view": settings.view === "compare",
  };
  for (const id in shown) $(id).hidden = !shown[id];
  $("box").placeholder = { text: "Type here", hex: "1f 8b 08 00 …", counts: "A 5, B 2, C 1" }[settings.input] ?? "";
  $("dropped-name").textContent = file?.name ?? "";
  $("other-name").textContent = file2?.name ?? "";
}

function showOverview() {
  const reply = ask("overview");
  patch($("overview"), reply.overviewHTML);
  point($("overview"), reply.begin);
}

const mapsIn = (view) => [...view.querySelectorAll(".map")].map(HeatMap.of);

// point chooses a byte on a view's first map: the one in the settings, or else a good one.
function point(view, good) {
  const [map] = mapsIn(view);
  map?.choose(map.cellAt(parseInt(state.settings.at)) ?? map.cellAt(good) ?? map.cells[0], { scrollPage: false });
}

function showSteps() {
  const reply = ask("step");
  if (reply.stage) Object.assign(state.settings, { stage: reply.stage, step: reply.step, in: reply.block || 1 });
  player.show(reply);
}

function showComparison() {
  const reply = ask("compare");
  say("compare-message", reply.message);
  patch($("compare"), reply.compareHTML);
  point($("compare"), reply.begin);
}

// visit makes an address the state of the page.
function visit(address) {
  state = readAddress(address);
  $("box").value = state.typed ??= verse;
  for (const [name, value] of Object.entries(state.settings)) {
    const choices = [...document.querySelectorAll(`select[name=${name}] option, input[name=${name}]`)];
    if (choices.length > 0 && !choices.some((choice) => choice.value === value)) state.settings[name] = defaults[name];
  }
  ask("other", {}, state.file2?.bytes);
  update({}, { reload: true });
  if (state.damaged) say("message", "The file in this link is damaged; perhaps the link was cut short.");
}

// read takes one byte more than the limit, which is enough to be refused.
async function read(file) {
  try {
    return { name: file.name, bytes: new Uint8Array(await file.slice(0, Number(document.body.dataset.maxBytes) + 1).arrayBuffer()) };
  } catch (error) {
    say("message", `${file.name} could not be read: ${error.message}`);
  }
}

// Each kind of input has its own draft, so that a look at another loses nothing.
const drafts = { counts: "A 5, B 2, R 2, C 1, D 1" };

const hexOf = (bytes) => Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join(" ");

// setInput changes to another kind of input: to a file or a text if one is given, and else to its draft.
function setInput(input, { file, typed, ...settings } = {}) {
  drafts[state.settings.input] = state.typed;
  const text = drafts.text ?? verse;
  state.file = file;
  $("box").value = state.typed = typed ?? drafts[input] ?? (input === "hex" ? hexOf(new TextEncoder().encode(text)) : text);
  $("examples").value = "";
  update({ input, format: "", at: "", in: 1, step: 1, ...settings }, { reload: true });
}

const setFile = (file) => setInput("file", { file });

function setOther(file) {
  state.file2 = file;
  ask("other", {}, file?.bytes);
  update({ view: "compare" });
}

function listenToInput() {
  $("box").oninput = () => {
    state.typed = $("box").value;
    $("examples").value = "";
    const beforeCaret = new TextEncoder().encode(state.typed.slice(0, $("box").selectionEnd)).length - 1;
    update({ at: state.settings.input === "text" && beforeCaret >= 0 ? beforeCaret : "" }, { reload: true }); // the map follows the caret
  };
  document.addEventListener("change", ({ target: { name, value } }) => {
    if (name === "input") setInput(value, value === "counts" ? { mode: "huffman" } : {});
    else if (name === "mode" && state.settings.input === "counts") setInput("text", { mode: value });
    else if (name in defaults) update({ [name]: value }, { reload: name !== "view" && !name.endsWith("2") });
  });
  $("examples").onchange = () => $("examples").value && visit(String(new URLSearchParams({ view: state.settings.view, ...examples[$("examples").value] })));
  addEventListener("hashchange", (event) => visit(new URL(event.newURL).hash)); // by now, keepAddress may have changed location

  for (const [button, chooser, take] of [["open", "chooser", setFile], ["open-other", "other-chooser", setOther]]) {
    $(button).onclick = () => $(chooser).click();
    $(chooser).onchange = async () => {
      const file = $(chooser).files[0] && await read($(chooser).files[0]);
      $(chooser).value = "";
      if (file) take(file);
    };
  }
  $("close").onclick = () => { setInput("text"); $("box").focus(); };
  $("close-other").onclick = () => { setOther(undefined); $("open-other").focus(); };
  document.addEventListener("dragover", (event) => event.dataTransfer.types.includes("Files") && event.preventDefault());
  document.addEventListener("drop", async (event) => {
    if (event.dataTransfer.files.length === 0) return;
    event.preventDefault();
    const [first, second] = await Promise.all([...event.dataTransfer.files].slice(0, 2).map(read));
    if (first) setFile(first);
    if (second) setOther(second);
  });
}

function listenToResults() {
  $("link").onclick = async () => {
    keepAddress(true);
    try {
      await navigator.clipboard.writeText(location.href);
      $("status").textContent = "The link is copied. It opens this page as it is now.";
    } catch {
      $("status").textContent = "The browser would not copy it, but the address bar has the link.";
    }
  };
  $("save").onclick = () => {
    const href = URL.createObjectURL(new Blob([ask("file").bytes], { type: "application/gzip" }));
    Object.assign(element("a", []), { href, download: `${state.file?.name || "playground"}.gz` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  };
  $("edit").onclick = () => {
    setInput("hex", { typed: hexOf(ask("file").bytes), format: loaded.ours ? "" : state.settings.format });
    $("box").focus();
  };

  $("overview").addEventListener("pointed", (event) => patch($("overview").querySelector(".why"), ask("why", event.detail).whyHTML));
  // Each of two maps follows the other.
  let following = false;
  $("compare").addEventListener("pointed", (event) => {
    if (following) return;
    following = true;
    for (const map of mapsIn($("compare")).filter((map) => map.text !== event.target)) map.choose(map.cellAt(event.detail.at), { scrollPage: false });
    following = false;
  });
  $("results").addEventListener("seek", (event) => {
    update({ at: event.detail });
    event.target.focus();
  });
  $("results").addEventListener("click", ({ target }) => target.dataset?.at && update({ at: target.dataset.at }));
}

// A browser compiles well only what it has seen run often, so the first keys would
// be slow. warmUp goes through their work unseen, until the input changes.
async function warmUp() {
  const first = loaded, scratch = element("div", []), text = document.querySelector("style").textContent;
  for (let round = 0; round < 8; round++) {
    await new Promise((resume) => setTimeout(resume, 50));
    if (loaded !== first || state.file || state.typed.length > 4096) return;
    gzx("load", { input: "text" }, new TextEncoder().encode(text.slice(100 * round).slice(0, 2048)));
    patch(scratch, gzx("overview", {}).overviewHTML);
    gzx("compare", { level2: 12 });
    ask("load", {}, new TextEncoder().encode(state.typed)); // the program holds one input at a time
  }
}

async function start() {
  for (const suffix of ["", "2"]) {
    $("encoder" + suffix).append($("encoder-controls").content.cloneNode(true));
    for (const select of $("encoder" + suffix).querySelectorAll("select")) select.name += suffix;
    for (let level = 0; level <= 12; level++) document.querySelector(`[name=level${suffix}]`).add(new Option(level));
  }
  for (let bits = 1; bits <= 15; bits++) document.querySelector("[name=limit]").add(new Option(plural(bits, "bit"), bits));
  for (const name in examples) $("examples").add(new Option(name));

  // The browser's own gunzip unpacks the program, and nothing else.
  const packed = new Blob([fromBase64($("wasm").textContent)]).stream();
  const go = new Go();
  const { instance } = await WebAssembly.instantiate(await new Response(packed.pipeThrough(new DecompressionStream("gzip"))).arrayBuffer(), go.importObject);
  go.run(instance).finally(() => say("message", "The playground has stopped. Reload the page to start it again."));
  listenToInput();
  listenToResults();
  visit(location.hash);
  // On a phone the input fills the screen, and a link to a step should show the step.
  if (state.settings.view !== "overview" && $("results").getBoundingClientRect().top > innerHeight / 2) $("results").scrollIntoView();
  document.body.dataset.started = performance.now();
  warmUp();
}

start().catch((error) => say("message", `The playground could not start in this browser: ${error.message}`));
