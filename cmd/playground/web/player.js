// The player shows one step, and moves through the steps and stages.

const $ = (id) => document.getElementById(id);

class Player {
  // change is called with the settings that name another step.
  constructor(change) {
    this.change = change;
    $("back").onclick = () => this.move(-1);
    $("next").onclick = () => this.move(1);
    $("play").onclick = () => (this.timer ? this.pause() : this.play());
    $("slider").oninput = () => change({ step: $("slider").value });
    $("block-number").onchange = () => change({ in: $("block-number").value, step: 1 });
    $("stages").onchange = (event) => change({ stage: event.target.value, step: 1 });
    // After a click on a tab or a stage, the arrow keys should step, not choose another.
    document.addEventListener("pointerup", ({ target }) => {
      if (target.matches("[value=steps], #stages input")) setTimeout(() => $("slider").focus({ preventScroll: true }));
    });
    document.addEventListener("keydown", (event) => this.key(event));
  }

  show(reply) {
    this.now = reply;
    const { stages = [], stage, step = 1, steps = 1, blocks = 0 } = reply;
    if (this.listed !== String(stages)) { // or the one with the focus would be lost
      this.listed = String(stages);
      $("stages").replaceChildren(...stages.map(([id, title], i) =>
        element("label", [Object.assign(element("input", []), { type: "radio", name: "stage-choice", value: id }), `${i + 1}. ${title}`])));
    }
    for (const choice of $("stages").querySelectorAll("input")) choice.checked = choice.value === stage;
    Object.assign($("slider"), { max: steps, value: step });
    Object.assign($("block-number"), { max: blocks, value: reply.block ?? 1 });
    $("in").hidden = blocks < 2;
    $("position").textContent = `${step.toLocaleString("en")} of ${steps.toLocaleString("en")}`;
    $("sentence").textContent = reply.sentence;

    // The scene never shrinks within a stage, so the page stands still.
    const scene = $("scene");
    scene.style.minHeight = stage === this.stage ? `${scene.offsetHeight}px` : "";
    this.stage = stage;
    patch(scene, reply.sceneHTML);
    for (const pane of scene.querySelectorAll(".scroll, .tape")) {
      const now = pane.querySelector(".now")?.getBoundingClientRect(), frame = pane.getBoundingClientRect();
      if (now) pane.scrollBy(now.left + now.width / 2 - frame.left - frame.width / 2, now.bottom - frame.bottom + 40);
      else pane.scrollTop = pane.scrollHeight;
    }
  }

  // move goes one step, into the next stage if need be, and reports whether it could.
  move(by) {
    const step = this.now.step + by;
    if (!(step >= 1 && step <= this.now.steps)) return this.skip(by, by > 0 ? 1 : 2 ** 30);
    this.change({ step });
    return true;
  }

  skip(by, step) {
    const { stages = [], stage, block, blocks } = this.now;
    const next = stages[stages.findIndex(([id]) => id === stage) + by];
    if (next) this.change({ stage: next[0], step });
    else if (block + by >= 1 && block + by <= blocks) this.change({ in: block + by, stage: by > 0 ? "" : "decode", step });
    else return false;
    return true;
  }

  play() {
    $("play").textContent = "Pause";
    this.timer = setInterval(() => ($("steps-view").offsetParent && this.move(1)) || this.pause(), 900);
  }

  pause() {
    $("play").textContent = "Play";
    this.timer = clearInterval(this.timer);
  }

  key(event) {
    const onSlider = event.target === $("slider");
    const hasOwnArrows = event.target.matches("input, select, textarea") || event.target.scrollWidth > event.target.clientWidth && event.target.matches(".scroll");
    if (!$("steps-view").offsetParent || hasOwnArrows && !onSlider || event.altKey || event.ctrlKey || event.metaKey) return;
    const action = {
      ArrowLeft: () => this.move(-1),
      ArrowRight: () => this.move(1),
      ...(onSlider && { PageUp: () => this.skip(-1, 1), PageDown: () => this.skip(1, 1) }),
    }[event.key];
    if (!action) return;
    event.preventDefault();
    this.pause();
    action();
  }
}
