// The map. Plotly draws, pans and zooms; pointing is ours, as Plotly finds only a line's ends.

const MOST_DOTS = 500;
const REACH = 9; // pixels from the pointer to what it points at
const KM_A_DEGREE = 111.195;
const SYMBOLS = { terminal: "diamond", source: "square" };
const DEVICE_SYMBOLS = { breaker: "cross", disconnector: "bowtie-open", standby: "circle-x-open" };

class NetworkMap {
  constructor(data, describe, onPick) {
    this.holder = document.getElementById("map");
    this.tip = document.getElementById("tip");
    this.chosen = [];
    this.tripped = [];
    this.view = null; // null shows the whole network
    this.load(data);

    this.holder.parentElement.hidden = document.querySelector(".zoom").hidden = false;
    let listening = false;
    keepDrawn(this.holder, () => {
      this.draw();
      if (!listening) this.holder.on("plotly_relayout", () => this.follow());
      listening = true;
    });
    document.getElementById("zoom-in").addEventListener("click", () => this.zoom(2));
    document.getElementById("zoom-out").addEventListener("click", () => this.zoom(0.5));
    document.getElementById("zoom-reset").addEventListener("click", () => this.zoom(0));
    this.listenToPointer(describe, onPick);
  }

  // Takes other data, which the next drawing shows. The view stays.
  load(data) {
    this.data = data;
    this.things = new Map([...data.links, ...data.nodes].map((thing) => [thing.mark, thing]));
    this.land = { ...lineTrace(data.land, { width: 0 }), fill: "toself", fillcolor: "#fdfdfb" };
    const drawn = [...data.links, ...(data.trenches ?? [])];
    this.runs = data.shades.map((_, shade) => inRuns(drawn.flatMap((link) => (link.shade === shade ? link.lines : []))));
    this.nodes = this.nodesByImportance();
    this.ways = new Map(data.nodes.map((node) => [node, []]));
    for (const { ends, lines, shade } of data.links) {
      const [first, last, { width }] = [lines[0], lines.at(-1), data.shades[shade]];
      this.ways.get(data.nodes[ends[0]]).push([first[2] - first[0], first[3] - first[1], width]);
      this.ways.get(data.nodes[ends[1]]).push([last[0] - last[2], last[1] - last[3], width]);
    }
    this.holder.style.setProperty("--shape", Math.min(Math.max((data.width + 60) / (data.height + 60), 0.9), 2.4));
  }

  nodesByImportance() {
    const { nodes, links, shades } = this.data;
    const rank = (thing) => (thing.shade === undefined || shades[thing.shade].dashed ? 0 : thing.shade);
    const weight = nodes.map((node) => (node.role ? 1e9 : 100 ** rank(node)));
    for (const link of links) for (const end of link.ends) weight[end] += 100 ** rank(link);
    return nodes.map((_, i) => i).sort((a, b) => weight[b] - weight[a]).map((i) => nodes[i]);
  }

  listenToPointer(describe, onPick) {
    const point = (event) => {
      const thing = this.thingAt(event);
      this.tip.hidden = !thing;
      if (thing) this.showTip(thing, describe(thing.mark), this.pixelsOf(event));
      return thing;
    };
    let pressed = null;
    this.holder.addEventListener("pointermove", (event) => event.buttons || point(event));
    this.holder.addEventListener("pointerleave", (event) => (this.tip.hidden ||= event.pointerType === "mouse"));
    this.holder.addEventListener("pointerdown", (event) => (pressed = event), true);
    // While the button is down, Plotly covers the whole page.
    document.addEventListener("pointerup", (event) => {
      const still = pressed && Math.hypot(event.clientX - pressed.clientX, event.clientY - pressed.clientY) < 5;
      pressed = null;
      if (!still) return;
      setTimeout(() => {
        onPick(this.thingAt(event));
        point(event);
      });
    });
  }

