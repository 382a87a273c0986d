// The view of the data: each file and table with its role, its first rows and its columns' meanings.

import { button, list, make } from "./dom.js";
import { assumptions, item, settings } from "./forms.js";

const NOT_READ = { "": "not read" };

function meaningOf(app, table, { header, name, field, unit, is_used, pick }, at) {
  const named = (column) => app.edit({ action: "columns", columns: { [column]: header } });
  const ignore = () => app.edit({ action: "columns", ...(pick ? { forget: pick } : { columns: { [field]: "" } }) });
  const meanings = Object.entries({ "": is_used ? "used by the format" : "not read", ...table.meanings });
  const meaning = list({ id: `meaning-${at}-${header}`, "aria-label": `Meaning of ${name}` }, meanings, field ?? "", (chosen) => (chosen ? named(chosen) : ignore()));
  const units = table.units[field] && { [field]: "unit as written", ...table.units[field] };
  const shown = units && unit in units ? unit : field;
  return [meaning, units && list({ id: `unit-${at}-${header}`, "aria-label": `Unit of ${name}` }, Object.entries(units), shown, named)];
}

const isUnread = ({ field, is_used }) => !field && !is_used;

// A line for each column, so that a wide table fits a narrow screen.
function columnLine(app, table, column, at) {
  return make("div", { className: table.role && isUnread(column) ? "column unread" : "column" },
    make("b", {}, column.name),
    make("span", { className: "quiet" }, column.cells.map((cell) => cell || "–").join(" · ")),
    table.role && make("span", { className: "picks" }, meaningOf(app, table, column, at)));
}

function tableBox(app, table, at, isAlone) {
  const { file, sheet, role, roles, title, columns } = table;
  const give = (chosen) => app.edit({ action: "file-role", file, sheet, role: chosen });
  const choices = Object.entries({ ...NOT_READ, ...roles });
  return make("div", { className: "sheet" },
    (sheet !== null || !isAlone) && make("div", { className: role ? "heading" : "heading unread" }, make("h4", {}, title),
      sheet !== null && list({ id: `role-${file}-${sheet}`, "aria-label": `What ${title} holds` }, choices, role, give)),
    columns.map((column) => columnLine(app, table, column, at)));
}

function fileBox(app, { name, role }, file) {
  const { sheets, file_roles, files } = app.network;
  const own = sheets.filter((table) => table.file === file);
  const give = (chosen) => app.edit({ action: "file-role", file, role: chosen });
  return make("section", { className: "file" },
    make("div", { className: role ? "heading" : "heading unread" }, make("h3", {}, name),
      make("span", { className: "buttons" },
        files.length > 1 && list({ id: `role-${file}`, "aria-label": `What ${name} holds` }, Object.entries({ ...NOT_READ, ...file_roles }), role, give),
        button("Replace", () => app.choose("corrected", file), { id: `replace-${file}`, "aria-label": `Replace ${name}` }),
        files.length > 1 && button("Remove", () => app.edit({ action: "remove-file", file }), { id: `remove-${file}`, "aria-label": `Remove ${name}` }))),
    own.map((table) => tableBox(app, table, sheets.indexOf(table), own.length === 1)));
}

function summary({ sheets, files, problem }) {
  if (sheets.some(({ role }) => !role) || files.some(({ role }) => !role)) return "Not every table is read. Pick the role of any that matters.";
  if (sheets.some(({ columns }) => columns.some(isUnread))) return "Pick the meaning of any column that matters and is not read.";
  return !problem && sheets.length > 0 && "Every column was read.";
}

export function data(app) {
  const { network } = app;
  const picks = network.named.map(({ field, header, meaning }, at) =>
    item(header ? `“${header}” is read as ${meaning}` : `No column is read as ${meaning}`, "Take back", () => app.edit({ action: "columns", forget: field }), `forget-${at}`),
  );
  const accepted = network.accepted.map((code) => item(code.replaceAll("-", " "), "Take back", () => app.edit({ action: "accept", code }), `accepted-${code}`));
  const adder = ({ role, label }) => button(label, () => app.choose(role), { id: `set-${role}` });
  const forms = { data: "Where the file does not say", question: "The question", routes: "The routes", reading: "Reading" };
  if (!network.services.includes("routes")) delete forms.routes;
  return [
    make("p", {}, summary(network)),
    network.files.map((file, at) => fileBox(app, file, at)),
    picks.length > 0 && make("ul", { className: "items", id: "settled" }, picks),
    make("h3", {}, "Add a file"),
    make("div", { className: "buttons" }, network.tables.map(adder)),
    make("div", { id: "assumed" }, assumptions(app, app.figures?.assumptions ?? [])),
    accepted.length > 0 && [make("h3", {}, "Warnings that you have accepted"), make("ul", { className: "items" }, accepted)],
    Object.entries(forms).map(([form, title]) => [make("h3", {}, title), settings(app, form)]),
    network.problem && network.tables.some(({ role, file }) => role === "outages" && file) && [make("h3", {}, "The outage log"), settings(app, "fit")],
  ];
}
