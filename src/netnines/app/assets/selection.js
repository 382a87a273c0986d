// What can be done to the things that are selected.

import { button, byId, fill, make } from "./dom.js";
import { idOf, kindOf } from "./scenario-map.js";

const FAILURE_DATA = { availability: "Availability", failures_per_year: "Failures a year", mttr_hours: "Repair hours" };
const ROLES = { source: "Which site feeds the customers?", terminals: "Which site must stay connected?" };
const OTHER_DATA = { link: { length_km: "Length (km)", capacity: "Capacity" }, node: { customers: "Customers" }, group: {} };
const MOST_CHOICES = 30;

function form(onsubmit, ...children) {
  const submit = (event) => {
    event.preventDefault();
    onsubmit(Object.fromEntries(new FormData(event.target)), event.target);
  };
  return make("form", { className: "fields", onsubmit: submit }, children);
}

function dataForm(app, mark) {
  const { capacity } = app.map.drawing;
  const hints = { availability: "such as 99.9%", capacity: capacity && `such as ${capacity}` };
  const fields = Object.entries({ ...FAILURE_DATA, ...OTHER_DATA[kindOf(mark)] }).map(([name, label]) =>
    make("label", {}, label, make("input", { name, id: `data-${name}`, placeholder: hints[name] ?? "", autocomplete: "off" })),
  );
  return form((columns, typedIn) => app.edit({ action: "change", mark, columns }, typedIn), fields, make("button", { className: "primary", id: "apply" }, "Apply"),
    make("span", { className: "quiet" }, "Fill in only what is to change."));
}

function siteForm(app, label, verb) {
  const site = make("input", { name: "site", id: "site", list: "things", required: true, autocomplete: "off", onfocus: () => app.map.offerNames() });
  return form(
    (typed, typedIn) => {
      const found = app.map.find(typed.site, "node");
      if (found.length === 1) return app.takeSite(found[0]);
      const names = found.slice(0, 8).map((mark) => app.map.nameOf(mark));
      app.fail([found.length ? `Several sites fit “${typed.site}”, such as ${names.join(", ")}.` : `No site is called “${typed.site}”.`], typedIn);
    },
    make("label", { className: "wide" }, label, site),
    make("button", { className: "primary" }, verb),
    button("Cancel", () => app.select(app.marks)),
  );
}

// It takes the focus after a search, where a second Enter must press no button.
const heading = (text) => make("h2", { id: "selected", tabIndex: -1 }, text);

const choices = (app, marks) =>
  marks.slice(0, MOST_CHOICES).map((mark) => [" ", button(app.map.nameOf(mark), () => app.pick(mark), { className: "inline" })]);

export function showMatches(app, text, marks) {
  const more = marks.length > MOST_CHOICES && " Type more of the name to see the rest.";
  fill(byId("selection"), heading(`${marks.length} fit “${text}”`), make("p", { className: "choices" }, choices(app, marks), more));
}

export function showSelection(app) {
  const { marks, network, map } = app;
  const holder = byId("selection");
  if (app.form in ROLES) return fill(holder, make("h2", {}, ROLES[app.form]), siteForm(app, "Click it on the map, or name it", "Choose"));
  if (!marks.length) return fill(holder, make("p", { className: "quiet" }, "Select a link or a site on the map, or find it by name. Drag to move, scroll to zoom."));
  const [mark] = marks;
  const thing = marks.length === 1 ? map.things.get(mark) : undefined;
  const title = heading(marks.map((each) => map.nameOf(each)).join(" + "));
  const offered = app.candidates(marks);
  if (thing?.absent && !offered.length) offered.push({ id: thing.id });
  const facts = make("p", { className: "quiet" }, thing?.facts.join(" · "));
  if (offered.length === marks.length) {
    const label = thing?.absent === "out" ? "Put in service" : marks.length > 1 ? "Build these" : "Build it";
    const build = button(label, () => app.build(offered), { className: "primary", id: "down" });
    return fill(holder, title, facts, make("div", { className: "buttons" }, build));
  }
  const isDown = (each) => network.edits.some((edit) => edit.kind === "down" && edit.mark === each);
  const allDown = marks.every(isDown);
  const toggle = () => app.edit({ action: "down", marks });
  const role = (name, word) => {
    const id = idOf(mark);
    return button(network[name].includes(id) ? `No longer a ${word}` : `Make a ${word}`, () => app.edit({ action: "role", role: name, id }), { id: `make-${word}` });
  };
  const besides = thing?.at ? map.besides(thing) : [];
  const opener = (name, label) => button(label, () => app.openForm(app.form === name ? null : name), { id: `open-${name}`, "aria-expanded": app.form === name });
  fill(
    holder,
    title,
    facts,
    make("div", { className: "buttons" },
      button(allDown ? "Bring back up" : "Take down", toggle, { className: "primary", id: "down" }),
      thing?.at && [opener("link", "Draw a link"), role("source", "source"), role("terminals", "terminal")],
      thing && opener("data", "Change data")),
    besides.length > 0 && make("p", { className: "quiet choices" }, "Also here:", choices(app, besides)),
    app.form === "link" && siteForm(app, "Click the other end, or name it", "Add link"),
    app.form === "data" && dataForm(app, mark),
  );
}