  showTip(thing, facts, [x, y]) {
    const { tip, holder } = this;
    tip.replaceChildren(element("b", thing.name), ...facts.map((fact) => element("div", fact)));
    const beside = (at, size, room) => Math.max(at + 14 + size > room ? at - 14 - size : at + 14, 0);
    tip.style.left = `${beside(x, tip.offsetWidth, holder.clientWidth)}px`;
    tip.style.top = `${beside(y, tip.offsetHeight, holder.clientHeight)}px`;
  }

  // A view is a centre, and a scale in pixels to a unit of the map.
  viewAround(left, bottom, right, top, margin) {
    const { clientWidth: width, clientHeight: height } = this.holder;
    const scale = Math.min((width - 2 * margin) / (right - left || 1), (height - 2 * margin) / (top - bottom || 1));
    return { x: (left + right) / 2, y: (bottom + top) / 2, scale };
  }

  whole() {
    return this.viewAround(0, 0, this.data.width, this.data.height, this.holder.clientWidth < 500 ? 24 : 38);
  }

  zoom(factor) {
    const view = this.view ?? this.whole();
    const scale = view.scale * factor;
    // It closes in on the selection, unless the user has moved away from that.
    const [nodes, { inView }] = [this.data.nodes, this.projection()];
    const points = this.chosen.flatMap((thing) => thing.ends?.map((end) => nodes[end].at) ?? [thing.at]);
    const mean = (axis) => points.reduce((sum, at) => sum + at[axis], 0) / points.length;
    const centre = factor > 1 && points.length && inView([mean(0), mean(1)]) ? { x: mean(0), y: mean(1) } : {};
    this.view = scale > this.whole().scale * 1.01 ? { ...view, ...centre, scale } : null;
    this.draw();
  }

  // Takes over the view that a drag or the wheel has left.
  follow() {
    const [[left, right], [bottom, top]] = [this.holder.layout.xaxis.range, this.holder.layout.yaxis.range];
    const view = this.viewAround(left, bottom, right, top, 0);
    this.view = view.scale > this.whole().scale * 0.99 ? view : null;
    this.draw();
  }

  projection() {
    const { x, y, scale } = this.view ?? this.whole();
    const { clientWidth: width, clientHeight: height } = this.holder;
    const toPixels = (at) => [width / 2 + (at[0] - x) * scale, height / 2 - (at[1] - y) * scale];
    const fromPixels = (at) => [x + (at[0] - width / 2) / scale, y - (at[1] - height / 2) / scale];
    const [[left, top], [right, bottom]] = [fromPixels([0, 0]), fromPixels([width, height])];
    const inView = ([u, v]) => left <= u && u <= right && bottom <= v && v <= top;
    return { width, height, scale, toPixels, fromPixels, inView, left, right, bottom, top };
  }

  pixelsOf(event) {
    const box = this.holder.getBoundingClientRect();
    return [event.clientX - box.left, event.clientY - box.top];
  }

  // The nearest node or link. A node that is drawn wins over the links that end in it.
  thingAt(event) {
    const { scale, fromPixels } = this.projection();
    const at = fromPixels(this.pixelsOf(event));
    let [best, least] = [null, REACH];
    const weigh = (thing, pixels) => {
      if (pixels < least) [best, least] = [thing, pixels];
    };
    for (const node of this.dots) weigh(node, Math.hypot(node.at[0] - at[0], node.at[1] - at[1]) * scale);
    if (least < 6) return best;
    for (const link of this.data.links) {
      for (const line of link.lines) weigh(link, distanceToLine(at, line) * scale);
    }
    return best;
  }

  // Highlights the marks. With `seek`, moves the view if they are outside it or too small to see.
  select(marks, seek) {
    this.chosen = marks.flatMap((mark) => this.data.groups[mark] ?? [mark]).flatMap((mark) => this.things.get(mark) ?? []);
    const trip = marks.length === 1 && this.data.trips?.[this.data.trip_of[marks[0]]];
    this.tripped = (trip || []).flatMap((mark) => this.things.get(mark) ?? []);
    const points = this.chosen.flatMap((thing) => thing.lines?.flatMap((l) => [l.slice(0, 2), l.slice(2)]) ?? [thing.at]);
    if (seek && points.length) {
      const [xs, ys] = [0, 1].map((axis) => points.map((at) => at[axis]).sort((a, b) => a - b));
      const near = this.viewAround(xs[0], ys[0], xs.at(-1), ys.at(-1), this.holder.clientHeight / 3);
      const closest = this.whole().scale * Math.sqrt(this.data.nodes.length / 40);
      const crowded = this.data.nodes.length > 150;
      if (crowded || !points.every(this.projection().inView)) {
        near.scale = Math.min(near.scale, closest);
        this.view = near.scale > this.whole().scale ? near : null;
      }
    }
    this.draw();
  }

