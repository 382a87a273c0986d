// Holds the page's state. The server holds the edits, so a reload loses nothing.

import * as api from "./api.js";
import { data } from "./data.js";
import { button, byId, fill, make } from "./dom.js";
import * as forms from "./forms.js";
import { showCommand, showFigures, showView } from "./results.js";
import { ScenarioMap, idOf } from "./scenario-map.js";
import { showMatches, showSelection } from "./selection.js";

const PATIENCE_MS = 150;
const ONCE = ["accept", "add", "change", "build", "try", "keep", "revert", "remove-file"];
const SIDE_TABLE = /^(?!.*links)(.*[^a-z])?(nodes|sites|groups|risks|srlgs?|demands|outages)([^a-z].*)?\.[ct]sv$/i; // no network by itself

const isStudy = ({ name }) => /\.(netnines|toml)$/i.test(name);

class App {
  view = location.hash.slice(1);
  marks = [];
  mapCalls = 0;
  form = null; // the one that is open under the map: "data", or a site is asked for ("link", "source", "terminals")
  turn = 0; // counts the user's steps; what belongs to an earlier one is not shown
  map = new ScenarioMap((thing) => (this.form && this.form !== "data" && thing?.at ? this.takeSite(thing.mark) : this.select(thing ? [thing.mark] : [])));
  errorHolder = byId("error");

  // An error about what was typed stands under its form. Any other stands at the top.
  fail(error, typedIn) {
    const parts = error instanceof Error ? [error.message] : error;
    const form = parts && typedIn?.isConnected && typedIn.closest(".fields");
    (form || byId("bar")).after(this.errorHolder);
    fill(this.errorHolder, parts && forms.warning(this, parts, "Not done: "));
    if (form) this.errorHolder.scrollIntoView({ block: "nearest" });
  }

  edit(change, typedIn) {
    // Enter pressed twice would add two links, or take back two edits.
    const sent = JSON.stringify(change);
    if (sent === this.awaited && ONCE.includes(change.action)) return;
    this.awaited = sent;
    this.isJustDrawn = change.action === "add";
    const request = api.call("edit", change).finally(() => this.awaited === sent && (this.awaited = null));
    return this.follow(request, ["example", "close"].includes(change.action), false, typedIn);
  }

  // Files that are dropped on open work may be meant for it, or in place of it.
  drop(files) {
    if (!this.network || !files.length || files.some(isStudy)) return this.upload(files);
    const isCorrected = files.some(({ name }) => this.network.files.some((open) => open.name === name));
    if (!isCorrected && files.length === 1 && SIDE_TABLE.test(files[0].name)) return this.upload(files, "any");
    this.confirm(
      `What is to be done with ${files.map(({ name }) => name).join(", ")}? `,
      isCorrected
        ? button("Replace the open version", () => this.upload(files, "corrected"), { id: "drop-replace" })
        : [
            button("Add to this network", () => this.upload(files, "any"), { id: "drop-add" }), " ",
            files.length === 1 && button(`Replace ${this.network.files[0].name}`, () => this.upload(files, "corrected", 0), { id: "drop-replace" }),
          ],
      button("Open as another network", () => this.upload(files), { id: "drop-open" }),
    );
  }

  confirm(question, ...answers) {
    const cancel = button("Cancel", () => fill(byId("unsaved")));
    fill(byId("unsaved"), make("p", { className: "warning" }, question, [...answers, cancel].map((answer) => [answer, " "])));
    byId("unsaved").querySelector("button").focus();
  }

  upload(files, role, number) {
    if (!files.length) return;
    const limit = this.state.largest_upload;
    if (files.reduce((sum, file) => sum + file.size, 0) > limit) return this.fail([`That is larger than the limit of ${limit / 2 ** 20} MB.`]);
    this.isJustDrawn = false;
    const go = () => this.follow(api.upload(files, role, number), !role, !role && !files.some(isStudy));
    return role ? go() : this.leave(go);
  }

