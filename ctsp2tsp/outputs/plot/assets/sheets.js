// What is printed: for each route a sheet of its own, with its map and all of its stops.
const SHEET_MAP = { width: 700, leastHeight: 300, mostHeight: 620, density: 2.5 };
const ROOM_FOR_A_PRINTED_NUMBER = 500; // less than on the screen, since paper cannot be zoomed

function sheet(route, streets, credit) {
  const rows = route.rows.map((row) => {
    const box = element("span", { className: "box" }, row.ticked && "✓");
    return element("tr", { className: row.fault }, ...leadingCells(route, row, box, element("strong", {}, row.name)));
  });
  const body = element("tbody");
  for (const row of [...rows, returnRow(route)]) body.append(row ?? "");
  // The route's name is in the table's head, so that it stands on every page.
  const headings = leadingHeadings(route);
  headings[2].append(` of ${route.title}`);
  return element(
    "section",
    { className: "sheet" },
    element("h1", {}, route.title),
    element("p", {}, joined([route.status, route.subtitle])),
    ...[...route.violations, ...route.notes].slice(0, 10).map((message) => element("p", { className: "flag" }, message)),
    route.xy && sheetMap(route, streets),
    route.xy && small(credit),
    element("table", {}, element("thead", {}, element("tr", {}, ...headings)), body),
  );
}

// Without tiles, which might not have come by the time that the page is printed.
function sheetMap(route, streets) {
  const drawing = new Drawing(element("canvas"), streets);
  drawing.load(route);
  drawing.roomForANumber = ROOM_FOR_A_PRINTED_NUMBER;
  // A few stops get a low map, which leaves room for their list on the same page.
  const wanted = Math.min((SHEET_MAP.width * drawing.high) / drawing.wide || 0, 250 + 5 * route.rows.length);
  drawing.frame(SHEET_MAP.width, Math.round(Math.min(SHEET_MAP.mostHeight, Math.max(SHEET_MAP.leastHeight, wanted))));
  drawing.paint(SHEET_MAP.density);
  return drawing.canvas;
}
