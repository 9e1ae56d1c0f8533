// Conveniences for the correction form, which also works without them. The rows are what is sent.
const list = document.getElementById("rows");
const preview = document.getElementById("preview");
const blank = list.lastElementChild.cloneNode(true);
const cell = (item, name) => item.querySelector(`[name=${name}]`);

function readRows() {
  return [...list.children].map((item) => ({
    space: cell(item, "space").value,
    label: cell(item, "label").value,
    text: cell(item, "text").value,
  }));
}

function writeRows(rows) {
  const items = [...rows, { space: " ", label: "", text: "" }].map((row, index) => {
    const item = blank.cloneNode(true);
    for (const name in row) cell(item, name).value = row[name];
    cell(item, "text").rows = 1 + Math.floor(row.text.length / 45);
    Object.assign(cell(item, "split"), { value: index, disabled: !index });
    return item;
  });
  list.replaceChildren(...items);
  showPreview();
}

function showPreview() {
  for (const select of list.querySelectorAll("select")) select.dataset.label = select.value;
  preview.replaceChildren();
  for (const row of readRows().filter((row) => row.text)) {
    const field = document.createElement("span");
    if (row.label) field.dataset.label = row.label;
    field.textContent = row.text;
    preview.append(row.space, field);
  }
}

// The rows, cut at the given offsets into the preview. Each part knows where it starts.
function cutAt(...offsets) {
  const parts = [];
  let position = 0;
  let space = "";
  for (const row of readRows().filter((row) => row.text)) {
    const start = position + row.space.length;
    position = start + row.text.length;
    space += row.space;
    const edges = [start, ...offsets.filter((offset) => start < offset && offset < position), position];
    edges.slice(1).forEach((end, index) => {
      const [, before, text, after] = row.text.slice(edges[index] - start, end - start).match(/^(\s*)(.*?)(\s*)$/s);
      space += before;
      if (text) parts.push({ space, label: row.label, text, start: edges[index] });
      space = text ? after : space;
    });
  }
  return parts;
}

const asRow = ({ space, label, text }) => ({ space, label, text });

function offsetOf(node, offset) {
  const before = new Range();
  before.setStart(preview, 0);
  before.setEnd(node, offset);
  return before.toString().length;
}

function labelSelection(label) {
  const selection = getSelection();
  if (selection.isCollapsed || !selection.containsNode(preview, true)) return;
  const range = selection.getRangeAt(0);
  const start = offsetOf(range.startContainer, range.startOffset);
  const end = offsetOf(range.endContainer, range.endOffset);
  const rows = [];
  let field = null;
  for (const part of cutAt(start, end)) {
    if (part.start < start || part.start >= end) rows.push(asRow(part));
    else if (field) field.text += part.space + part.text;
    else rows.push((field = asRow({ ...part, label })));
  }
  writeRows(rows);
}

function cutRow(area) {
  const index = [...list.children].indexOf(area.parentElement);
  const earlier = readRows().slice(0, index).filter((row) => row.text);
  const before = earlier.reduce((length, row) => length + row.space.length + row.text.length, 0);
  const offset = before + cell(area.parentElement, "space").value.length + area.selectionStart;
  writeRows(cutAt(offset).map(asRow));
  cell(list.children[Math.min(earlier.length + 1, list.children.length - 1)], "label").focus();
}

for (const button of document.querySelectorAll("#marker button")) {
  button.addEventListener("mousedown", (event) => event.preventDefault()); // keeps the selection
  button.addEventListener("click", () => labelSelection(button.dataset.label));
}
list.addEventListener("input", showPreview);
list.addEventListener("change", showPreview);
list.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && event.target.name === "text" && !event.isComposing) {
    event.preventDefault();
    cutRow(event.target);
  }
});
document.getElementById("marker").hidden = false;
showPreview();
