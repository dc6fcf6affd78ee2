/** The review page's behaviour. Only fragments that the server has escaped are set as HTML. */
export const SCRIPT = `
const AUTOSAVE_MS = 500;
const $ = (selector) => document.querySelector(selector);
const $$ = (selector) => [...document.querySelectorAll(selector)];
const element = (tag, textContent, more) => Object.assign(document.createElement(tag), { textContent }, more);

const queue = [];
const changes = [];
let place = -1;
let state;
let spanId = "";
let savedText = "";
let typing;
let autosave;

async function ask(action, fields) {
  const request = { method: "POST", body: JSON.stringify({ action, ...fields }), keepalive: action === "change" };
  const response = await fetch(location.search, request).catch(() => {
    throw new Error("Not saved: plumbline trace review is no longer running.");
  });
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}

function say(text, tone = "muted") {
  Object.assign($(state ? "#status" : "#heading"), { textContent: text, className: tone });
}

// One action at a time, each after the note is saved, so that fast keys lose nothing.
let pending = Promise.resolve();
function run(action) {
  pending = pending.then(saveNote).then(action).catch((error) => say(error.message, "bad"));
}

const here = (mark) => mark.span_id === spanId;
const spanButton = (id) => $$("#tree button").find((button) => button.dataset.span === id);
const describe = (mark) =>
  (mark.skip ? "Marked as fine" : (mark.label ?? mark.text)) +
  (mark.span_id ? " (on " + (spanButton(mark.span_id)?.dataset.name ?? mark.span_id) + ")" : "");
const choices = () => state.categories.filter(({ name }) => !state.categories.some(({ parent }) => parent === name));

function drawReviewState() {
  const { own, others, warnings, categories, total, saturation } = state;
  $("#warnings").textContent = warnings.join(" ");
  $("#categories").replaceChildren(...categories.map(({ name }) => element("option", name)));
  const choice = ({ name, description = "" }, at) =>
    element("button", (at < 9 ? at + 1 + " " : "") + name, {
      title: description,
      ariaPressed: own.some((mark) => here(mark) && mark.label === name),
      onclick: () => run(() => toggleLabel(name)),
    });
  $("#choices").replaceChildren(...choices().map(choice));
  const shownAbove = (mark) => here(mark) && (mark.text === savedText || choices().some(({ name }) => name === mark.label));
  const removable = (mark) =>
    element("button", describe(mark) + " ✕", { title: "Remove", onclick: () => run(() => change([mark], [])) });
  $("#marks").replaceChildren(...own.filter((mark) => !shownAbove(mark)).map(removable));
  $("#others").hidden = others.length === 0;
  $("#others summary").textContent = "What others recorded (" + others.length + ")";
  $("#others ul").replaceChildren(...others.map((mark) => element("li", mark.reviewer + ": " + describe(mark))));
  $("#count").textContent = saturation.reviewed + " of " + total + " reviewed" + (saturation.reached ? ", saturated" : "");
  Object.assign($("#progress"), { max: total, value: saturation.reviewed });
  $("#reasons").replaceChildren(...saturation.reasons.map((reason) => element("li", reason)));
}

async function choose(id) {
  spanId = id;
  typing = undefined;
  savedText = $("#note").value = state.own.findLast((mark) => here(mark) && mark.text)?.text ?? "";
  $("#target").textContent = id ? "in the span " + spanButton(id).dataset.name : "in this trace";
  for (const node of $$("[data-span]")) node.classList.toggle("chosen", node.dataset.span === id);
  $("#detail").hidden = !id;
  drawReviewState();
  if (!id) return;
  const { details } = await ask("span", { trace_id: state.trace_id, span_id: id });
  const rows = details.flatMap(({ field, text }) => [element("dt", field), element("dd", text, { className: "text data" })]);
  $("#detail dl").replaceChildren(...rows);
  // A span that said nothing new has no turn, and the next one that did stands in for it.
  const onward = $$("#tree button").slice($$("#tree button").indexOf(spanButton(id)));
  const turnOf = ({ dataset }) => $$(".turn").find((turn) => turn.dataset.span === dataset.span);
  const speaker = onward.find(turnOf);
  for (const node of [spanButton(id), speaker && turnOf(speaker)]) node?.scrollIntoView({ block: "nearest" });
}

async function show(at) {
  if (at >= queue.length) queue.push(...(await ask("queue", { shown: queue })));
  if (at < 0) return say("This is the first trace.");
  if (at >= queue.length) return say("No traces are left to review.", "good");
  state = await ask("view", { trace_id: queue[at] });
  place = at;
  for (const part of ["heading", "tree", "conversation"]) $("#" + part).innerHTML = state[part];
  $("#review").hidden = $("#others").open = false;
  say("");
  scrollTo(0, 0);
  await choose("");
}

async function apply(remove, add) {
  Object.assign(state, await ask("change", { trace_id: state.trace_id, remove, add }));
  say("Saved");
}

async function change(remove, add) {
  const skips = add.length > 0 ? state.own.filter((mark) => mark.skip) : [];
  await apply([...remove, ...skips], add);
  changes.push({ place, remove: [...remove, ...skips], add });
  drawReviewState();
}

async function saveNote() {
  clearTimeout(autosave);
  const text = $("#note").value.trim();
  if (!state || text === savedText) return;
  const marks = (words) => (words ? [{ span_id: spanId, text: words }] : []);
  await change(marks(savedText), marks(text));
  // All the saves of one stretch of typing are undone together.
  if (typing && typing === changes.at(-2)) typing.add = changes.pop().add;
  typing = changes.at(-1);
  savedText = text;
  drawReviewState();
}

function toggleLabel(label) {
  const mark = { span_id: spanId, label };
  return state.own.some((own) => here(own) && own.label === label) ? change([mark], []) : change([], [mark]);
}

async function undo() {
  const last = changes.at(-1);
  if (!last) return say("Nothing to undo.");
  if (last.place !== place) await show(last.place);
  await apply(last.add, last.remove);
  changes.pop();
  await choose(spanId);
  say("Undone");
}

function stepThroughSpans(step) {
  const ids = ["", ...$$("#tree button").map((button) => button.dataset.span)];
  return choose(ids.at((ids.indexOf(spanId) + step) % ids.length));
}

const ACTIONS = {
  s: () => change([], [{ span_id: "", skip: true }]).then(() => show(place + 1)),
  j: () => show(place + 1),
  k: () => show(place - 1),
  u: undo,
  "]": () => stepThroughSpans(1),
  "[": () => stepThroughSpans(-1),
  Escape: () => choose(""),
  e() {
    const folds = $$("#conversation details");
    const open = folds.some((fold) => !fold.open);
    for (const fold of folds) fold.open = open;
  },
};

function enterLabel() {
  const label = $("#label").value.trim();
  if (label) run(() => toggleLabel(label).then(() => ($("#label").value = "")));
}

document.addEventListener("keydown", (event) => {
  const { key, target } = event;
  const bracket = key === "[" || key === "]";
  // Many keyboards need Alt for a bracket.
  if (!state || event.isComposing || event.metaKey || (!bracket && (event.ctrlKey || event.altKey))) return;
  if (target.matches("#note, #label")) {
    if (key !== "Escape" && (key !== "Enter" || event.shiftKey)) return;
    target.blur();
    if (key === "Enter" && target.id === "label") enterLabel();
    // A note that draws a warning stays in view.
    else if (key === "Enter") run(() => state.warnings.length === 0 && show(place + 1));
  } else if (key === "n" || key === "l") $(key === "n" ? "#note" : "#label").focus();
  else if (/^[1-9]$/.test(key)) run(() => choices()[key - 1] && toggleLabel(choices()[key - 1].name));
  else if (Object.hasOwn(ACTIONS, key)) run(ACTIONS[key]);
  else return;
  event.preventDefault();
});

document.addEventListener("click", ({ target }) => {
  const { key, span } = target.closest("[data-key], button[data-span]")?.dataset ?? {};
  if (key) run(ACTIONS[key]);
  else if (span) run(() => choose(span === spanId ? "" : span));
});
$("#note").addEventListener("input", () => {
  say("");
  clearTimeout(autosave);
  autosave = setTimeout(run, AUTOSAVE_MS);
});
document.addEventListener("visibilitychange", () => run());
run(() => show(0));
`;
