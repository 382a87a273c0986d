// Ties the tables, the map and the charts together: one row is selected at a time.

const data = JSON.parse(document.getElementById("data").textContent);
const caption = document.getElementById("selected");
const PRINTED_ROWS = 15;
const HINT = "Drag to move, scroll to zoom. Select a link, or a row of a table.";

const tables = data.tables.map(
  (each) =>
    new SortableTable(each, (table, row) => {
      select(table, row === table.selected ? null : row, true);
      if (table.selected !== null) map.holder.parentElement.scrollIntoView({ block: "nearest", behavior: "smooth" });
    }),
);

// Paper has no "Show more".
addEventListener("beforeprint", () => {
  for (const table of tables) {
    table.limit = Math.max(table.limit, PRINTED_ROWS);
    table.draw();
  }
});

// The tables with one row an element, which describe what the map points at.
const describing = tables
  .filter((table) => ["elements", "sites"].includes(table.data.id))
  .map((table) => ({ table, rowOf: new Map(table.data.marks.map(([mark], row) => [mark, row])) }));

function rowsAbout(mark) {
  return describing.filter(({ rowOf }) => rowOf.has(mark)).map(({ table, rowOf }) => [table, rowOf.get(mark)]);
}

function describe(mark) {
  return rowsAbout(mark).flatMap(([{ data: { headers, rows } }, row]) =>
    [1, 2].map((column) => `${headers[column]}: ${rows[row][column]}`),
  );
}

function select(table, row, seek) {
  for (const each of tables) each.select(each === table ? row : null);
  map.select(row === null ? [] : table.data.marks[row], seek);
  caption.textContent = row === null ? HINT : `Selected: ${table.data.rows[row][0]}`;
  if (map.tripped.length) caption.textContent += ". Its fault trips what is pink.";
}

const map = new NetworkMap(data.map, describe, (thing) => {
  const [table, row] = rowsAbout(thing?.mark)[0] ?? [null, null];
  select(table, row, false);
});
caption.textContent = HINT;

for (const [id, figure] of Object.entries(data.charts)) {
  const holder = document.getElementById(`chart-${id}`);
  const table = tables.find((each) => holder.parentElement.contains(each.holder));
  holder.hidden = false;
  keepDrawn(holder, () => {
    plot(holder, figure.data, figure.layout);
    holder.removeAllListeners("plotly_click");
    holder.on("plotly_click", ({ points: [{ customdata: row }] }) => row === undefined || select(table, row, true));
  });
}