  draw() {
    const view = this.projection();
    const { left, right, bottom, top } = view;
    const visible = this.nodes.filter((node) => view.inView(node.at));
    const crowded = visible.length > MOST_DOTS;
    this.dots = crowded ? visible.filter((node) => node.role || node.shade > 0).slice(0, MOST_DOTS) : visible;
    this.busy = visible.length > (view.width * view.height) / 2500;
    this.tip.hidden = true;
    const traces = [
      this.land,
      ...this.tripTraces(),
      ...this.highlightTraces(),
      ...this.linkTraces(view, crowded),
      ...this.deviceTraces(view, crowded),
      this.nodeTrace(),
      this.crossTrace(),
      this.nameTrace(view, visible, crowded),
    ];
    const axis = (range) => ({ range, visible: false });
    const layout = {
      xaxis: axis([left, right]),
      yaxis: axis([bottom, top]),
      margin: { l: 0, r: 0, t: 0, b: 0 },
      plot_bgcolor: this.data.land.length ? "#e4edf3" : "#fdfdfb",
      dragmode: "pan",
      hovermode: false,
      showlegend: false,
      ...this.scaleBar(view),
    };
    plot(this.holder, traces, layout, { scrollZoom: true });
  }

  // A round distance, true at the latitude of the view's middle.
  scaleBar({ width, height, scale, bottom, top }) {
    const { degrees } = this.data;
    const latitude = degrees && degrees.south + ((bottom + top) / 2) * degrees.north_a_unit;
    if (!degrees || Math.abs(latitude) > 89) return {};
    const kmAPixel = (KM_A_DEGREE * Math.cos((latitude * Math.PI) / 180) * degrees.east_a_unit) / scale;
    const most = 100 * kmAPixel;
    const power = 10 ** Math.floor(Math.log10(most));
    const km = power * ([5, 2].find((digit) => digit * power <= most) ?? 1);
    const text = km < 1 ? `${(1000 * km).toLocaleString("en")} m` : `${km.toLocaleString("en")} km`;
    const [x, y, paper, color] = [10 / width, 9 / height, { xref: "paper", yref: "paper" }, "#55626e"];
    return {
      shapes: [{ type: "line", ...paper, x0: x, x1: x + km / kmAPixel / width, y0: y, y1: y, line: { color, width: 2 } }],
      annotations: [{ ...paper, x, y, text, xanchor: "left", yanchor: "bottom", showarrow: false, font: { size: 11, color } }],
    };
  }

  // What is dead after the chosen fault, until the first switch works.
  tripTraces() {
    if (!this.tripped.length) return [];
    const color = "#f6c9d2";
    return [
      { ...lineTrace(this.tripped.flatMap((thing) => thing.lines ?? []), { color, width: 14 }), name: "tripped" },
      markerTrace(this.tripped.flatMap((thing) => (thing.at ? [thing.at] : [])), { color, size: 20 }),
    ];
  }

  deviceTraces({ inView }, crowded) {
    if (!this.data.devices || crowded) return [];
    const shown = this.data.devices.filter((device) => inView(device.at));
    const marker = { symbol: shown.map((device) => DEVICE_SYMBOLS[device.kind]), size: 10, color: "#1c2730", opacity: 1 };
    return [{ ...markerTrace(shown.map((device) => device.at), marker), name: "devices" }];
  }

