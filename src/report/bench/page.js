// The page of `uncast bench`: all runs side by side, then the tables of the chosen run.

const corpus = records.pop();
const runs = records.map(([run, histograms, forms]) => ({ ...run, histograms, forms }));
const label = run => `${run.set} · ${run.engine}`;
const duration = us => (us < 1e3 ? `${us} µs` : us < 1e6 ? `${(us / 1e3).toFixed(1)} ms` : `${(us / 1e6).toFixed(2)} s`);
const greatest = values => values.reduce((a, b) => Math.max(a, b), 1);

// A figure with its bar after it, so that the bar cannot be taken for that of the column before.
const plot = (label, value, most, tone) => el(".plotted", el("span.figure", label), bar(value, most, tone));

// Columns of a table. `value` sorts and is searched; `cell` draws it, given the column's greatest value.
const text = (title, value, cell = row => el("span.short", value(row))) => ({ title, value, cell });
const figure = (title, value, show = number) => ({ title, value, isFigure: true, cell: row => show(value(row)) });
const plotted = (title, value, tone, show = number) => ({
  ...figure(title, value, show),
  isPlot: true,
  cell: (row, most) => plot(show(value(row)), value(row), most, tone),
});
const lemma = value => text("lemma", value, row => el("code", value(row)));

// A table that is sorted by a click on a heading, searched, and paged.
function table(rows, columns, { size = 12, searched = row => columns.map(column => column.value(row)) } = {}) {
  if (!rows.length) return el("p.card.muted", "None.");
  const body = el("tbody");
  const most = columns.map(column => column.isFigure && greatest(rows.map(column.value)));
  const cell = (tag, column, content) => el(tag + (column.isPlot ? ".plot" : column.isFigure ? ".figure" : ""), content);
  const line = row => el("tr", columns.map((column, i) => cell("td", column, column.cell(row, most[i]))));
  const pages = pager(size, shown => body.replaceChildren(...shown.map(line)));
  let [sorted, query] = [rows, ""];
  const refresh = () => pages.show(sorted.filter(row => !query || searched(row).join("\n").toLowerCase().includes(query)));
  const headings = columns.map((column, i) => cell("th", column, el("button", column.title, { onclick: () => sort(i) })));
  function sort(i) {
    const { value, isFigure } = columns[i];
    const sign = (headings[i].ariaSort ?? (isFigure ? "ascending" : "descending")) === "ascending" ? -1 : 1;
    headings.forEach(heading => (heading.ariaSort = null));
    headings[i].ariaSort = sign > 0 ? "ascending" : "descending";
    sorted = [...rows].sort((a, b) => sign * ((value(a) > value(b)) - (value(a) < value(b))));
    refresh();
  }
  refresh();
  return [
    rows.length > size && el(".tools", searchBox("Search", found => ((query = found), refresh())), pages.node),
    el(".card", el("table", el("thead", el("tr", headings)), body)),
  ];
}

const section = (title, lead, ...content) => el("section", el("h2", title), el("p.muted", lead), content);

function overview() {
  const share = (part, whole, tone) => run =>
    plot(`${number(part(run))} of ${number(whole(run))}`, part(run), Math.max(part(run), whole(run), 1), tone);
  const spread = of => run => (of(run).max ? ["median", "p99", "max"].map(key => number(of(run)[key])).join(" / ") : "–");
  const time = of => run => plot(duration(of(run)), of(run), greatest(runs.map(of)), "same");
  const figures = [
    ["goals cleared of casts", share(run => run.cleared, run => run.with_casts, "good")],
    ["casts left", share(run => run.casts_left, run => run.casts_before, "poor")],
    ["… of those, added to numerals", run => number(run.casts_added_to_numerals)],
    runs.some(run => run.pairs) && ["proofs by cast tactics that close", share(run => run.pairs_closed, run => run.pairs, "fair")],
    ["lemmas used", share(run => run.lemmas.length - run.unused.length, run => run.lemmas.length, "other")],
    runs.some(run => run.changes) && ["goals better / worse", ({ changes }) =>
      changes ? `${number(changes.better)} / ${number(changes.worse)}` : "–"],
    ["limits hit / goals refused", run => `${number(run.limits_hit)} / ${number(run.refused)}`],
    ["proof steps (median / 99% / most)", spread(run => run.proof_steps)],
    ["e-nodes (median / 99% / most)", spread(run => run.nodes)],
    ["median time per goal", time(run => run.time.goal_us.median)],
    ["99th percentile of that", time(run => run.time.goal_us.p99)],
    ["time for all goals", time(run => run.time.goal_us.total)],
    ["time to load", time(run => run.time.load_us)],
  ].filter(Boolean);
  return el(".card", el("table.overview",
    el("thead", el("tr", el("th"), runs.map(run => el("th", el("", run.set), el(".caption", run.engine))))),
    el("tbody", figures.map(([title, cell]) => el("tr", el("td", title), runs.map(run => el("td", cell(run))))))));
}

// Goals by a figure, in bins that double in width. All runs share the axis.
function histogram(title, run, which, show, tone) {
  const bin = value => (value < 1 ? 0 : 1 + Math.floor(Math.log2(value)));
  const start = index => (index ? 2 ** (index - 1) : 0);
  if (!Object.keys(run.histograms[which]).some(Number)) return null;
  const all = runs.flatMap(run => Object.keys(run.histograms[which]).map(Number)).map(bin);
  const [first, last] = [Math.min(...new Set(all)), greatest(all)];
  const bins = Array(last - first + 1).fill(0);
  for (const [value, goals] of Object.entries(run.histograms[which])) bins[bin(value) - first] += goals;
  const column = (goals, i) => {
    const fill = el(`span.fill.${tone}`);
    fill.style.height = goals ? `max(2px, ${(100 * goals) / greatest(bins)}%)` : "0";
    return el("span", fill, { title: `${count(goals, "goal")} from ${show(start(first + i))} to under ${show(start(first + i + 1))}` });
  };
  const ticks = [first, Math.round((first + last + 1) / 2), last + 1].map(index => el("span", show(start(index))));
  if (bins.length % 2) ticks[1] = el("span", show(Math.round(2 ** ((first + last - 1) / 2))));
  return el(".card", el("h3", title, el("span.caption", ` · tallest bar ${count(greatest(bins), "goal")}`)),
    el(".histogram", bins.map(column)), el(".axis.caption", ticks));
}

