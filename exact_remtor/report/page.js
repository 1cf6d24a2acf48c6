"use strict";
// Only one page of rows is in the document at a time. Every text enters it through textContent.
const byId = (id) => document.getElementById(id);
const { rows, orders, pageRows } = JSON.parse(byId("data").textContent);
const headings = [...document.querySelectorAll("#listing th")];
const everyRow = rows.map((_, number) => number);
let sorted = everyRow;
let visible = everyRow;
let first = 0;
let opened = null;

function append(parent, tag, text = "") {
  const child = parent.appendChild(document.createElement(tag));
  child.textContent = text;
  return child;
}

function appendDetails(body, row) {
  const line = append(body, "tr");
  line.className = "details";
  const cell = append(line, "td");
  cell.colSpan = headings.length;
  const list = append(cell, "dl");
  for (const [heading, ...lines] of row.details) {
    append(list, "dt", heading);
    for (const text of lines) append(list, "dd", text);
  }
}

function render() {
  const body = document.querySelector("#listing tbody");
  const page = visible.slice(first, first + pageRows);
  body.replaceChildren();
  for (const number of page) {
    const line = append(body, "tr");
    rows[number].cells.forEach((text, column) => {
      const cell = append(line, "td", text);
      cell.className = headings[column].className;
      cell.dataset.title = headings[column].textContent;
    });
    line.tabIndex = 0;
    line.setAttribute("aria-expanded", number === opened);
    line.onclick = () => openRow(number === opened ? null : number);
    line.onkeydown = (event) => event.key === "Enter" && line.click();
    if (number === opened) appendDetails(body, rows[number]);
  }
  byId("position").textContent = page.length
    ? `Rows ${first + 1} to ${first + page.length} of ${visible.length}`
    : "No row matches";
  byId("previous").disabled = first === 0;
  byId("next").disabled = first + pageRows >= visible.length;
  const track = opened === null ? [] : rows[opened].track;
  byId("marker").setAttribute("d", track.length ? `M${track.join("L")}h0.01` : "");
  byId("marker").classList.toggle("dot", track.length === 1);
  fit();
}

// A table that is wider than the page becomes a list of cards, so that no column is cut off.
function fit() {
  const box = document.querySelector("#listing .scroll");
  box.classList.remove("cards");
  box.classList.toggle("cards", box.scrollWidth > box.clientWidth);
}

function openRow(number) {
  opened = number;
  render();
  document.querySelector("tr[aria-expanded=true]")?.focus({ preventScroll: true });
}

function applyFilter() {
  const wanted = byId("filter").value.trim().toLowerCase();
  // The last detail of a point names all its variables, while its cell names only the first few.
  const texts = (row) => [...row.cells, ...(row.details.at(-1) ?? []).slice(1)];
  const matches = (row) => texts(row).some((text) => text.toLowerCase().includes(wanted));
  visible = wanted ? sorted.filter((number) => matches(rows[number])) : sorted;
  first = 0;
  render();
}

function sortBy(column) {
  const descending = headings[column].getAttribute("aria-sort") === "ascending";
  for (const heading of headings) heading.removeAttribute("aria-sort");
  headings[column].setAttribute("aria-sort", descending ? "descending" : "ascending");
  const known = descending ? [...orders[column]].reverse() : orders[column];
  sorted = [...new Set([...known, ...everyRow])]; // Rows without a value come last either way.
  applyFilter();
}

// For a line, this is the vertical distance where the line passes x.
function distance(track, x, y) {
  const next = track.findIndex(([across]) => across >= x);
  if (next <= 0) {
    const [across, down] = track.at(next);
    return Math.hypot(across - x, (down - y) / 2);
  }
  const [[x0, y0], [x1, y1]] = [track[next - 1], track[next]];
  return Math.abs(y0 + ((y1 - y0) * (x - x0)) / (x1 - x0) - y) / 2;
}

function openNearest(event) {
  const box = byId("plot").getBoundingClientRect();
  const x = (1000 * (event.clientX - box.left)) / box.width;
  const y = (1000 * (event.clientY - box.top)) / box.height;
  let [nearest, least] = [null, 25];
  for (const number of visible) {
    const gap = rows[number].track.length ? distance(rows[number].track, x, y) : Infinity;
    if (gap < least) [nearest, least] = [number, gap];
  }
  if (nearest !== null) first = visible.indexOf(nearest);
  if (visible.length <= pageRows) first = 0;
  openRow(nearest);
}

function turnPage(step) {
  first = Math.max(0, first + step * pageRows);
  render();
}

if (rows.length) {
  headings.forEach((heading, column) => {
    if (!orders[column]) return;
    const title = heading.textContent;
    heading.replaceChildren();
    append(heading, "button", title);
    heading.onclick = () => sortBy(column);
  });
  byId("filter").oninput = applyFilter;
  byId("previous").onclick = () => turnPage(-1);
  byId("next").onclick = () => turnPage(1);
  byId("plot").onclick = openNearest;
  window.onresize = fit;
  render();
}