  highlightTraces() {
    const colour = "#56b4e9";
    const { nodes } = this.data;
    const points = this.chosen.flatMap((thing) => thing.ends?.map((end) => nodes[end].at) ?? [thing.at]);
    const size = this.chosen.some((thing) => thing.at) ? 22 : 14;
    return [
      { ...lineTrace(this.chosen.flatMap((thing) => thing.lines ?? []), { color: colour, width: 14 }), name: "selected" },
      markerTrace(points, { color: colour, size }),
    ];
  }

  // Links more than a screen away are left out: a drag cannot reach them before the next drawing.
  linkTraces({ left, right, bottom, top, inView }, crowded) {
    const [wide, tall] = [right - left, top - bottom];
    const near = ([x0, y0, x1, y1]) =>
      Math.max(x0, x1) > left - wide && Math.min(x0, x1) < right + wide &&
      Math.max(y0, y1) > bottom - tall && Math.min(y0, y1) < top + tall;
    const { links, shades } = this.data;
    const traces = shades.map((shade, number) =>
      lineTrace(this.runs[number].filter(near), {
        color: shade.colour,
        width: shade.width * (crowded ? 0.6 : 1),
        dash: shade.dashed ? "4px,3px" : "solid",
      }),
    );
    const arrows = links
      .filter((link) => link.arrow && !crowded)
      .map(({ lines, shade }) => {
        const [x0, y0, x1, y1] = lines.at(-1);
        return { at: [(x0 + x1) / 2, (y0 + y1) / 2], angle: (Math.atan2(x1 - x0, y1 - y0) * 180) / Math.PI, shade };
      })
      .filter((arrow) => inView(arrow.at));
    const heads = markerTrace(arrows.map((arrow) => arrow.at), {
      symbol: "triangle-up",
      angle: arrows.map((arrow) => arrow.angle),
      size: arrows.map((arrow) => 8 + 1.5 * shades[arrow.shade].width),
      color: arrows.map((arrow) => shades[arrow.shade].colour),
      opacity: 1,
    });
    return [...traces.filter((_, i) => shades[i].dashed), ...traces.filter((_, i) => !shades[i].dashed), heads];
  }

  // A cross on each thing that is down.
  crossTrace() {
    const middle = (lines) => {
      const [x0, y0, x1, y1] = lines[lines.length >> 1];
      return lines.length % 2 ? [(x0 + x1) / 2, (y0 + y1) / 2] : [x0, y0];
    };
    const points = [...this.things.values()].filter((thing) => thing.down).map((thing) => thing.at ?? middle(thing.lines));
    return { ...markerTrace(points, { symbol: "x", size: 15, color: "#b42a48", line: { color: "#fff", width: 1 } }), name: "down" };
  }

  sizeOf(node) {
    return (node.role ? 11 : this.busy ? 4 : 7) + (node.shade ? 1.3 * this.data.shades[node.shade].width : 0);
  }

  nodeTrace() {
    const { shades } = this.data;
    const dots = [...this.dots].reverse();
    const shade = (node) => shades[node.shade];
    return markerTrace(dots.map((node) => node.at), {
      symbol: dots.map((node) => SYMBOLS[node.role] ?? "circle"),
      size: dots.map((node) => this.sizeOf(node)),
      color: dots.map((node) => shade(node)?.colour ?? (node.role ? "#1c2730" : "#fff")),
      line: { color: "#1c2730", width: this.busy ? 0.7 : 1.2 },
      opacity: 1,
    });
  }

  nameTrace(view, visible, crowded) {
    const { toPixels, inView, width, height } = view;
    const chosen = this.chosen.flatMap((thing) => thing.ends?.map((end) => this.data.nodes[end]) ?? [thing]);
    const nodes = [...new Set([...chosen.filter((node) => inView(node.at)), ...visible])];
    const dots = this.busy ? [] : visible.map((node) => toPixels(node.at));
    const taken = dots.map(([x, y]) => [x - 3, y - 3, x + 3, y + 3]);
    const most = Math.max(Math.round((width * height) / (crowded ? 30000 : this.busy ? 12000 : 2500)), 4);
    const spots = nodes
      .slice(0, 4 * most)
      .map((node) => ({ node, size: this.sizeOf(node), sides: clearestSides(this.ways.get(node)) }));
    return labelTrace(spots, view, taken, most);
  }
}
