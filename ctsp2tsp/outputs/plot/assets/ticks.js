// What the browser keeps between visits: the stops that are ticked off, and the key of a tile server.
// Where it refuses a page its storage, the tab's history still survives a reload.
function recall(name) {
  try {
    return JSON.parse(localStorage.getItem(`ctsp2tsp ${name}`)) ?? history.state?.[name];
  } catch {
    return history.state?.[name];
  }
}

function remember(name, value) {
  try {
    localStorage.setItem(`ctsp2tsp ${name}`, JSON.stringify(value));
  } catch {
    history.replaceState({ ...history.state, [name]: value }, "");
  }
}

// The ticked rows of one route.
class Ticks {
  constructor(key) {
    this.name = `ticks ${key}`;
    this.read();
  }

  read() {
    this.rows = new Set(recall(this.name) ?? []);
  }

  set(row, ticked) {
    this.read(); // another tab may have ticked some since
    if (ticked) this.rows.add(row);
    else this.rows.delete(row);
    remember(this.name, [...this.rows]);
  }

  clear() {
    this.rows.clear();
    remember(this.name, []);
  }
}
