// Writes text on the map wherever it covers no text that was written before.
const CELL_PIXELS = 4;

class Labels {
  constructor(pen, width, height) {
    Object.assign(this, { pen, width, height, taken: new Set() });
  }

  style(font, colour) {
    const halo = { strokeStyle: "white", lineWidth: 3.5 };
    Object.assign(this.pen, { font: `${font} system-ui, sans-serif`, fillStyle: colour, ...halo });
    Object.assign(this.pen, { textAlign: "center", textBaseline: "middle" });
  }

  widthOf(text) {
    return this.pen.measureText(text).width;
  }

  // Keeps later text off a square, such as that of a stop.
  reserve([x, y], radius) {
    for (const cell of this.cells(x, y, 2 * radius, 2 * radius, 0) ?? []) this.taken.add(cell);
  }

  // Centred on the place. False if there is no room.
  write(text, [x, y], angle = 0) {
    const cells = this.cells(x, y, this.widthOf(text), 9, angle);
    if (!cells || cells.some((cell) => this.taken.has(cell))) return false;
    for (const cell of cells) this.taken.add(cell);
    const { pen } = this;
    pen.save();
    pen.translate(x, y);
    pen.rotate(angle);
    pen.strokeText(text, 0, 0);
    pen.fillText(text, 0, 0);
    pen.restore();
    return true;
  }

  // On the first side of the place that has room, at least `gap` pixels from it.
  writeBeside(text, [x, y], gap) {
    const [across, up] = [this.widthOf(text) / 2 + gap, 4.5 + gap];
    const sides = [[1, -0.7], [-1, -0.7], [1, 0.7], [-1, 0.7], [0, -1], [0, 1], [1, 0], [-1, 0]];
    return sides.some(([right, down]) => this.write(text, [x + right * across, y + down * up]));
  }

  // The cells of the grid under a turned box, or null if the box leaves the map.
  cells(x, y, wide, high, angle) {
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    const steps = (size) => {
      const count = Math.ceil(size / CELL_PIXELS) || 1;
      return Array.from({ length: count + 1 }, (_, step) => size * (step / count - 0.5));
    };
    const places = steps(wide).flatMap((along) => steps(high).map((up) => [x + along * cos - up * sin, y + along * sin + up * cos]));
    if (places.some(([left, top]) => left < 0 || top < 0 || left > this.width || top > this.height)) return null;
    return places.map(([left, top]) => Math.floor(top / CELL_PIXELS) * 1e4 + Math.floor(left / CELL_PIXELS));
  }
}
