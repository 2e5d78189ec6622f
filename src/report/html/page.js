// What both pages share: their data, and the making of elements, bars, pagers and tables.
"use strict";

const records = document.getElementById("data").textContent.trim().split("\n").map(line => JSON.parse(line));
const main = document.querySelector("main");

// An element from "tag.class". A string among the children becomes a text node, never markup.
function el(name, ...children) {
  const [tag, ...classes] = name.split(".");
  const node = document.createElement(tag || "div");
  node.classList.add(...classes);
  for (const child of children.flat(Infinity)) {
    if (child === null || child === undefined || child === false) continue;
    if (child.constructor === Object) Object.assign(node, child);
    else node.append(child);
  }
  return node;
}

const digits = new Intl.NumberFormat("en-US");
const number = value => digits.format(value);
const count = (value, noun) => `${number(value)} ${noun}${value === 1 ? "" : "s"}`;
const names = list => list.map(name => [el("code.name", name), " "]);

// A message, with what stands between backticks as code.
const prose = text => text.split(/`([^`\n]*)`/).map((piece, i) => (i % 2 ? el("code", piece) : piece));

// A term from its pieces, of which every second one is marked.
const term = pieces => el("code.term", pieces.map((piece, i) => (i % 2 ? el("mark", piece) : piece)));

function bar(value, most, tone) {
  const fill = el(`span.fill.${tone}`);
  fill.style.width = value > 0 ? `max(2px, ${(100 * value) / most}%)` : "0";
  return el("span.bar", fill);
}

function searchBox(placeholder, changed) {
  const oninput = event => changed(event.target.value.trim().toLowerCase());
  return el("input", { type: "search", placeholder, ariaLabel: placeholder, oninput });
}

// Shows a long list a page at a time, so that its length does not matter to the browser.
function pager(size, draw) {
  let items = [];
  let page = 0;
  const pages = () => Math.max(1, Math.ceil(items.length / size));
  const button = (label, ariaLabel, to) => el("button", label, { ariaLabel, onclick: () => turn(to()) });
  const back = [button("«", "First page", () => 0), button("‹", "Previous page", () => page - 1)];
  const on = [button("›", "Next page", () => page + 1), button("»", "Last page", () => pages() - 1)];
  const place = el("span.muted", { role: "status" });
  function turn(to) {
    page = to;
    const shown = items.slice(page * size, (page + 1) * size);
    const range = `${number(page * size + 1)}–${number(page * size + shown.length)}`;
    place.textContent = shown.length ? `${range} of ${number(items.length)}` : "none";
    back.forEach(button => (button.disabled = page === 0));
    on.forEach(button => (button.disabled = page === pages() - 1));
    [...back, ...on].forEach(button => (button.hidden = pages() === 1));
    draw(shown);
  }
  const show = list => ((items = list), turn(0));
  return { node: el("nav.pager", place, back, on), show };
}
