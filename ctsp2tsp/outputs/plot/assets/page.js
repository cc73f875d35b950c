// Shows a view, and ties its list to its map.
const ROWS_AT_ONCE = 500;
const MOST_LISTED = 300;
const PHONE = matchMedia("(max-width: 800px), (max-height: 450px)");

const find = (selector) => document.querySelector(selector);
const routes = [...document.querySelectorAll("script.route")].map((script) => routeView(JSON.parse(script.textContent)));
const views = routes.length === 1 ? routes : [overview(routes, find("h1").textContent, find("#subtitle").textContent), ...routes];
const streets = readStreets(JSON.parse(find("#streets").textContent));
const tiles = tileServer && new TileLayer(tileServer, { onLoad: () => map?.redraw(), onTrouble: showTileTrouble });
const fullMap = new RouteMap(find("canvas"), streets, tiles, { onHover: showDetails, onChoose: choose });
const pageName = `view ${routes[0]?.key} ${routes.length}`;

let view;
let rowOf; // by its stop
let map; // null for a view without coordinates
let matching = []; // the rows that the search finds
let first = 0; // the first of them on show

function showDetails(stop) {
  const [details, frame] = [find("#details"), find("#frame")];
  details.hidden = stop < 0 || !map;
  map?.mark(stop);
  if (details.hidden) return;
  const row = rowOf.get(stop);
  const headings = PHONE.matches ? row.route.roles.notes.slice(0, MOST_NOTES) : row.route.headings;
  const cells = [
    ...(PHONE.matches ? [[`No. ${row.number}`, row.name]] : []),
    ...(row.inOverview ? [["route", row.route.title]] : []),
    ...headings.map((heading) => [heading, row.cell(heading)]),
    ...Object.entries(row.times),
  ];
  const filled = cells.filter(([, text]) => text);
  details.replaceChildren(...filled.flatMap(([heading, text]) => [element("dt", {}, heading), element("dd", {}, text)]));
  const [x, y] = map.place(stop);
  const left = x + 16 + details.offsetWidth > frame.clientWidth ? x - 16 - details.offsetWidth : x + 16;
  details.style.left = `${Math.max(0, left)}px`;
  details.style.top = `${Math.max(0, Math.min(y + 18, frame.clientHeight - details.offsetHeight - 4))}px`;
}

function choose(stop) {
  showDetails(stop);
  find("tr.chosen")?.classList.remove("chosen");
  if (stop >= 0) reveal(rowOf.get(stop), "nearest").classList.add("chosen");
}

// Brings a row into the list, and returns its element.
function reveal(row, block) {
  if (!matching.includes(row)) {
    find("#search").value = "";
    search();
  }
  const place = matching.indexOf(row);
  if (place < first || place >= first + ROWS_AT_ONCE) showRows(place - (place % ROWS_AT_ONCE));
  const line = find("#list tbody").children[place - first];
  line.scrollIntoView({ block });
  return line;
}

function showOnMap(row) {
  if (map && PHONE.matches) {
    showPane("map");
    map.closeInOn(row.stop);
  } else {
    map?.centreOn(row.stop);
  }
  choose(row.stop);
}

// A phone has room for the list or for the map.
function showPane(name) {
  document.body.dataset.pane = name;
  for (const button of find("#panes").children) button.ariaPressed = button.value === name;
  if (name === "map") map.resize();
  else find("tr.chosen")?.scrollIntoView({ block: "nearest" });
  map?.redraw();
}

function tableRow(row) {
  const box = element("input", { type: "checkbox", checked: row.ticked, ariaLabel: `Done: ${row.number}, ${row.name}` });
  const name = element("button", { className: "name" }, row.name);
  const further = view.further.map((heading) => element("td", { className: "further" }, row.cell(heading)));
  const cells = leadingCells(view, row, element("label", {}, box), name);
  const line = element("tr", { className: row.fault }, ...cells, navigationCell(row), ...further);
  line.classList.toggle("done", row.ticked);
  line.onmouseenter = () => map?.mark(row.stop);
  line.onclick = (event) => event.target.closest("a, label") || showOnMap(row);
  box.onchange = () => {
    row.route.ticks.set(row.index, box.checked);
    line.classList.toggle("done", box.checked);
    showProgress();
  };
  return line;
}

function showRows(from) {
  first = from;
  const rows = matching.slice(first, first + ROWS_AT_ONCE);
  const last = first + rows.length;
  const back = last === view.rows.length && returnRow(view);
  if (back) back.append(navigationCell(view.rows[0]));
  find("#list tbody").replaceChildren(...rows.map(tableRow));
  find("#list tfoot").replaceChildren(back || "");
  find("#scroller").scrollTop = 0;
  find("#count").textContent = rows.length ? `${first + 1} to ${last} of ${matching.length}` : "No stop matches";
  find("#count").hidden = rows.length === view.rows.length;
  find("#earlier").hidden = find("#later").hidden = matching.length <= ROWS_AT_ONCE;
  find("#earlier").disabled = first === 0;
  find("#later").disabled = last === matching.length;
}

