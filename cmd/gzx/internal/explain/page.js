"use strict";
const text = document.getElementById("text");
const detail = document.getElementById("detail");
const widths = document.getElementById("widths").value;

const tokens = [...text.children].map((span) => {
  const fields = span.dataset.token.split(",");
  const [start, end, distance, cost, bit] = fields.map(Number);
  return { span, start, end, distance, cost, bit, bits: fields[5] };
});
const tokenOf = new Map(tokens.map((token) => [token.span, token]));

// pointAt returns the text node that shows the byte at offset, and where in it
// that byte starts or ends.
function pointAt(offset, atEnd) {
  const token = tokens.find((t) => offset < t.end);
  let units = 0;
  for (let i = token.start; i < offset + (atEnd ? 1 : 0); i++) units += Number(widths[i]);
  return [token.span.firstChild, units];
}

// outline draws boxes around the bytes from start to end, and returns their text.
function outline(start, end) {
  const range = document.createRange();
  range.setStart(...pointAt(start, false));
  range.setEnd(...pointAt(end - 1, true));
  const lines = new Map();
  for (const box of range.getClientRects()) {
    const row = Math.round((box.top + box.bottom) / 2 / 8);
    const line = lines.get(row) ?? box;
    if (box.width > 0) {
      lines.set(row, { left: Math.min(line.left, box.left), right: Math.max(line.right, box.right), top: line.top, bottom: line.bottom });
    }
  }
  const origin = text.getBoundingClientRect();
  for (const line of lines.values()) {
    const mark = element("i", "");
    mark.className = "source";
    mark.style.cssText = `left:${line.left - origin.left}px;top:${line.top - origin.top}px;` +
      `width:${line.right - line.left}px;height:${line.bottom - line.top}px`;
    text.append(mark);
  }
  return range.toString();
}

function element(name, content) {
  const made = document.createElement(name);
  made.textContent = content;
  return made;
}

// spell names the codeword and any extra bits of a field.
function spell(name, bits) {
  const [codeword, extra] = bits.split(" ");
  const parts = [`${name} codeword`, element("code", codeword)];
  return extra ? [...parts, "extra bits", element("code", extra)] : parts;
}

function show(event) {
  const token = tokenOf.get(event.target);
  if (!token) return;
  for (const old of text.querySelectorAll(".source")) old.remove();
  text.querySelector(".chosen")?.classList.remove("chosen");
  token.span.classList.add("chosen");

  const size = token.end - token.start;
  const second = element("div", `At byte ${Math.floor(token.bit / 8)}, bit ${token.bit % 8} of the file: `);
  let first;
  if (token.distance > 0) {
    const from = token.start - token.distance;
    const source = outline(from, from + size).replaceAll("\n", "");
    const [length, distance] = token.bits.split("|");
    first = `Match: ${size} bytes from ${token.distance} back, “${source.length > 40 ? source.slice(0, 40) + "…" : source}”, ` +
      `in ${token.cost} bits: ${(token.cost / size).toFixed(2)} per byte`;
    second.append(...spell("length", length), ...spell("distance", distance));
  } else if (token.bits) {
    first = `Literal “${token.span.textContent.replace("\n", "")}” in ${token.cost} bits`;
    second.append(...spell("its", token.bits));
  } else {
    first = `${size} stored bytes`;
    second.append("8 bits each, as they are");
  }
  detail.replaceChildren(element("strong", first), second);
}

text.addEventListener("mouseover", show);
text.addEventListener("focusin", show);
