"use strict";
// Makes each heat map on the page answer to the pointer and the keyboard.
// map.go says what its cells are.

function element(name, content, className = "") {
  const made = document.createElement(name);
  made.append(...[content].flat());
  made.className = className;
  return made;
}

const plural = (n, noun) => `${n.toLocaleString("en")} ${noun}${n === 1 ? "" : "s"}`;

class HeatMap {
  static #all = new WeakMap();

  // of returns the map that an element is part of. Each is read on first use.
  static of(part) {
    const root = part.closest?.(".map");
    if (root && !HeatMap.#all.has(root)) HeatMap.#all.set(root, new HeatMap(root));
    return root && HeatMap.#all.get(root);
  }

  // forget takes the script's marks off a map whose content is about to change.
  static forget(root) {
    HeatMap.#all.get(root)?.unmark();
    HeatMap.#all.delete(root);
  }

  constructor(root) {
    const { value, dataset } = root.querySelector("data");
    this.text = root.querySelector(".text");
    this.boxes = root.querySelector(".boxes");
    this.detail = root.querySelector(".detail");
    this.from = Number(value);
    this.hex = dataset.bytes;
    this.units = dataset.units;
    this.trail = []; // the cells left for their sources

    let end = this.from;
    const sizes = dataset.cells.split(" ");
    this.cells = [...this.text.querySelectorAll("span")].map((span, i) => ({ span, i, start: end, end: (end += Number(sizes[i])) }));
    end = this.from;
    this.tokens = dataset.tokens.split(";").map((token) => {
      const fields = token.split(",");
      const [size, distance, cost, bit] = fields.map(Number);
      return { start: end, end: (end += size), size, distance, cost, bit, first: fields[4], second: fields[5] };
    });
  }

  cellAt(offset) { return offset >= this.from ? this.cells.find((cell) => offset < cell.end) : undefined; }
  cellOf(span) { return this.cells.find((cell) => cell.span === span); }
  tokensOf(cell) { return this.tokens.filter((token) => token.start < cell.end && token.end > cell.start); }

  bytes(start, end) {
    const shown = this.hex.slice(2 * (start - this.from), 2 * (Math.min(end, start + 12) - this.from));
    return element("code", shown.replace(/..\B/g, "$& ") + (end > start + 12 ? " …" : ""));
  }

  // choose makes a cell the one to which the panel returns, and brings it into view.
  choose(cell, { scrollPage = true } = {}) {
    if (!cell) return;
    this.chosen = cell;
    this.show(cell);
    if (scrollPage) {
      cell.span.scrollIntoView({ block: "nearest" });
    } else if (cell.span.offsetTop < this.text.scrollTop || cell.span.offsetTop + 30 > this.text.scrollTop + this.text.clientHeight) {
      this.text.scrollTop = cell.span.offsetTop - this.text.clientHeight / 2;
    }
  }

  unmark() {
    this.shown?.span.classList.remove("chosen");
    this.boxes.replaceChildren();
    this.outlined = undefined;
  }

  // reflow draws the outline again after the lines have been broken anew.
  reflow() {
    this.boxes.replaceChildren();
    if (this.outlined) this.outline(...this.outlined);
  }

  show(cell) {
    if (!cell || cell === this.shown) return;
    this.unmark();
    this.shown = cell;
    cell.span.classList.add("chosen");

    const tokens = this.tokensOf(cell);
    const match = tokens.find((token) => token.distance > 0);
    this.detail.replaceChildren(...(tokens.length > 1 ? this.describeCharacter(cell, tokens) : this.describeToken(cell, tokens[0])));
    if (match) {
      this.outline(match.start - match.distance, match.end - match.distance);
      this.detail.append(element("button", "Go to its source", "to-source"));
    }
    this.text.dispatchEvent(new CustomEvent("pointed", { bubbles: true, detail: { at: cell.start, start: tokens[0].start, end: tokens.at(-1).end } }));
  }

  quote(cell) {
    const text = [...cell.span.textContent.replaceAll("\n", "")];
    return ["“", element("bdi", text.length > 32 ? text.slice(0, 32).join("") + "…" : text.join("")), "”"];
  }

  describeToken(cell, token) {
    const spell = (name, bits) => {
      const [codeword, extra] = bits.split(" ");
      return element("p", [`${name} `, element("code", codeword), ...(extra ? [", extra bits ", element("code", extra)] : [])]);
    };
    const place = element("p", [token.size === 1 ? "Byte " : "Bytes ", this.bytes(token.start, token.end),
      ` in hex; at byte ${Math.floor(token.bit / 8)}, bit ${token.bit % 8} of the file`]);
    const cost = plural(token.cost, "bit");
    if (token.distance > 0) {
      const head = ["Match ", ...this.quote(cell), `: ${token.size} bytes from ${token.distance.toLocaleString("en")} back, in ${cost}`];
      return [element("strong", head), spell("Length codeword", token.first), spell("Distance codeword", token.second), place];
    }
    if (token.first) return [element("strong", ["Literal ", ...this.quote(cell), ` in ${cost}`]), spell("Codeword", token.first), place];
    return [element("strong", `${plural(token.size, "stored byte")} in ${cost}`), place];
  }

  // describeCharacter adds up a character that several tokens share.
  describeCharacter(cell, tokens) {
    const round = (bits) => plural(Math.round(bits * 10) / 10, "bit");
    let total = 0;
    const parts = tokens.map((token) => {
      const start = Math.max(token.start, cell.start), end = Math.min(token.end, cell.end);
      const share = (token.cost * (end - start)) / token.size;
      total += share;
      let how = [`, stored: ${round(share)}`];
      if (token.distance > 0) how = [`, in a match of ${token.size} bytes from ${token.distance} back: ${round(share)} of its ${token.cost}`];
      else if (token.first) how = [`, a literal: ${round(share)}, `, element("code", token.first)];
      return element("p", [end - start === 1 ? "Byte " : "Bytes ", this.bytes(start, end), ...how]);
    });
    return [element("strong", [...this.quote(cell), ` is ${cell.end - cell.start} bytes, in ${round(total)}`]), ...parts];
  }

  // pointAt returns the text node that shows the byte at offset, and where in it
  // that byte's character starts or ends.
  pointAt(offset, atEnd) {
    const cell = this.cellAt(offset);
    let units = 0, last = 0;
    for (let i = cell.start; i <= offset; i++) {
      const width = parseInt(this.units[i - this.from], 36);
      units += width;
      last = width || last;
    }
    return [cell.span.firstChild, atEnd ? units : units - last];
  }

  // outline draws a box around each unbroken run of the bytes from start to end.
  outline(start, end) {
    this.outlined = [start, end];
    if (end <= this.from) return;
    const range = document.createRange();
    range.setStart(...this.pointAt(Math.max(start, this.from), false));
    range.setEnd(...this.pointAt(end - 1, true));
    const lines = [];
    for (const { left, right, top, bottom } of range.getClientRects()) {
      if (left === right) continue;
      const line = lines.find((line) => Math.abs(line.top - top) < 10 && left < line.right + 1 && right > line.left - 1);
      if (line) Object.assign(line, { left: Math.min(line.left, left), right: Math.max(line.right, right) });
      else lines.push({ left, right, top, bottom });
    }
    const origin = this.text.getBoundingClientRect();
    for (const line of lines) {
      const box = element("i", "", "source");
      box.style.cssText = `left:${line.left - origin.left - this.text.clientLeft}px;width:${line.right - line.left}px;` +
        `top:${line.top - origin.top - this.text.clientTop + this.text.scrollTop}px;height:${line.bottom - line.top}px`;
      this.boxes.append(box);
    }
  }

  // goToSource leaves a source that is not on this map to whoever can show it.
  goToSource() {
    const cell = this.shown, match = cell && this.tokensOf(cell).find((token) => token.distance > 0);
    if (!match) return;
    const offset = Math.max(match.start, cell.start) - match.distance;
    if (offset < this.from) {
      this.text.dispatchEvent(new CustomEvent("seek", { bubbles: true, detail: offset }));
      return;
    }
    this.trail.push(cell);
    this.text.focus({ preventScroll: true });
    this.choose(this.cellAt(offset));
    this.boxes.replaceChildren();
    this.outline(match.start - match.distance, match.end - match.distance);
    this.detail.append(element("button", "Back to the match", "to-match"));
  }

  goBack() {
    this.text.focus({ preventScroll: true });
    this.choose(this.trail.pop());
  }

  // vertical returns the nearest cell that starts on a line above (-1) or below (1).
  vertical(cell, direction) {
    const box = (cell) => cell.span.getClientRects()[0], here = box(cell);
    let best;
    for (let next = cell; (next = this.cells[next.i + direction]); ) {
      if (Math.abs(box(next).top - here.top) < 10) continue;
      if (best && Math.abs(box(next).top - box(best).top) >= 10) break;
      if (!best || Math.abs(box(next).left - here.left) < Math.abs(box(best).left - here.left)) best = next;
    }
    return best;
  }

  key(event) {
    const cell = this.shown ?? this.cells[0];
    const action = {
      ArrowLeft: () => this.choose(this.cells[cell.i - 1]),
      ArrowRight: () => this.choose(this.cells[cell.i + 1]),
      ArrowUp: () => this.choose(this.vertical(cell, -1)),
      ArrowDown: () => this.choose(this.vertical(cell, 1)),
      Home: () => this.choose(this.cells[0]),
      End: () => this.choose(this.cells.at(-1)),
      Enter: () => this.goToSource(),
      Backspace: () => this.goBack(),
    }[event.key];
    if (!action || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    action();
  }
}

for (const [type, selector, handle] of [
  ["mousemove", ".map .text span", (map, event) => map.show(map.cellOf(event.target))],
  ["mouseout", ".map .text, .map .text *", (map, event) => map.text.contains(event.relatedTarget) || map.show(map.chosen)],
  ["click", ".map .text span", (map, event) => map.choose(map.cellOf(event.target), { scrollPage: false })],
  ["dblclick", ".map .text span", (map) => map.goToSource()],
  ["click", ".map .to-source", (map) => map.goToSource()],
  ["click", ".map .to-match", (map) => map.goBack()],
  ["focusin", ".map .text:focus-visible", (map) => map.choose(map.shown ?? map.cells[0])],
  ["keydown", ".map .text", (map, event) => map.key(event)],
]) {
  document.addEventListener(type, (event) => event.target.matches?.(selector) && handle(HeatMap.of(event.target), event));
}
addEventListener("resize", () => document.querySelectorAll(".map").forEach((root) => HeatMap.of(root).reflow()));
