// Messages, settings, the list of changes, and the view of the data.

import { button, list, make } from "./dom.js";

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
  const set = (typed) => app.edit({ action: "set", keyword, value: typed });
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

export const settings = (app, form) => make("div", { className: "fields" }, app.network.forms[form]?.map((each) => field(app, each)));

const item = (text, label, act, id) =>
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
  ];
}

function meaningOf(app, { header, name, field }, meanings) {
  const named = app.network.named.find((each) => each.header === header && (!field || field.endsWith(each.field)));
  const change = (chosen) => {
    if (chosen) return { columns: { [chosen]: header } };
    return named ? { forget: named.field } : { columns: { [field]: "" } };
  };
  const id = `meaning-${Object.keys(meanings)[0]}-${header}`;
  const choices = Object.entries({ "": "not read", ...meanings });
  const select = list({ id }, choices, field ?? "", (chosen) => app.edit({ action: "columns", ...change(chosen) }));
  return make("label", { className: field ? "column" : "column unread" }, make("span", {}, name), select);
}

function columns(app) {
  const { sheets, named, problem } = app.network;
  const isUnread = sheets.some((sheet) => sheet.columns.some(({ field }) => !field));
  const settled = named.map(({ field, header, meaning }, at) =>
    item(header ? `“${header}” is read as ${meaning}` : `No column is read as ${meaning}`, "Take back", () => app.edit({ action: "columns", forget: field }), `forget-${at}`),
  );
  return (sheets.length > 0 || settled.length > 0) && [
    make("h3", {}, "What each column means"),
    make("p", {}, isUnread ? "Pick the meaning of any column that matters and is not read." : !problem && "Every column was read."),
    sheets.map(({ title, columns: all, meanings }) =>
      make("fieldset", { className: "columns" }, make("legend", {}, title), all.map((column) => meaningOf(app, column, meanings)))),
    settled.length > 0 && make("ul", { className: "items", id: "settled" }, settled),
  ];
}

export function tableButton(app, { role, label, file }) {
  const text = `${label}: ${file || "none added"}`;
  return file && role !== "links"
    ? item(text, "Remove", () => app.edit({ action: "drop-table", role }), `set-${role}`)
    : item(text, "Add", () => app.choose(role), `set-${role}`);
}

export function data(app) {
  const assumed = app.figures?.assumptions ?? [];
  return [
    columns(app),
    make("div", { id: "assumed" }, assumptions(app, assumed)),
    app.network.accepted.length > 0 && [
      make("h3", {}, "Warnings that you have accepted"),
      make("ul", { className: "items" }, app.network.accepted.map((code) => item(code.replaceAll("-", " "), "Take back", () => app.edit({ action: "accept", code }), `accepted-${code}`))),
    ],
    make("h3", {}, "Files"),
    make("ul", { className: "items" }, app.network.tables.map((table) => tableButton(app, table))),
    [["data", "Where the file does not say"], ["question", "The question"], ["reading", "Reading"]].map(([form, title]) => [make("h3", {}, title), settings(app, form)]),
  ];
}

export const assumptions = (app, said) => said.length > 0 && [make("h3", {}, "What was assumed"), remarks(app, said)];
