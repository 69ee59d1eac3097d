// Asks the server and shows its answers. All the physics, and every word about a design, come from there.

import { $, make } from "./dom.js";
import { showFaults, showForm } from "./form.js";

const POLL_MS = 150; // between looks at a running search
const REST_MS = 120; // without a change, before the slow figures are asked for
const MARKS = { met: "✓", missed: "✗", pending: "…" };

const waiting = []; // tasks, done one at a time so that each change builds on the last
const earlier = []; // drafts, for Undo
let current, search, resting;
let working = false, searching = false, shownViews = 0;

async function ask(path, body) {
  const post = body && { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) };
  let response;
  try {
    response = await fetch(path, post);
    return await response.json();
  } catch {
    const message = response ? `Refused: ${response.statusText}.` : "finopt does not answer. Is it still running?";
    return { faults: [{ key: "", message }] };
  }
}

// A task that is `passing` is dropped if another comes before it has started.
async function enqueue(run, passing = false) {
  if (waiting.at(-1)?.passing) waiting.pop();
  waiting.push({ run, passing });
  if (working) return;
  working = $("work").ariaBusy = true;
  try {
    while (waiting.length) await waiting.shift().run();
  } finally {
    working = $("work").ariaBusy = false;
  }
}

const pairs = list => list.map(([name, value]) => make("div", {}, make("dt", {}, name), make("dd", {}, value)));
const paragraphs = texts => texts.map(text => make("p", {}, text));
const picture = ({ svg, caption }) => make("figure", {}, make("div", { innerHTML: svg }), make("figcaption", {}, caption));

function showLimits({ heading, rows }) {
  const line = (cell, texts, className = "") => make("tr", { className }, ...texts.map(text => make(cell, {}, text)));
  const head = line("th", ["limit", heading, "margin", rows.some(row => row.chance) ? "chance" : ""]);
  const body = rows.map(row => line("td", [row.limit, row.value, `${MARKS[row.state]} ${row.margin}`, row.chance], row.state));
  $("limits").replaceChildren(...(rows.length ? [head, ...body] : []));
  $("leading").classList.toggle("missed", rows.some(row => row.state === "missed"));
}

function showView(view) {
  shownViews += 1;
  clearTimeout(resting);
  document.title = $("title").textContent = view.title;
  $("leading").replaceChildren(...pairs(view.leading));
  $("results").replaceChildren(...pairs(view.results));
  $("figures").replaceChildren(...view.figures.map(picture));
  $("warnings").replaceChildren(...paragraphs(view.warnings));
  $("assumed").textContent = view.assumed;
  $("dxf").hidden = !view.has_dxf;
  $("answer").classList.add("moving");
  showLimits(view.limits);
}

function rest() {
  const asked = shownViews;
  resting = setTimeout(async () => {
    const answer = await ask(`/drafts/${current.draft}/rested`);
    if (asked !== shownViews) return;
    if (answer.faults) return showFaults("", answer.faults);
    $("order").textContent = answer.order;
    $("sure").textContent = answer.sure;
    $("answer").classList.remove("moving");
    showLimits(answer.limits);
  }, REST_MS);
}

function showDraft(answer, { row, undone } = {}) {
  if (answer.faults) return showFaults("", answer.faults);
  if (current && !undone) earlier.push(current.draft);
  current = answer;
  history.replaceState(null, "", `#${answer.draft}`);
  $("start").hidden = true;
  $("work").hidden = $("tools").hidden = false;
  $("undo").disabled = !earlier.length;
  $("stale").hidden = answer.searched || !$("front").firstChild;
  $("notes").replaceChildren(...paragraphs(answer.notes));
  for (const link of $("downloads").querySelectorAll("a")) link.href = `/drafts/${answer.draft}/files/${link.dataset.file}`;
  for (const dot of $("front").querySelectorAll("circle")) dot.classList.toggle("chosen", +dot.dataset.row === row);
  showForm(answer.form, send);
  showFaults("", []);
  showView(answer.view);
  rest();
}

function send(change) {
  enqueue(async () => {
    const answer = await ask(`/drafts/${current.draft}`, change);
    if (!answer.faults && !change.dragging) return showDraft(answer);
    if (!answer.faults) showView(answer.view);
    else if (!change.dragging) {
      // Back to the draft that the downloads give, wherever a drag got to. What was typed stays, to be mended.
      if (change.action === "vary" || $(change.name)?.type !== "text") showForm(current.form, send);
      showView(current.view);
      rest();
    }
    showFaults(change.name, answer.faults ?? []);
  }, change.dragging);
}

function pick(row) {
  $("row").value = row;
  enqueue(async () => showDraft(await ask(`/searches/${search}/${row}`), { row }), true);
}

function showSearch(status) {
  searching = Boolean(status.running);
  $("optimize").textContent = searching ? "Stop" : "Optimize";
  $("status").textContent = status.text ?? "";
  $("progress").hidden = !searching;
  if (status.share) $("progress").value = status.share;
  else $("progress").removeAttribute("value");
  $("front").replaceChildren(...(status.front ? [picture(status.front)] : []));
  $("along").hidden = !status.front;
  $("row").max = (status.size ?? 1) - 1;
  $("stale").hidden = true;
  $("search").hidden = false;
  if (status.faults) showFaults("", status.faults);
}

async function follow(draft) {
  let status;
  do {
    await new Promise(done => setTimeout(done, POLL_MS));
    showSearch((status = await ask(`/searches/${search}`)));
  } while (status.running);
  $("search").scrollIntoView({ block: "nearest" });
  if (status.found && current.draft === draft) pick(0);
  else $("stale").hidden = !status.front; // what was changed meanwhile is not overwritten
}

$("optimize").onclick = () =>
  enqueue(async () => {
    if (searching) return ask(`/searches/${search}/stop`, {});
    const started = await ask(`/drafts/${current.draft}/search`, {});
    showFaults("", started.faults ?? []);
    if (started.faults) return;
    search = started.search;
    showSearch({ running: true, text: "Searching" });
    $("search").scrollIntoView({ block: "nearest" });
    follow(current.draft);
  });

$("undo").onclick = () => enqueue(async () => earlier.length && showDraft(await ask(`/drafts/${earlier.pop()}`), { undone: true }));
$("row").oninput = () => pick(+$("row").value);
$("form").onsubmit = event => event.preventDefault();
$("front").onclick = ({ clientX, clientY }) => {
  const distance = dot => {
    const { x, y, width, height } = dot.getBoundingClientRect();
    return Math.hypot(x + width / 2 - clientX, y + height / 2 - clientY);
  };
  const [nearest] = [...$("front").querySelectorAll("circle")].sort((a, b) => distance(a) - distance(b));
  if (nearest) pick(+nearest.dataset.row);
};

async function start() {
  const { studies, faults } = await ask("/studies");
  if (faults) return showFaults("", faults);
  const open = name => enqueue(async () => showDraft(await ask("/studies", { name })));
  const recalled = /^#\w+$/.test(location.hash) && (await ask(`/drafts/${location.hash.slice(1)}`));
  $("templates").hidden = studies.length === 1;
  if (recalled?.draft) return showDraft(recalled);
  if (studies.length === 1) return open(studies[0][0]);
  $("studies").append(...studies.map(([name, title]) => make("button", { onclick: () => open(name) }, title)));
  $("start").hidden = false;
}

start();
