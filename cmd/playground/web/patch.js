// patch makes an element hold some markup by changing only what differs. A key
// changes little, and a browser takes far longer to lay out new nodes than to
// compare them. What is open, scrolled or focused stays so.
function patch(parent, markup = "") {
  const template = document.createElement("template");
  template.innerHTML = markup;
  for (const map of parent.querySelectorAll(".map")) HeatMap.forget(map);
  patchChildren(parent, template.content);
}

function patchChildren(parent, model) {
  const have = [...parent.childNodes], want = [...model.childNodes];
  // Matching the ends first keeps an insertion from shifting all that follows.
  if (have.length !== want.length) {
    while (have.length > 0 && want.length > 0 && have.at(-1).isEqualNode(want.at(-1))) have.pop(), want.pop();
  }
  const after = parent.childNodes[have.length] ?? null;
  want.forEach((node, i) => (have[i] ? patchNode(have[i], node) : parent.insertBefore(node, after)));
  for (const node of have.slice(want.length)) node.remove();
}

function patchNode(node, model) {
  if (node.isEqualNode(model)) return;
  if (node.nodeName !== model.nodeName) return node.replaceWith(model);
  if (node.nodeType === Node.TEXT_NODE) return void (node.data = model.data);
  for (const name of new Set([...node.getAttributeNames(), ...model.getAttributeNames()])) {
    const value = model.getAttribute(name);
    if (name === "open" && node.firstChild?.isEqualNode(model.firstChild) || value === node.getAttribute(name)) continue;
    if (value === null) node.removeAttribute(name);
    else node.setAttribute(name, value);
  }
  patchChildren(node, model);
}
