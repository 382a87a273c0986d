// Messages, settings, and the lists of changes and scenarios.

import { button, byId, make } from "./dom.js";

// An option that a message names leads to its control. The buttons of its fixes follow it.
export function sentence(app, parts) {
  const control = ({ label, edit, control }) =>
    edit ? [" ", button(label, () => app.edit(edit), { className: "fix" })] : button(label, () => app.reveal(control), { className: "inline" });
  return parts.map((part) => (typeof part === "string" ? part : control(part)));
}

export const warning = (app, parts, word = "Warning: ") =>
  make("p", { className: "warning" }, word && make("strong", {}, word), sentence(app, parts));

export const remarks = (app, said) => make("ul", { className: "remarks" }, said.map((parts) => make("li", {}, sentence(app, parts))));

function field(app, { keyword, label, help, is_switch, choices, value, ...more }) {
  const id = `set-${keyword}`;
  const set = (typed) => app.edit({ action: "set", keyword, value: typed }, byId(id));
  if (is_switch) {
    const box = make("input", { id, type: "checkbox", checked: Boolean(value), onchange: () => set(box.checked ? "yes" : "") });
    return make("label", { className: "switch", title: help }, box, label);
  }
  const input = choices
    ? make("select", { id }, choices.map((choice) => make("option", { selected: choice === value }, choice)))
    : make("input", { id, defaultValue: value, placeholder: more.default, oninput: () => (input.dataset.typing = "") });
  input.onchange = () => {
    delete input.dataset.typing;
    set(input.value);
  };
  return make("label", { title: help }, label, input);
}

// A view shows its first few settings. The others open on demand, or once one has a value.
const SHOWN_FIRST = { traffic: 3, sla: 3, design: 3, fit: 2 };

export function settings(app, form) {
  const all = app.network.forms[form] ?? [];
  const row = (fields) => make("div", { className: "fields" }, fields.map((each) => field(app, each)));
  const rest = all.slice(SHOWN_FIRST[form] ?? all.length);
  if (!rest.length || rest.some(({ value }) => value)) return row(all);
  return [row(all.slice(0, -rest.length)), make("details", { id: `more-${form}` }, make("summary", {}, "More settings"), row(rest))];
}

export const item = (text, label, act, id) =>
  make("li", {}, make("span", {}, text), button(label, act, { className: "inline", id, "aria-label": `${label}: ${text}` }));

// The sources or the terminals, each with a way to remove it.
export function roles(app, role, words) {
  const site = (id) => {
    const name = app.map.nameOf(`node:${id}`);
    return make("span", { className: "chip" }, name,
      button("×", () => app.edit({ action: "role", role, id }), { className: "inline", "aria-label": `Remove ${name}` }));
  };
  return app.network[role].length > 0 && make("span", {}, `${words} `, app.network[role].map(site));
}

export function changes(app) {
  const { edits, is_edited } = app.network;
  return [
    !is_edited && make("p", {}, "Select a link or a site. Take it down, draw a new link or change its data, and the figures follow."),
    edits.length > 0 &&
      make("ul", { className: "items", id: "edits" }, edits.map((edit, at) => item(edit.text, "Take back", () => app.edit({ action: "revert", at }), `revert-${at}`))),
    make("div", { className: "fields factors" }, app.network.forms["what-if"].map((each) => field(app, each)),
      is_edited && button("Take all back", () => app.edit({ action: "reset" }), { id: "reset" })),
    is_edited && keepForm(app),
  ];
}

function keepForm(app) {
  const name = make("input", { id: "scenario-name", required: true, autocomplete: "off" });
  const onsubmit = async (event) => {
    event.preventDefault();
    await app.edit({ action: "keep", name: name.value }, name);
    if (!app.network.is_edited) app.open("scenarios");
  };
  return make("details", { id: "keep" }, make("summary", {}, "Keep these edits as a scenario"),
    make("form", { className: "fields", onsubmit }, make("label", {}, "Its name", name), make("button", { id: "keep-it" }, "Keep")));
}

export function scenarios(app) {
  const { kept, is_edited } = app.network;
  return [
    is_edited && make("p", {}, "Your edits count in each scenario, but one that takes down or draws links does so in place of yours."),
    kept.length > 0 && make("ul", { className: "items" }, kept.map((name, at) => item(name, "Remove", () => app.edit({ action: "forget", name }), `kept-${at}`))),
  ];
}

export function tableLine(app, wanted) {
  const { role, label, file } = app.network.tables.find((table) => table.role === wanted);
  const text = `${label}: ${file || "none added"}`;
  const act = file ? () => app.edit({ action: "drop-table", role }) : () => app.choose(role);
  return make("ul", { className: "items" }, item(text, file ? "Remove" : "Add", act, `set-${role}`));
}

export const assumptions = (app, said) => said.length > 0 && [make("h3", {}, "What was assumed"), remarks(app, said)];