  // Asks first, if going on would put unsaved work aside.
  leave(go) {
    if (!this.network || this.network.is_saved) return go();
    this.confirm(
      "There are changes that are not saved. ",
      button("Save first", async () => (await this.save()) && go(), { id: "save-first" }),
      button("Discard them", go, { id: "discard" }),
    );
  }

  async save() {
    const error = await api.download("study", `${this.network.stem}.netnines`).catch((error) => error);
    if (error) this.fail(error);
    else await this.follow(api.call("state"));
    return !error;
  }

  choose(role, number) {
    const chooser = byId("chooser");
    chooser.value = "";
    chooser.onchange = () => this.upload([...chooser.files], role, number);
    chooser.click();
  }

  async download(what, ending) {
    const pressed = document.activeElement;
    const label = pressed.textContent;
    const isLong = what === "report" && pressed.id === "download-report" && !pressed.ariaBusy;
    if (isLong) Object.assign(pressed, { textContent: "Writing the report…", ariaBusy: "true" });
    this.fail(await api.download(what, `${this.network.stem}-${ending}`).catch((error) => error));
    if (isLong) Object.assign(pressed, { textContent: label, ariaBusy: null });
  }

  begin() {
    document.body.dataset.working = "yes";
    for (const id of ["figures", "view"]) byId(id).classList.add("stale");
    return ++this.turn;
  }

  // Shows the state that a request gives, and then asks for its figures.
  async follow(request, isOther, showData, typedIn) {
    const turn = this.begin();
    fill(byId("unsaved"));
    try {
      const state = await request;
      this.fail(state.error, typedIn);
      this.isOther ||= !state.error && state.network?.name !== this.network?.name; // also by undo
      if (!state.error) [this.state, this.network, this.form] = [state, state.network, null];
      if (this.isJustDrawn && !state.error && turn === this.turn) this.marks = [this.network.edits.at(-1).mark];
      if (isOther && !state.error) {
        [this.marks, this.map.marks, this.figures, this.answer, this.isOther] = [[], [], null, null, true];
        this.view = showData ? "data" : "what-if";
      }
      if (turn === this.turn) await this.refresh(turn, Boolean(state.error && typedIn));
    } catch (error) {
      this.fail(error);
    }
    if (turn === this.turn) delete document.body.dataset.working;
  }

  async refresh(turn, keepForm) {
    const { network } = this;
    const isRead = Boolean(network && !network.problem);
    if (!Object.hasOwn(this.state.tabs, this.view)) this.view = "what-if";
    if (network?.problem) [this.view, this.figures, this.answer] = ["data", null, null];
    if (!keepForm) this.showFrame(isRead); // a refused step leaves what was typed
    if (!isRead) return;
    if (this.drawn !== network.drawing) {
      const drawing = await api.call("drawing");
      if (turn !== this.turn) return;
      if (drawing.error) {
        this.takeFigures({ error: drawing.error });
        return this.takeView(null);
      }
      this.map.open(drawing, this.isOther);
      this.map.marks = this.marks = this.marks.filter((mark) => this.map.things.has(mark));
      [this.drawn, this.isOther] = [network.drawing, false];
    }
    if (!keepForm) showSelection(this);
    if (!this.figures) showFigures(this);
    if (!this.answer) showView(this);
    await this.ask(turn);
  }

  async ask(turn) {
    let isAnswered = false;
    this.drawMap(PATIENCE_MS);
    for await (const { figures, view } of api.answers(this.view === "data" ? "what-if" : this.view)) {
      if (turn !== this.turn) continue;
      if (figures) this.takeFigures(figures);
      if (view && this.view !== "data") this.takeView(view);
      if ((figures ?? view).error) this.offerData();
      isAnswered ||= Boolean(view);
    }
    if (turn !== this.turn) return;
    if (!isAnswered) this.takeView(null);
    await this.drawMap(0);
  }

