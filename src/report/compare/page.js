// The page of `uncast compare`: a chart that is also the filter, and the goals that it lets through.

const [sides, casts, corpus] = records.pop();
const VERDICTS = {
  "identical": ["same", "the same form"],
  "fewer-casts": ["good", `${sides[0]} leaves fewer casts`],
  "smaller-types": ["fair", `as many casts, and ${sides[0]} works in smaller types`],
  "numeral-casts": ["other", `${sides[1]} merely adds casts to numerals`],
  "equal-modulo-casts": ["other", "another form, neither better nor worse"],
  "larger-types": ["poor", `as many casts, and ${sides[0]} works in larger types`],
  "more-casts": ["bad", `${sides[0]} leaves more casts`],
  "not-shown-equal": ["doubt", "the rules do not show the two forms equal"],
  "not-recorded": ["same", "the recorded output has no form to compare with"],
  "error": ["bad", "the goal, or one side's result, was refused"],
};
const PASSES = ["numerals to casts", "move, elim and splits", "squash", "numerals back"];
const tone = verdict => VERDICTS[verdict][0];
const words = verdict => verdict.replaceAll("-", " ");
const BETTER = ["fewer-casts", "smaller-types"];
const WORSE = ["larger-types", "more-casts"];
// What only one side has is green on the better side, and red on the worse.
function sideTone(verdict, side) {
  const better = BETTER.includes(verdict) ? 0 : WORSE.includes(verdict) ? 1 : null;
  return better === null ? tone(verdict) : better === side ? "good" : "bad";
}
const badge = verdict => el(`span.badge.${tone(verdict)}`, words(verdict), { title: VERDICTS[verdict][1] });

const totals = Object.fromEntries(Object.keys(VERDICTS).map(verdict => [verdict, 0]));
for (const [, verdict] of records) totals[verdict]++;
const present = Object.keys(totals).filter(verdict => totals[verdict]);

const inputLine = (at, text, more = "") => el(".input", (at === null ? "input" : `at ${at}`) + more, term([text]));

function identicalPart([at, input, form]) {
  return [inputLine(at, input), el(".columns", el("", el(".caption", "both sides"), term([form])))];
}

function differentPart(part, goalVerdict) {
  const column = ([form, casts, limit, lemmas], side) =>
    el(`.${sideTone(part.verdict, side)}`,
      el(".caption", `${sides[side]} · ${count(casts, "cast")}`, limit && " · a limit was reached"),
      term(form),
      lemmas.length > 0 && el("p", el("span.caption", "lemmas that only this side used: "), names(lemmas)));
  const subterms = part.subterms.map(pair => el(".columns", pair.map(text => el("", term([text])))));
  return el(`.${tone(part.verdict)}`,
    inputLine(part.at, part.input, ` · ${count(part.casts, "cast")}`),
    part.verdict !== goalVerdict && badge(part.verdict),
    el(".columns", part.sides.map(column)),
    part.refuted && el("p", prose(`Not equal: ${part.refuted}.`)),
    part.pass && el("p.muted", `First pass that differs: ${part.pass} (${PASSES[part.pass - 1]})`),
    subterms.length > 0 && el("details", el("summary", count(subterms.length, "differing subterm")), subterms));
}

function card([id, verdict, parts, error, assumed]) {
  return el(`article.card.goal.${tone(verdict)}`,
    el("header", el("strong", id), badge(verdict)),
    error && el("p.message", prose(error)),
    parts.map(part => (Array.isArray(part) ? identicalPart(part) : differentPart(part, verdict))),
    assumed.map(guess => el("p.muted", prose(`Assumed: ${guess}.`))));
}

// What a search looks through, made at the first search.
let haystacks;
function haystack([id, , parts, error]) {
  const texts = part =>
    Array.isArray(part) ? part : [part.input, ...part.sides.flatMap(side => [side[0].join(""), ...side[3]])];
  return [id, error, ...parts.flatMap(texts)].join("\n").toLowerCase();
}

const list = el("section");
const anchor = el("");
const pages = pager(50, shown => {
  list.replaceChildren(...shown.map(card));
  if (!shown.length) list.append(el("p.card.muted", "No goal passes these filters."));
  if (anchor.getBoundingClientRect().top < 0) anchor.scrollIntoView();
});

let query = "";
const boxes = {};
function refresh() {
  if (query) haystacks ??= records.map(haystack);
  const wanted = new Set(present.filter(verdict => boxes[verdict].checked));
  for (const { button, verdicts } of presets) {
    button.ariaPressed = verdicts.length > 0 && verdicts.length === wanted.size && verdicts.every(v => wanted.has(v));
  }
  pages.show(records.filter((goal, i) => wanted.has(goal[1]) && (!query || haystacks[i].includes(query))));
}

function select(verdicts) {
  for (const verdict of present) boxes[verdict].checked = verdicts.includes(verdict);
  refresh();
}

function preset(label, among) {
  const verdicts = present.filter(among);
  return { verdicts, button: el("button", label, { disabled: !verdicts.length, onclick: () => select(verdicts) }) };
}
const presets = [
  preset("All", () => true),
  preset("Different", verdict => !["identical", "not-recorded"].includes(verdict)),
  preset("Better", verdict => BETTER.includes(verdict)),
  preset("Worse", verdict => [...WORSE, "not-shown-equal"].includes(verdict)),
];

function chartRow([verdict, goals]) {
  if (!goals && ["not-recorded", "error"].includes(verdict)) return null;
  boxes[verdict] = el("input", { type: "checkbox", name: verdict, disabled: !goals, onchange: refresh });
  return el(`label.${tone(verdict)}`,
    boxes[verdict],
    el("span", words(verdict)),
    el("span.caption", VERDICTS[verdict][1]),
    bar(goals, Math.max(...Object.values(totals)), tone(verdict)),
    el("span.figure", number(goals)),
    el("span.figure.muted", `${((100 * goals) / Math.max(1, records.length)).toFixed(1)}%`));
}

document.title = `${sides[0]} against ${sides[1]} · ${corpus}`;
main.replaceChildren(
  el("h1", sides[0], el("span.muted", " against "), sides[1]),
  el("p.muted", `${count(records.length, "goal")} of `, el("strong", corpus), ". ",
    `Of ${count(casts[0], "cast")}, ${sides[0]} leaves ${number(casts[1])}, and ${sides[1]} leaves ${number(casts[2])}. Tick the verdicts to list.`),
  el(".card.chart", Object.entries(totals).map(chartRow)),
  anchor,
  el(".tools.pinned",
    presets.map(preset => preset.button),
    searchBox("Search names, terms and lemmas", text => ((query = text), refresh())),
    pages.node),
  list);
select(presets[1].verdicts.length ? presets[1].verdicts : present);
