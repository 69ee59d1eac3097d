// The controls, as the server describes them. `send(change)` passes on what the user does.

import { $, make } from "./dom.js";

const ENDS = { min: "from", max: "to", step: "step", among: "among" };
let layout = "";

function box(id, label, onchange) {
  const input = make("input", { id, type: "text", ariaLabel: label, autocomplete: "off", spellcheck: false });
  input.oninput = () => (input.dataset.typing = "yes");
  input.onchange = () => {
    delete input.dataset.typing;
    onchange(input.value);
  };
  return input;
}

function controls(field, change) {
  const { name, label } = field, set = value => change("set", value);
  if (field.control === "fact") return [make("output", { id: name })];
  if (field.control === "text") return [box(name, label, set)];
  if (field.control === "number") {
    const typed = box(name, label, set);
    const slider = make("input", { id: `${name}:slider`, type: "range", ariaLabel: `${label}, slider` });
    slider.oninput = () => change("set", (typed.value = slider.value), true);
    slider.onchange = () => set(slider.value);
    return [slider, typed, make("span", { className: "unit" }, field.unit)];
  }
  const options = field.control === "adder" ? [["", `${label}…`], ...field.options] : field.options;
  const menu = make("select", { id: name, ariaLabel: label }, ...options.map(([value, text]) => new Option(text, value)));
  menu.onchange = () => menu.value && set(menu.value);
  return [menu];
}

function range(field, change) {
  const ends = Object.keys(ENDS).filter(end => end in field.range), id = end => `${field.name}:${end}`;
  const send = () => change("range", Object.fromEntries(ends.map(end => [end, $(id(end)).value])));
  const boxes = ends.map(end => make("label", {}, ENDS[end], box(id(end), `${field.label}, ${ENDS[end]}`, send)));
  return ends.length && make("div", { className: "range" }, ...boxes);
}

function row(field, send) {
  const { name, label } = field, change = (action, value, dragging) => send({ action, name, value, dragging });
  const vary = make("input", { id: `${name}:vary`, type: "checkbox", ariaLabel: `vary ${label}` });
  vary.onchange = () => change("vary", vary.checked);
  const remove = make("button", { type: "button", className: "remove", ariaLabel: `remove ${label}`, title: "Remove" }, "×");
  remove.onclick = () => change("remove");
  return make(
    "div",
    { className: `field ${field.control}` },
    field.control !== "adder" && make("label", { htmlFor: name, title: field.hint }, label),
    ...controls(field, change),
    field.varies !== null && make("label", { className: "vary", title: "Optimize may choose it" }, vary, "vary"),
    field.removable && remove,
    range(field, change),
    make("p", { id: `${name}:fault`, className: "fault", role: "alert" }),
  );
}

function section({ title, fields }, send) {
  const rows = fine => fields.filter(field => field.fine === fine).map(field => row(field, send));
  const more = rows(true), id = `more ${title}`;
  const folded = make("details", { id, open: $(id)?.open }, make("summary", {}, "More"), ...more);
  return make("fieldset", {}, make("legend", {}, title), ...rows(false), more.length && folded);
}

function fill(field) {
  const { name, value } = field, slider = $(`${name}:slider`);
  const show = (input, text) => input.dataset.typing || (input.value = text);
  show($(name), value);
  for (const [end, text] of Object.entries(field.range)) show($(`${name}:${end}`), text);
  if (field.varies !== null) $(`${name}:vary`).checked = field.varies;
  if (!slider) return;
  // A slider keeps its ends while its value is between them, so that the knob stays where it was let go.
  if (field.varies || !slider.max || !(+slider.min < +value && +value < +slider.max)) {
    [slider.min, slider.max, slider.step] = field.slider;
  }
  if (!slider.matches(":active, :focus")) slider.value = value;
}

export function showForm(sections, send) {
  const changing = (key, value) => (key === "value" || key === "slider" ? 0 : key === "range" ? Object.keys(value) : value);
  const next = JSON.stringify(sections, changing);
  if (next !== layout) {
    const { id, value, dataset } = document.activeElement;
    document.activeElement.onchange = null; // taking a box away would count as leaving it
    $("form").replaceChildren(...sections.map(each => section(each, send)));
    if (dataset.typing && $(id)) Object.assign($(id), { value }).dataset.typing = "yes";
    $(id)?.focus({ preventScroll: true });
    layout = next;
  }
  for (const { fields } of sections) fields.forEach(fill);
}

// Beside the field that was changed. A fault that lies with another key says which.
export function showFaults(name, faults) {
  for (const each of document.querySelectorAll(".fault")) each.textContent = "";
  for (const each of document.querySelectorAll("[aria-invalid]")) each.ariaInvalid = null;
  if (!faults.length) return;
  const named = key => document.querySelector(`label[for="${CSS.escape(key)}"]`)?.textContent ?? key;
  const lines = faults.map(({ key, message }) => (key && key !== name ? `${named(key)}: ${message}` : message));
  if (!$(`${name}:fault`)) return void ($("trouble").textContent = lines.join("\n"));
  $(`${name}:fault`).textContent = `${lines.join("\n")}\nThe last good design is still on show.`;
  $(name).ariaInvalid = "true";
}