  // Drawing takes longer than most answers, so the figures are painted first.
  async drawMap(delay) {
    const call = ++this.mapCalls;
    await new Promise((go) => setTimeout(go, delay));
    if (!document.hidden) await new Promise((go) => requestAnimationFrame(() => setTimeout(go)));
    if (call === this.mapCalls && this.drawn === this.network?.drawing) this.map.show(this.network, this.answer?.map);
  }

  takeFigures(figures) {
    this.figures = figures;
    byId("figures").classList.remove("stale");
    showFigures(this);
    showCommand(this);
    const unused = this.network.files.filter(({ role }) => !role).map(({ name }) => [`${name} is not read. `, { label: "Say what it holds, or remove it", control: "sheet" }, "."]);
    fill(byId("warnings"), [...unused, ...(figures.warnings ?? [])].map((parts) => forms.warning(this, parts)));
    if (byId("assumed")) fill(byId("assumed"), forms.assumptions(this, figures.assumptions ?? []));
  }

  takeView(answer) {
    this.answer = answer;
    byId("view").classList.remove("stale");
    showView(this);
    showCommand(this);
    this.drawMap(0);
  }

  showFrame(isRead) {
    const { network, state } = this;
    document.title = network ? `${network.name}: netnines` : "netnines";
    byId("name").textContent = network?.name ?? "netnines";
    byId("size").textContent = network?.size ?? "";
    byId("undo").disabled = !state.can_undo;
    byId("start").hidden = !(byId("work").hidden = !network);
    for (const each of document.querySelectorAll(".when-read")) each.hidden = !isRead;
    byId("close").hidden = !network;
    byId("save").textContent = network?.is_saved === false ? "Save study (changed)" : "Save study";
    const example = ({ name, title, about }) => button([make("b", {}, title), about], () => this.edit({ action: "example", name }), { id: `example-${name}` });
    fill(byId("examples"), state.examples.map(example));
    if (!network) return;
    if (!this.figures) fill(byId("warnings"), network.problem && forms.warning(this, network.problem, "This cannot be read yet: "));
    if (!isRead) [showView, showCommand].forEach((show) => show(this));
    history.replaceState(null, "", `${location.pathname}${location.search}#${this.view}`);
    const tab = ([view, label]) =>
      button(label, () => this.open(view), { id: `tab-${view}`, role: "tab", "aria-selected": view === this.view, tabIndex: view === this.view ? 0 : -1 });
    fill(byId("tabs"), isRead && Object.entries(state.tabs).map(tab));
    const controls = {
      "what-if": () => forms.changes(this),
      data: () => data(this),
      traffic: () => [forms.tableLine(this, "demands"), forms.settings(this, "traffic")],
      protect: () => [forms.tableLine(this, "circuits"), forms.settings(this, "protect")],
      fit: () => [forms.tableLine(this, "outages"), forms.settings(this, "fit")],
      scenarios: () => forms.scenarios(this),
    };
    fill(byId("controls"), controls[this.view]?.() ?? forms.settings(this, this.view));
  }

  open(view) {
    [this.view, this.answer, this.isJustDrawn] = [view, null, false];
    this.showFrame(!this.network.problem);
    showCommand(this);
    return this.follow(Promise.resolve(this.state));
  }

  // Goes to the control that a message names.
  reveal(control) {
    if (["source", "terminals"].includes(control)) return this.openForm(control);
    const form = Object.entries(this.network.forms).find(([, fields]) => fields.some(({ keyword }) => keyword === control))?.[0];
    if (!byId(`set-${control}`)) this.open(Object.hasOwn(this.state.tabs, form) ? form : "data");
    setTimeout(() => {
      const lists = { column: [".column.unread select", ".column select"], sheet: [".heading.unread select", ".file select"] }[control];
      const target = lists?.map((each) => document.querySelector(each)).find(Boolean) ?? byId(`set-${control}`);
      target?.closest("details")?.setAttribute("open", "");
      target?.focus();
    });
  }