function showProgress() {
  const done = view.routes.reduce((sum, route) => sum + route.ticks.rows.size, 0);
  find("#progress").hidden = done === 0;
  find("#progress span").textContent = `${done} of ${view.rows.length} done`;
  map?.redraw();
}

function clearTicks() {
  if (!confirm("Remove every tick?")) return;
  for (const route of view.routes) route.ticks.clear();
  showRows(0);
  showProgress();
}

function search() {
  const wanted = find("#search").value.trim().toLowerCase();
  matching = wanted ? view.rows.filter((row) => row.matches(wanted)) : view.rows;
  showRows(0);
}

// The up and down arrows go to the same control in the next row.
function moveFocus(event) {
  const step = { ArrowUp: -1, ArrowDown: 1 }[event.key];
  const row = step && matching[first + event.target.closest("tr").sectionRowIndex + step];
  if (!row) return;
  event.preventDefault();
  reveal(row, "nearest").querySelector(event.target.localName)?.focus();
  map?.mark(row.stop);
}

function listed(items, content) {
  const lines = items.slice(0, MOST_LISTED).map((item) => element("li", {}, ...content(item)));
  return items.length > MOST_LISTED ? [...lines, element("li", {}, `and ${items.length - MOST_LISTED} more`)] : lines;
}

function legend() {
  const entry = ([cluster, name]) => {
    if (!view.tours) return [swatch(view, cluster), name];
    return [element("button", { onclick: () => showView(cluster + 1) }, swatch(view, cluster), name)];
  };
  const dashes = view.xy && view.dashes ? [element("li", {}, element("span", { className: "dashes" }), view.dashes)] : [];
  return [...dashes, ...(view.legend.length > 1 ? listed(view.legend, entry) : [])];
}

function showView(number) {
  view = views[number];
  rowOf = new Map(view.rows.map((row) => [row.stop, row]));
  find("#choice").selectedIndex = number;
  find("h1").textContent = view.title;
  find("#subtitle").textContent = view.subtitle;
  find("#status").textContent = view.status;
  find("#violations").replaceChildren(...listed(view.violations, (message) => [message]));
  find("#notes").replaceChildren(...listed(view.notes, (message) => [message]));
  find("#legend").replaceChildren(...legend());
  const further = view.further.map((heading) => element("th", { className: "further", scope: "col" }, heading));
  const go = element("th", { className: "go", scope: "col", ariaLabel: "Navigate" });
  find("#list thead").replaceChildren(element("tr", {}, ...leadingHeadings(view), go, ...further));
  find("#map").hidden = find("#panes").hidden = !view.xy;
  find("#tile-credit").textContent = tiles && view.geographic ? tileServer.credit : "";
  map = view.xy ? fullMap : null;
  if (!map) showPane("list");
  map?.load(view);
  showTileTrouble(false);
  search();
  showProgress();
  // A driver who comes back to the page finds the last stop that was done.
  const latest = view.tours ? null : view.rows.findLast((row) => row.ticked);
  if (latest) reveal(latest, "start");
  if (views.length > 1) remember(pageName, number);
}

function showTileTrouble(failed) {
  const asking = tiles?.lacksKeys || (failed && tileServer.keys.length > 0);
  find("#tiles").hidden = !view.geographic || !(asking || failed);
  find("#tiles p").textContent = failed ? "The background could not be loaded." : "The background needs its key.";
  find("#tiles div").hidden = !asking;
}

function setUpTiles() {
  const fields = tileServer.keys.map((name) => element("input", { type: "password", placeholder: name, ariaLabel: name, required: true }));
  find("#tiles div").prepend(...fields);
  find("#tiles").onsubmit = (event) => {
    event.preventDefault();
    tiles.setKeys(fields.map((field) => field.value.trim()));
    showTileTrouble(false);
  };
}

function preparePrinting() {
  find("#sheets").replaceChildren(...view.routes.map((route) => sheet(route, streets, find("#credit").textContent)));
}

views.forEach((each, number) => find("#choice").append(element("option", {}, number ? each.title : "All routes")));
find("#choice").hidden = views.length === 1;
find("#choice").onchange = (event) => showView(event.target.selectedIndex);
find("#panes").onclick = (event) => event.target.value && showPane(event.target.value);
find("#zoom-in").onclick = () => map.zoom(ZOOM_STEP);
find("#zoom-out").onclick = () => map.zoom(1 / ZOOM_STEP);
find("#zoom-fit").onclick = () => map.fit();
find("#earlier").onclick = () => showRows(first - ROWS_AT_ONCE);
find("#later").onclick = () => showRows(first + ROWS_AT_ONCE);
find("#search").oninput = search;
find("#clear").onclick = clearTicks;
find("#print").onclick = () => print();
find("#list tbody").onkeydown = moveFocus;
addEventListener("keydown", (event) => event.key === "Escape" && showDetails(-1));
// Browsers differ in which of these two tells of printing.
onbeforeprint = preparePrinting;
matchMedia("print").onchange = (event) => event.matches && !find("#sheets").firstChild && preparePrinting();
onafterprint = () => find("#sheets").replaceChildren();
if (tiles) setUpTiles();
showView(views[recall(pageName)] ? recall(pageName) : 0);
