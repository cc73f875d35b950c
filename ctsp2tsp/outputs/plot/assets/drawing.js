// Draws a view on a canvas, at a position and a scale. The screen and the printed sheets both use it.
const DEGREE_METRES = 111195;
const MOST_NAMED_CLUSTERS = 40;

class Drawing {
  roomForANumber = 2000; // stops are numbered once those in sight have this many pixels each

  constructor(canvas, streets, tiles = null) {
    Object.assign(this, { canvas, streets, tiles });
  }

  // Every place is brought into the unit square. A shape is a list of x and a list of y.
  load(data) {
    const tours = data.tours ?? [data];
    const northing = this.tiles && data.geographic ? mercator : (y) => y * data.stretch;
    const shapes = [data.xy, ...tours.flatMap((tour) => tour.streets), ...data.outlines.map((outline) => outline[2])];
    const [[west, east], latitudes] = boxOf(shapes);
    const [south, north] = latitudes.map(northing);
    // Stops at one place are shown with a few hundred metres around them.
    const size = Math.max(east - west, north - south) || (data.geographic ? 0.005 : 1);
    const fitted = ([xs, ys], shift = 0) => [xs.map((x) => (x + shift - west) / size), ys.map((y) => (northing(y) - south) / size)];
    Object.assign(this, { data, west, south, size, wide: (east - west) / size, high: (north - south) / size, marked: -1 });
    [this.xs, this.ys] = fitted(data.xy);
    this.tours = tours.map(({ route, open, streets }) => ({ route, open, streets: streets.map((street) => fitted(street)) }));
    this.outlines = data.outlines.map(([label, depth, corners, anchor]) => [label, depth, fitted(corners), fitted(anchor)]);
    this.surroundings = (data.geographic ? this.streets : []).map(({ name, rank, shape }) => {
      const placed = fitted(shape, 360 * Math.round((west - shape[0][0]) / 360));
      return { name, rank, shape: placed, box: boxOf([placed]) };
    });
  }

  // Shows everything on a canvas of this size, but for a strip on the left of `covered` pixels.
  frame(width, height, covered = 0) {
    const { wide, high } = this;
    const [across, up] = [width - covered - 50, height - 60];
    this.scale = Math.max(1, wide || high ? Math.min(across / wide, up / high) : Math.min(across, up));
    this.left = (width + covered - wide * this.scale) / 2;
    this.bottom = (height + high * this.scale) / 2;
    Object.assign(this, { width, height, fitted: this.scale });
  }

  get metresInAPixel() {
    return (this.size * DEGREE_METRES) / this.data.stretch / this.scale;
  }

  places([xs, ys]) {
    return xs.map((x, index) => [this.left + x * this.scale, this.bottom - ys[index] * this.scale]);
  }

  place(stop) {
    return [this.left + this.xs[stop] * this.scale, this.bottom - this.ys[stop] * this.scale];
  }

  outOfSight([x, y], [otherX, otherY]) {
    const { width, height } = this;
    return Math.max(x, otherX) < -9 || Math.max(y, otherY) < -9 || Math.min(x, otherX) > width || Math.min(y, otherY) > height;
  }

  paint(density) {
    const { canvas, width, height } = this;
    canvas.width = width * density;
    canvas.height = height * density;
    const pen = canvas.getContext("2d");
    pen.scale(density, density);
    pen.lineJoin = "round";
    const tiled = this.data.geographic && this.tiles?.draw(pen, this);
    const streets = tiled ? [] : streetsInSight(this);
    const rows = this.data.rows.filter(({ stop }) => !this.outOfSight(this.place(stop), this.place(stop)));
    const radius = Math.min(5, Math.max(0.4, this.scale / Math.sqrt(this.xs.length) / 9));
    drawStreets(pen, streets, this.metresInAPixel);
    this.drawOutlines(pen);
    this.drawRoutes(pen, radius);
    this.drawStops(pen, rows, radius);
    this.drawMarks(pen);
    // What is written first has the first choice of room.
    const labels = new Labels(pen, width, height);
    const roomy = rows.length * this.roomForANumber <= width * height;
    if (roomy) for (const { stop } of rows) labels.reserve(this.place(stop), radius - 2);
    this.nameDepots(labels);
    this.numbered = roomy ? this.numberStops(labels, rows, radius) : [];
    this.nameClusters(labels, rows);
    nameStreets(labels, streets);
  }

  drawOutlines(pen) {
    for (const [, depth, corners] of this.outlines) {
      const line = this.places(corners);
      const path = addLine(new Path2D(), [...line, line[0]]);
      Object.assign(pen, { fillStyle: "#66707f12", strokeStyle: "#66707f99", lineWidth: 1.1 / (depth + 1) });
      pen.fill(path);
      pen.stroke(path);
    }
  }