  select(marks, seek) {
    [this.marks, this.form] = [marks, null];
    showSelection(this);
    this.map.select(marks, seek);
  }

  pick(mark) {
    this.select([mark], true);
    byId("selected").focus({ preventScroll: true });
  }

  openForm(form) {
    this.form = form;
    showSelection(this);
    (byId("selection").querySelector("input") ?? byId("down"))?.focus({ preventScroll: true });
    byId("selection").scrollIntoView({ block: "nearest" });
  }

  // Those of the marks that the view offers to build.
  candidates(marks) {
    return this.answer?.map?.candidates?.filter(({ id }) => marks.includes(`link:${id}`)) ?? [];
  }

  build(links) {
    [this.view, this.answer] = ["what-if", null];
    return this.edit({ action: "build", links });
  }

  tryPlan(plan) {
    [this.view, this.answer] = ["what-if", null];
    return this.edit({ action: "try", ...plan });
  }

  takeSite(mark) {
    if (!this.form) return; // it was answered, and is about to leave the page
    if (this.form === "link") return this.edit({ action: "add", source: idOf(this.marks[0]), target: idOf(mark) });
    this.map.marks = this.marks = [mark];
    return this.edit({ action: "role", role: this.form, id: idOf(mark) });
  }

  // A new link for which the network has no defaults needs data of its own.
  offerData() {
    const last = this.network.edits.at(-1);
    if (this.isJustDrawn && last?.kind === "add" && this.marks[0] === last.mark) this.openForm("data");
  }
}

const app = new App();
const undo = () => app.state.can_undo && app.edit({ action: "undo" });

byId("undo").onclick = undo;
byId("close").onclick = () => app.leave(() => app.edit({ action: "close" }));
byId("save").onclick = () => app.save();
byId("choose").onclick = () => app.choose();
byId("download-report").onclick = () => app.download("report", "report.html");
byId("download-network").onclick = () => app.download("network", "edited.xlsx");
byId("find").onfocus = () => app.map.offerNames();
byId("find").onchange = ({ target }) => {
  if (!target.value) return;
  const [text, marks] = [target.value, app.map.find(target.value)];
  app.fail(marks.length ? null : [`No link, site or shared risk is called “${text}”.`]);
  if (!marks.length) return;
  target.value = "";
  if (marks.length === 1) return app.pick(marks[0]);
  app.select([]);
  showMatches(app, text, marks);
  byId("selected").focus({ preventScroll: true });
};
byId("tabs").onkeydown = ({ key }) => {
  const [views, step] = [Object.keys(app.state.tabs), { ArrowRight: 1, ArrowLeft: -1 }[key]];
  if (!step) return;
  app.open(views.at((views.indexOf(app.view) + step) % views.length));
  byId(`tab-${app.view}`).focus();
};
document.onkeydown = (event) => {
  if (event.key === "Escape" && app.network && !app.network.problem) app.select([]);
  if (event.key === "s" && (event.ctrlKey || event.metaKey) && !byId("save").hidden) {
    event.preventDefault();
    app.save();
  }
  if (event.key === "z" && (event.ctrlKey || event.metaKey) && !(event.target.type === "text" && event.target.value)) {
    event.preventDefault(); // or the browser undoes the last typing too, and moves the focus there
    undo();
  }
};
document.ondragover = (event) => {
  event.preventDefault();
  document.body.classList.add("dragging");
};
document.ondragleave = () => document.body.classList.remove("dragging");
document.ondrop = (event) => {
  event.preventDefault();
  document.body.classList.remove("dragging");
  app.drop([...event.dataTransfer.files]);
};

// The map gives way to warnings, so that the selection's buttons stay on the screen.
new ResizeObserver(([{ contentRect }]) => {
  requestAnimationFrame(() => byId("left").style.setProperty("--warnings", `${contentRect.height}px`));
}).observe(byId("warnings"));

app.follow(api.call("state"));
