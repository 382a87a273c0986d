// The report's map, showing the edits and what the view has found.

import { byId, fill, make } from "./dom.js";

const STYLES = {
  plain: { colour: "#6b7c89", width: 1.6 },
  new: { colour: "#0072b2", width: 4, label: "new or changed" },
  down: { colour: "#b42a48", width: 2, dashed: true },
  cutOff: { colour: "#b42a48", width: 5 },
  exposed: { colour: "#e2702b", width: 3, label: "on one path, or a new single point" },
  planned: { colour: "#0072b2", width: 1.2, dashed: true, label: "could be built" },
  out: { colour: "#b7c2cb", width: 1.2, dashed: true, label: "out of service" },
};
const KINDS = { link: "link", node: "site", group: "shared risk" };
const SAME_PLACE = 1; // the map is 1,000 across

const folded = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

export const kindOf = (mark) => mark.slice(0, mark.indexOf(":"));
export const idOf = (mark) => mark.slice(mark.indexOf(":") + 1);

export class ScenarioMap {
  constructor(onPick) {
    this.onPick = onPick;
    this.things = new Map();
    this.marks = [];
  }

  open(drawing, isOther) {
    this.drawing = drawing;
    this.things = new Map([...drawing.nodes, ...drawing.links, ...drawing.risks].map((thing) => [thing.mark, thing]));
    this.byLabel = new Map();
    for (const { mark, name } of this.things.values()) {
      const label = `${name} (${KINDS[kindOf(mark)]})`;
      this.byLabel.set(this.byLabel.has(label) ? `${label} ${idOf(mark)}` : label, mark);
    }
    byId("things").replaceChildren();
    if (isOther && this.map) this.map.view = null;
  }

  // Filled only when it is wanted: a long list slows every change to the page.
  offerNames() {
    const list = byId("things");
    if (!list.firstChild) for (const value of this.byLabel.keys()) list.append(make("option", { value }));
  }

  // The marks of what has this name; failing that, of what has it as part of its name, sites first.
  find(text, kind) {
    if (this.byLabel.has(text) && (!kind || kindOf(this.byLabel.get(text)) === kind)) return [this.byLabel.get(text)];
    const wanted = folded(text.trim());
    const things = [...this.things.values()].filter((thing) => !kind || kindOf(thing.mark) === kind);
    const tests = [
      (name) => name === wanted,
      (name) => name.replace(/#\d+$/, "") === wanted, // a repeated name has a number after it
      (name) => name.includes(wanted),
    ];
    for (const fits of tests) {
      const found = things.filter((thing) => fits(folded(thing.name)) || fits(folded(thing.id)));
      const sites = found.filter((thing) => thing.at);
      if (found.length) return (sites.length ? sites : found).map(({ mark }) => mark);
    }
    return [];
  }

  // The other sites at a site's place, which no click can tell from it.
  besides({ mark, at }) {
    const isThere = (node) => node.mark !== mark && Math.hypot(node.at[0] - at[0], node.at[1] - at[1]) < SAME_PLACE;
    return this.drawing.nodes.filter(isThere).map((node) => node.mark);
  }

  nameOf(mark) {
    return this.things.get(mark)?.name ?? idOf(mark);
  }

  select(marks, seek) {
    this.marks = marks;
    this.map?.select(marks, seek);
  }

  show(network, found = {}) {
    const { drawing } = this;
    const own = found.shades ?? [];
    const styleOf = (name) => own.length + Object.keys(STYLES).indexOf(name);
    const groups = { ...drawing.groups, ...found.groups };
    const marked = (isWanted) => network.edits.filter(isWanted).map((edit) => edit.mark);
    const down = new Set(marked((edit) => edit.kind === "down").flatMap((mark) => groups[mark] ?? [mark]));
    const changed = new Set(marked((edit) => edit.kind !== "down"));
    const exposed = new Set(found.exposed);
    const shadeOf = ({ mark, absent }) => {
      if (down.has(mark)) return styleOf("down");
      if (absent) return styleOf(absent);
      return found.shade?.[mark] ?? styleOf(changed.has(mark) ? "new" : exposed.has(mark) ? "exposed" : "plain");
    };
    const links = drawing.links.map((link) => ({ ...link, shade: shadeOf(link), down: down.has(link.mark) }));
    const number = new Map(drawing.nodes.map((node, at) => [node.id, at]));
    for (const { id, source, target } of found.candidates ?? []) {
      const ends = [number.get(source), number.get(target)];
      if (this.things.has(`link:${id}`) || ends.includes(undefined)) continue;
      links.push({ mark: `link:${id}`, name: id, ends, lines: [ends.flatMap((end) => drawing.nodes[end].at)], shade: styleOf("planned") });
    }
    const roleOf = ({ id }) => (network.source.includes(id) ? "source" : network.terminals.includes(id) ? "terminal" : undefined);
    const cutOff = new Set(found.cut_off);
    const nodes = drawing.nodes.map((node) => ({
      ...node,
      role: roleOf(node),
      shade: cutOff.has(node.mark) ? styleOf("cutOff") : exposed.has(node.mark) ? styleOf("exposed") : found.shade?.[node.mark],
      down: down.has(node.mark),
    }));
    const data = { ...drawing, groups, nodes, links, shades: [...own, ...Object.values(STYLES)] };
    if (this.map) this.map.load(data);
    this.map ??= new NetworkMap(data, (mark) => this.things.get(mark)?.facts ?? [], this.onPick);
    this.map.select(this.marks, false);

    const used = new Set([...links, ...nodes].map((thing) => thing.shade));
    const key = (shade) => {
      const line = make("i");
      line.style.borderTop = `${shade.width}px ${shade.dashed ? "dashed" : "solid"} ${shade.colour}`;
      return make("li", {}, line, shade.label);
    };
    const keys = [network.source.length > 0 && "■ source", network.terminals.length > 0 && "◆ terminal", down.size > 0 && "✖ down", cutOff.size > 0 && "⬤ cut off", drawing.note];
    fill(
      byId("legend"),
      found.shaded_by && make("li", {}, make("b", {}, found.shaded_by)),
      data.shades.filter((shade, at) => shade.label && used.has(at)).map(key),
      keys.map((text) => text && make("li", {}, text)),
    );
  }
}
