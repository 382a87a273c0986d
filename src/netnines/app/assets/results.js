// The figures, a view's tables and the command.

import { button, byId, fill, list, make } from "./dom.js";
import { remarks, roles, sentence, warning } from "./forms.js";

const VERDICTS = { worse: "▼ Worse", better: "▲ Better" };
const SHORT_LIST = 100; // characters
const SERVICES = { connectivity: "sites connected", customers: "customers", traffic: "traffic", routes: "fixed routes" };

function serviceChoice(app) {
  const { services, service } = app.network;
  const choose = (chosen) => app.edit({ action: "fix", keywords: { service: chosen } });
  const choices = services.map((name) => [name, SERVICES[name]]);
  return services.length > 1 && make("label", {}, "Figures for ", list({ id: "set-service" }, choices, service, choose));
}

// After several edits, the badge is the last one's, and a line tells of them all.
function lastStep({ last_step, verdict }) {
  const inAll = verdict ? ` In all, it is ${verdict}.` : "";
  return last_step && make("p", { id: "last-step" }, last_step.text + inAll);
}

export function showFigures(app) {
  const { figures, network } = app;
  if (!figures) return fill(byId("figures"), make("p", {}, "Working…"));
  const asked = [
    serviceChoice(app),
    " ",
    roles(app, "source", "Fed from") || button("Choose the site that feeds the customers", () => app.reveal("source"), { className: "inline", id: "choose-source" }),
    " ",
    roles(app, "terminals", "Terminals:"),
  ];
  if (figures.error) return fill(byId("figures"), warning(app, figures.error, "No figures: "), make("p", { className: "quiet" }, asked));
  const cells = (tag, texts) => texts.map((text, at) => make(tag, { className: at ? "number" : "name" }, text));
  const { verdict } = figures.last_step ?? figures;
  fill(
    byId("figures"),
    make("div", { className: "heading" }, make("h2", {}, figures.finding),
      verdict && make("b", { className: `verdict ${verdict}` }, VERDICTS[verdict])),
    lastStep(figures),
    make("table", {}, make("thead", { hidden: figures.headers.length < 3 }, make("tr", {}, cells("th", figures.headers))),
      make("tbody", {}, figures.rows.map((row) => make("tr", { "data-field": row.field }, cells("td", row.cells))))),
    make("p", { className: "quiet" }, `${figures.scope} ${figures.how_sure}`),
    figures.notes.map((parts) => make("p", { className: "quiet" }, sentence(app, parts))),
    make("p", { className: "quiet" }, asked),
  );
}

// The markup that the report's SortableTable takes over.
function tableHolder(app, data) {
  const headers = data.headers.map((header, at) => make("th", { scope: "col", className: data.classes[at] }, button(header)));
  const isLong = data.rows.length > FIRST_ROWS;
  return [
    make("div", { className: "heading" }, make("h3", {}, data.title),
      button("Download table", () => app.download(data.id, `${app.view}-${data.id}.csv`), { id: `download-${data.id}` })),
    make("div", { className: "table", id: `table-${data.id}` },
      isLong && make("input", { type: "search", id: `search-${data.id}`, placeholder: "Find", "aria-label": "Find rows in the table" }),
      make("div", { className: "scroll" }, make("table", {}, make("thead", {}, make("tr", {}, headers)), make("tbody"))),
      isLong && make("p", { className: "more" }, make("span"), " ", button("Show more"))),
  ];
}

const factsTable = ({ title, headings, rows }) =>
  make("table", { className: "facts" }, make("caption", {}, title),
    make("tr", {}, headings.map((text) => make("th", { scope: "col" }, text))),
    rows.map((row) => make("tr", {}, row.map((text) => make("td", {}, text)))));

// A long list of names opens on demand.
function paragraph(text, at) {
  const holder = make("p", { className: at ? "" : "finding" });
  const cut = text.length > 2 * SHORT_LIST && text.split(", ").length > 10 ? text.indexOf(", ", SHORT_LIST) : -1;
  const open = () => {
    fill(holder, text);
    holder.className = "";
  };
  fill(holder, cut < 0 ? text : [text.slice(0, cut), " ", button("and more", open, { className: "inline" })]);
  return holder;
}

export function showView(app) {
  const { answer } = app;
  if (!answer || answer.error) {
    const isAsked = app.view !== "data" && (app.view !== "what-if" || app.figures?.headers?.includes("Before")) && !app.figures?.error;
    return fill(byId("view"), answer ? warning(app, answer.error, "") : isAsked && make("p", {}, "Working…"));
  }
  const { offer = [], plan } = answer.map;
  fill(
    byId("view"),
    answer.warnings.map((parts) => warning(app, parts)),
    answer.paragraphs.map(paragraph),
    offer.length > 0 &&
      make("div", { className: "buttons" }, button("Try it", () => app.tryPlan(plan), { id: "try", className: "primary" }),
        button("Show on the map", () => app.select(offer, true))),
    app.view !== "scenarios" && answer.facts.map(factsTable), // the figures above have those
    answer.tables.map((data) => tableHolder(app, data)),
    make("p", { className: "quiet" }, answer.how_sure),
    answer.assumptions.length > 0 &&
      make("details", { id: "view-assumed" }, make("summary", {}, "What else was assumed"), remarks(app, answer.assumptions)),
  );
  const tables = answer.tables.map(
    (data) =>
      new SortableTable(data, (table, row) => {
        for (const each of tables) each.select(each === table ? row : null);
        app.select(data.marks[row], true);
      }),
  );
}

export function showCommand(app) {
  const command = ["what-if", "data"].includes(app.view) ? app.figures?.command : app.answer?.command;
  if (!command) return fill(byId("command"));
  const line = make("code", {}, command.line);
  const copy = button("Copy", async () => {
    getSelection().selectAllChildren(line);
    copy.textContent = await navigator.clipboard.writeText(command.line).then(() => "Copied", () => "Selected");
  }, { id: "copy" });
  // Its button goes once the study is saved, at no fixed moment, so the focus leaves it first.
  const save = () => {
    byId("command-summary").focus();
    app.save();
  };
  fill(
    byId("command"),
    make("details", { id: "command-line" }, make("summary", { id: "command-summary" }, "The command that gives these figures"), line,
      make("div", { className: "buttons" }, copy,
        command.needs && button("Save the study", save, { id: "download-base" }),
        make("span", { className: "quiet" }, command.note))),
  );
}