function changes({ changes, forms }) {
  const lemmas = Object.entries(changes.lemmas).map(([name, balance]) => ({ name, ...balance }));
  lemmas.sort((a, b) => b.better + b.worse - a.better - a.worse);
  const goals = changes.goals.map((goal, i) => ({ ...goal, forms: forms[i], way: goal.is_better ? "better" : "worse" }));
  goals.sort((a, b) => a.is_better - b.is_better);
  const tone = goal => (goal.is_better ? "good" : "bad");
  const form = (title, side) => text(title, goal => goal.forms[side].join(""), goal => el(goal.is_better === (side === 1) ? ".wide.good" : ".wide.bad", term(goal.forms[side])));
  const cut = goals.length < changes.better + changes.worse ? ` The first ${number(goals.length)} are listed.` : "";
  return section(`Against ${changes.against}`, `${count(changes.better, "goal")} got better, and ${number(changes.worse)} worse. A lemma is responsible if a proof uses it and the sets differ in it.${cut}`,
    lemmas.length > 0 && table(lemmas, [
      lemma(row => row.name),
      plotted("goals better", row => row.better, "good"),
      plotted("goals worse", row => row.worse, "bad"),
    ], { size: 8 }),
    table(goals, [
      text("goal", goal => goal.id),
      text("change", goal => `${goal.way} ${goal.what}`, goal => [el("", el(`span.badge.${tone(goal)}`, goal.way)), el(".caption.short", goal.what)]),
      form("was", 0),
      form("now", 1),
      text("responsible", goal => goal.lemmas.join(" "), goal => names(goal.lemmas)),
    ], { size: 8 }));
}

const ablation = run =>
  section("Without each lemma", "The goals whose proofs use a lemma, run again without it.",
    table(run.ablation, [
      lemma(row => row.lemma),
      plotted("goals worse", row => row.worse, "bad"),
      ...["better", "rerun", "casts_added"].map(key => figure(key.replace("_", " "), row => row[key])),
      figure("proofs lost", row => row.pairs_lost),
      text("for example", row => row.example ?? ""),
    ]));

function stuck(run) {
  const tones = { refuted: "bad", held: "good", untested: "same", known: "other" };
  return section("Where casts stay stuck", "A statement that held on random values is worth proving and tagging. A refuted one needs a condition.",
    table(run.stuck, [
      plotted("casts", row => row.casts, "poor"),
      text("cast", row => `${row.from} → ${row.to}`, row => el("code.short", `${row.from} → ${row.to}`)),
      text("under", row => row.operator, row => el("code.short", row.operator)),
      text("lemma that would free it", row => `${row.statement ?? ""} ${row.example} ${row.reason}`,
        row => el(".wide", row.statement && term([row.statement]), el(".caption", prose(`In ${row.example}: ${row.reason}`)))),
      text("on random values", row => row.verdict,
        row => [row.statement && el(`span.badge.${tones[row.verdict]}`, row.verdict), el(".caption", prose(row.detail ?? ""))]),
    ], { size: 8 }));
}

const lemmas = run => [
  section("Lemmas", "Uses are steps of final proofs. Time is spent on matching.",
    table(run.lemmas.filter(row => row.uses), [
      lemma(row => row.name),
      plotted("uses", row => row.uses, "other"),
      figure("goals", row => row.goals),
      plotted("matches", row => row.matches, "fair"),
      plotted("time", row => row.time_us, "same", duration),
    ])),
  section("Lemmas never used", `${number(run.unused.length)} of ${number(run.lemmas.length)} are in no final proof.`,
    table(run.lemmas.filter(row => !row.uses), [
      lemma(row => row.name),
      plotted("matches", row => row.matches, "fair"),
      plotted("time", row => row.time_us, "same", duration),
    ], { size: 8 })),
];

const details = el("");
const tabs = runs.map(run => el("button", label(run), { onclick: () => choose(run) }));
function choose(run) {
  tabs.forEach((tab, i) => (tab.ariaPressed = runs[i] === run));
  details.replaceChildren(el("",
    el(".columns",
      histogram("Time per goal", run, 0, duration, "same"),
      histogram("Proof steps", run, 1, number, "other"),
      histogram("E-nodes", run, 2, number, "fair")),
    run.changes && changes(run),
    run.ablation && ablation(run),
    stuck(run),
    lemmas(run),
    section("Slowest goals", "The first goals that need an instance also pay for its search.",
      table(run.time.slowest, [text("goal", row => row[0]), plotted("time", row => row[1], "same", duration)]))));
}

document.title = `${corpus} · uncast bench`;
main.replaceChildren(el("",
  el("h1", "Benchmark of ", new Set(runs.map(run => run.set)).size > 1 ? "rule sets" : runs[0].set),
  el("p.muted", `${count(runs[0].goals, "goal")} of `, el("strong", corpus)),
  overview(),
  runs.length > 1 && el(".tools.pinned", el("span.muted", "Details of"), tabs),
  details));
choose(runs.find(run => run.changes) ?? runs[0]);
