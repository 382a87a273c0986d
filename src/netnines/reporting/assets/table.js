// A table that sorts, filters and selects. Only the rows on show are in the document.

const FIRST_ROWS = Number(document.body.dataset.firstRows);
const ALPHABET = new Intl.Collator(undefined, { numeric: true });

class SortableTable {
  constructor(data, onSelect) {
    this.data = data;
    this.holder = document.getElementById(`table-${data.id}`);
    this.body = this.holder.querySelector("tbody");
    this.headers = [...this.holder.querySelectorAll("th")];
    this.search = this.holder.querySelector("input");
    this.more = this.holder.querySelector(".more button");
    this.order = data.rows.map((_, row) => row);
    this.limit = FIRST_ROWS;
    this.selected = null;

    this.headers.forEach((header, column) => header.addEventListener("click", () => this.sort(column)));
    const choose = (event) => {
      const line = event.target.closest("tr[tabindex]");
      if (line) onSelect(this, Number(line.dataset.row));
    };
    this.body.addEventListener("click", choose);
    this.body.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" && event.key !== " ") return;
      event.preventDefault();
      choose(event);
    });
    if (this.search) {
      this.search.hidden = false;
      this.search.addEventListener("input", () => this.draw());
      this.more.addEventListener("click", () => {
        this.limit = Math.min(this.limit * 5, this.limit + 1000);
        this.draw();
      });
    }
    this.draw();
  }

  // Numbers go largest first and names from A; a second click turns the order round.
  sort(column) {
    const { rows, ranks } = this.data;
    const rank = ranks[column];
    const before = this.headers[column].getAttribute("aria-sort");
    const rising = before ? before === "descending" : !rank;
    const compare = rank
      ? (a, b) => rank[a] - rank[b]
      : (a, b) => ALPHABET.compare(rows[a][column], rows[b][column]);
    this.order.sort((a, b) => (rising ? compare(a, b) : compare(b, a)) || a - b);
    for (const header of this.headers) header.removeAttribute("aria-sort");
    this.headers[column].setAttribute("aria-sort", rising ? "ascending" : "descending");
    this.draw();
  }

  select(row) {
    if (row === this.selected) return;
    const hadFocus = this.body.contains(document.activeElement);
    const before = this.selected;
    this.selected = row;
    this.draw();
    if (hadFocus) this.body.querySelector(`[data-row="${row ?? before}"]`)?.focus({ preventScroll: true });
  }

  draw() {
    const { rows, tags } = this.data;
    const wanted = this.search?.value.trim().toLowerCase();
    const matches = (row) => `${rows[row][0]} ${tags[row]}`.toLowerCase().includes(wanted);
    const found = wanted ? this.order.filter(matches) : this.order;
    const shown = found.slice(0, this.limit);
    if (this.more) {
      this.more.hidden = shown.length === found.length;
      const [some, all] = [shown, found].map((list) => list.length.toLocaleString("en"));
      this.holder.querySelector(".more span").textContent = `${some} of ${all} rows`;
    }
    // The recommended design, and a row chosen on the map or a chart, are shown wherever they rank.
    for (const row of [wanted ? -1 : tags.indexOf("recommended"), this.selected ?? -1]) {
      if (row >= 0 && !shown.includes(row)) shown.push(row);
    }
    this.body.replaceChildren(...shown.map((row) => this.line(row)));
  }

  line(row) {
    const { rows, classes, marks, tags } = this.data;
    const line = document.createElement("tr");
    line.append(...rows[row].map((text, column) => element("td", text, classes[column])));
    if (tags[row]) line.firstChild.append(" ", element("span", tags[row], "tag"));
    line.dataset.row = row;
    if (marks[row].length) line.tabIndex = 0;
    if (row === this.selected) line.setAttribute("aria-current", "true");
    return line;
  }
}