  drawRoutes(pen, radius) {
    const { clusters, colours } = this.data;
    const inner = new Map();
    const [between, arrows, toRoads] = [new Path2D(), new Path2D(), new Path2D()];
    for (const { route, open, streets } of this.tours) {
      for (let index = 0; index < route.length - open; index++) {
        const [from, to] = [route[index], route[(index + 1) % route.length]];
        const street = streets[index];
        const line = street ? this.places(street) : [this.place(from), this.place(to)];
        if (!street && this.outOfSight(...line)) continue;
        const crossing = clusters[from] !== clusters[to] || clusters[from] < 0;
        const colour = colours[clusters[from]];
        if (!crossing && !inner.has(colour)) inner.set(colour, new Path2D());
        addLine(crossing ? between : inner.get(colour), line);
        if (street) addLine(addLine(toRoads, [this.place(from), line[0]]), [this.place(to), line.at(-1)]);
        if (crossing || index === 0 || street) addArrow(arrows, line, street ? 45 : 24);
      }
    }
    Object.assign(pen, { strokeStyle: "#9aa3b0", lineWidth: 1 });
    pen.stroke(toRoads);
    pen.lineWidth = Math.max(0.7, radius / 2);
    for (const [colour, path] of inner) {
      pen.strokeStyle = colour;
      pen.stroke(path);
    }
    Object.assign(pen, { strokeStyle: palette.ink, fillStyle: palette.ink, lineWidth: 1.2 });
    pen.setLineDash([5, 4]);
    pen.stroke(between);
    pen.setLineDash([]);
    pen.fill(arrows);
  }

  // A stop that is ticked off is hollow.
  drawStops(pen, rows, radius) {
    const { clusters, colours } = this.data;
    if (radius < 1 && this.tours[0].route.length) return;
    const size = Math.max(1, radius);
    pen.lineWidth = 1.5;
    for (const row of rows) {
      const [x, y] = this.place(row.stop);
      pen.strokeStyle = colours.at(clusters[row.stop]);
      pen.fillStyle = row.ticked ? "white" : pen.strokeStyle;
      pen.beginPath();
      addLine(pen, shapeOf(clusters[row.stop]).map(([right, up]) => [x + right * size, y - up * size]));
      pen.closePath();
      pen.fill();
      if (row.ticked) pen.stroke();
    }
  }

  drawMarks(pen) {
    const { depots, faulty, faultyEdges, priced } = this.data;
    const ring = (stop, radius) => {
      pen.beginPath();
      pen.arc(...this.place(stop), radius, 0, 2 * Math.PI);
      pen.stroke();
    };
    const square = (stop, half) => [...this.place(stop).map((value) => value - half), 2 * half, 2 * half];
    pen.fillStyle = palette.ink;
    for (const [stop] of depots) pen.fillRect(...square(stop, 6));
    Object.assign(pen, { strokeStyle: palette.priced, lineWidth: 2.5 });
    for (const stop of priced) pen.strokeRect(...square(stop, 9));
    pen.strokeStyle = palette.fault;
    for (const stop of faulty) ring(stop, 10);
    for (const edge of faultyEdges) pen.stroke(addLine(new Path2D(), edge.map((stop) => this.place(stop))));
    pen.strokeStyle = palette.ink;
    if (this.marked >= 0) ring(this.marked, 13);
  }

  nameDepots(labels) {
    labels.style("600 12px", palette.ink);
    for (const [stop, role] of this.data.depots) labels.writeBeside(role, this.place(stop), 9);
  }

  // Returns the numbers that found room.
  numberStops(labels, rows, radius) {
    labels.style("700 12px", palette.ink);
    const isDepot = (row) => row.route.depotRoles.has(row.ownStop);
    const written = (row) => row.number && !isDepot(row) && labels.writeBeside(String(row.number), this.place(row.stop), radius + 2);
    return rows.filter(written).map((row) => row.number);
  }

  nameClusters(labels, rows) {
    for (const [label, depth, , anchor] of this.outlines) {
      labels.style(depth ? "11px" : "600 13px", "#4c5563");
      const [place] = this.places(anchor);
      if (!labels.write(label, place)) labels.writeBeside(label, place, 8);
    }
    const { clusters, legend } = this.data;
    const groups = new Map();
    for (const { stop } of rows) {
      if (!groups.has(clusters[stop])) groups.set(clusters[stop], []);
      groups.get(clusters[stop]).push(stop);
    }
    if (legend.length < 2 || groups.size > MOST_NAMED_CLUSTERS) return;
    labels.style("italic 600 13px", "#39414e");
    for (const [cluster, name] of legend) {
      // A name stands as near to the middle of its stops as there is room.
      const places = (groups.get(cluster) ?? []).map((stop) => this.place(stop));
      const middle = [0, 1].map((axis) => places.reduce((sum, place) => sum + place[axis], 0) / places.length);
      places.sort((one, other) => apart(one, middle) - apart(other, middle));
      places.slice(0, 20).some((place) => labels.writeBeside(name, place, 14));
    }
  }
}

// The least and the greatest x, and the same of y.
function boxOf(shapes) {
  return [0, 1].map((axis) => {
    const extremes = [Infinity, -Infinity];
    for (const shape of shapes) {
      for (const value of shape[axis]) {
        extremes[0] = Math.min(extremes[0], value);
        extremes[1] = Math.max(extremes[1], value);
      }
    }
    return extremes;
  });
}
