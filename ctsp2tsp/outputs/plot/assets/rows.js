// The rows of the list, for the screen and for paper. Users' text only ever becomes text nodes.
const MOST_NOTES = 4;

function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children.filter(Boolean));
  return made;
}

function joined(texts, separator = " · ") {
  return texts.filter(Boolean).join(separator);
}

// One stop of one route. `stop` is its number in the view that shows it.
class Row {
  constructor(route, index, stop) {
    Object.assign(this, { route, index, stop });
  }

  cell(heading) {
    return this.route.columnOf.get(heading)?.[this.index] ?? "";
  }

  text(role) {
    return joined(this.route.roles[role].map((heading) => this.cell(heading)), ", ");
  }

  get ownStop() {
    return this.route.rowStops[this.index];
  }

  // 0 for a stop that the route misses.
  get number() {
    return this.index < this.route.route.length ? this.index + 1 : 0;
  }

  get name() {
    return this.text("name") || this.text("address") || this.text("id");
  }

  get zone() {
    return this.route.depotRoles.get(this.ownStop) ?? this.route.zoneNames.get(this.route.clusters[this.ownStop]);
  }

  get notes() {
    const filled = this.route.roles.notes.filter((heading) => this.cell(heading));
    return joined(filled.slice(0, MOST_NOTES).map((heading) => `${heading}: ${this.cell(heading)}`));
  }

  get times() {
    return this.route.times?.[this.index] ?? {};
  }

  get ticked() {
    return this.route.ticks.rows.has(this.index);
  }

  get fault() {
    if (this.route.faultyStops.has(this.ownStop)) return "faulty";
    return this.route.pricedStops.has(this.ownStop) ? "priced" : "";
  }

  matches(wanted) {
    const others = [this.inOverview ? this.route.title : "", ...Object.values(this.times)];
    const has = (text) => text.toLowerCase().includes(wanted);
    return this.route.columns.some((column) => has(column[this.index])) || others.some(has);
  }

  // Nothing is sent anywhere until the reader follows this link.
  get navigation() {
    const { xy, geographic } = this.route;
    const place = xy && geographic && `${xy[1][this.ownStop]},${+(((xy[0][this.ownStop] + 540) % 360) - 180).toFixed(7)}`;
    const query = place || encodeURIComponent(this.text("address"));
    if (!query) return "";
    if (/iPhone|iPad|Macintosh/.test(navigator.userAgent)) return `https://maps.apple.com/?daddr=${query}`;
    if (/Android/.test(navigator.userAgent) || matchMedia("(pointer: coarse)").matches) return `geo:${place || "0,0"}?q=${query}`;
    return `https://www.openstreetmap.org/search?query=${query}`;
  }
}

function swatch(view, cluster) {
  const corners = cluster < 0 ? [[-1.2, -1.2], [1.2, -1.2], [1.2, 1.2], [-1.2, 1.2]] : shapeOf(cluster);
  const mark = element("span", { className: "swatch" });
  mark.style.background = view.colours.at(cluster);
  mark.style.clipPath = `polygon(${corners.map(([x, y]) => `${50 + x * 33}% ${50 - y * 33}%`)})`;
  return mark;
}

function small(text, className = "") {
  return text && element("small", { className }, text);
}

// Who and where the stop is. `name` is the element that holds its name.
function stopCell(view, row, name) {
  const others = [row.text("address"), row.text("id")].filter((text) => text !== row.name);
  const grouping = joined([row.inOverview && row.route.title, row.zone]);
  const zone = grouping && element("span", { className: "zone" }, swatch(view, view.clusters[row.stop]), grouping);
  const flag = !row.times.late && { faulty: "! see the violations", priced: "! breaks a rule" }[row.fault];
  const about = element("small", { className: "about" }, joined(others), zone);
  return element("td", { className: "stop" }, name, about, small(row.notes, "notes"), small(flag, "flag"));
}

// At the first stop, the time that matters is the departure.
function timeCell({ arrival, departure, wait, late, window }, isFirst) {
  const staying = joined([wait && `waits ${wait}`, !isFirst && departure !== arrival && departure && `leaves ${departure}`], ", ");
  const time = element("strong", {}, isFirst ? departure : arrival);
  return element("td", { className: "time" }, time, small(window && `window ${window}`), small(staying), small(late && `! ${late} late`, "flag"));
}

function navigationCell(row) {
  const { navigation: href, name } = row;
  const link = href && element("a", { href, rel: "noreferrer", ariaLabel: `Navigate to ${name}` }, "Go");
  if (href.startsWith("https:")) link.target = "_blank";
  return element("td", { className: "go" }, link);
}

// The cells that every row begins with. `tick` and `name` are the elements in two of them.
function leadingCells(view, row, tick, name) {
  return [
    element("td", { className: "tick" }, row.number && tick),
    element("td", { className: "number" }, row.number && String(row.number)),
    stopCell(view, row, name),
    view.timed && timeCell(row.times, row.index === 0 && row.route.depotRoles.has(row.ownStop)),
  ];
}

function leadingHeadings(view) {
  const headings = { tick: "Done", number: "No.", stop: "Stop", time: view.timed && "Arrival" };
  return Object.entries(headings).map(([className, text]) => text && element("th", { className, scope: "col" }, text));
}

// The last line of a round trip from a depot, or else nothing.
function returnRow(view) {
  const [first] = view.rows;
  if (view.tours || view.open || view.route.length < 2 || !(view.timed || view.depotRoles.has(first.ownStop))) return null;
  const stop = element("td", { className: "stop" }, `Back to ${first.name}`);
  const time = view.timed && timeCell({ ...view.back, window: first.times.window }, false);
  return element("tr", {}, element("td", { className: "tick" }), element("td", { className: "number" }), stop, time);
}
