// The drawing on the screen, which the user pans, zooms and points at, by mouse, finger or keyboard.
const ZOOM_STEP = 1.6;
const PAN_STEP = 80;
const UNDER_THE_BUTTONS = 42; // pixels

class RouteMap extends Drawing {
  constructor(canvas, streets, tiles, { onHover, onChoose }) {
    super(canvas, streets, tiles);
    Object.assign(this, { onHover, onChoose, pointers: new Map() });
    new ResizeObserver(() => this.resize()).observe(canvas);
    canvas.addEventListener("wheel", (event) => this.roll(event), { passive: false });
    canvas.onkeydown = (event) => this.press(event);
    canvas.onpointerdown = (event) => {
      canvas.setPointerCapture(event.pointerId);
      this.pointers.set(event.pointerId, [event.offsetX, event.offsetY]);
      this.dragged = 0;
    };
    canvas.onpointermove = (event) => this.move(event);
    canvas.onpointerup = canvas.onpointercancel = (event) => {
      this.pointers.delete(event.pointerId);
      if (this.dragged < 5) this.onChoose(this.stopAt([event.offsetX, event.offsetY]));
    };
    canvas.onpointerleave = (event) => {
      if (event.pointerType === "mouse") this.onHover(-1);
    };
  }

  load(data) {
    super.load(data);
    this.fit();
  }

  fit() {
    this.frame(this.canvas.clientWidth, this.canvas.clientHeight, UNDER_THE_BUTTONS);
    this.moved = false;
    this.onHover(-1);
    this.redraw();
  }

  // A view that the user chose keeps its centre and its scale.
  resize() {
    const { clientWidth: width, clientHeight: height } = this.canvas;
    if (!this.data || !width || (width === this.width && height === this.height)) return;
    if (!this.moved) return this.fit();
    this.pan((width - this.width) / 2, (height - this.height) / 2);
    Object.assign(this, { width, height });
  }

  zoom(wanted, x = this.width / 2, y = this.height / 2) {
    const factor = Math.min(Math.max(this.scale * wanted, this.fitted / 4), this.fitted * 1e5) / this.scale;
    this.scale *= factor;
    this.pan((this.left - x) * (factor - 1), (this.bottom - y) * (factor - 1));
  }

  pan(right, down) {
    this.left += right;
    this.bottom += down;
    this.moved = true;
    this.onHover(-1);
    this.redraw();
  }

  centreOn(stop) {
    const [x, y] = this.place(stop);
    this.pan(this.width / 2 - x, this.height / 2 - y);
  }

  // Near enough to read the names of streets, or to tell the stop from its neighbours.
  closeInOn(stop) {
    this.centreOn(stop);
    const factor = this.data.geographic ? this.metresInAPixel / 2 : (60 * Math.sqrt(this.xs.length)) / this.scale;
    this.zoom(Math.max(1, factor));
  }

  roll(event) {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode ? 30 : 1);
    this.zoom(Math.exp(-pixels / 500), event.offsetX, event.offsetY);
  }

  press(event) {
    const action = {
      ArrowLeft: () => this.pan(PAN_STEP, 0),
      ArrowRight: () => this.pan(-PAN_STEP, 0),
      ArrowUp: () => this.pan(0, PAN_STEP),
      ArrowDown: () => this.pan(0, -PAN_STEP),
      "+": () => this.zoom(ZOOM_STEP),
      "=": () => this.zoom(ZOOM_STEP),
      "-": () => this.zoom(1 / ZOOM_STEP),
      0: () => this.fit(),
    }[event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  }

  move(event) {
    const now = [event.offsetX, event.offsetY];
    const before = this.pointers.get(event.pointerId);
    if (!before) return this.onHover(this.stopAt(now));
    this.pointers.set(event.pointerId, now);
    const otherFinger = [...this.pointers.values()].find((pointer) => pointer !== now);
    this.dragged += apart(now, before);
    if (otherFinger) this.zoom(apart(now, otherFinger) / (apart(before, otherFinger) || 1), ...otherFinger);
    else this.pan(now[0] - before[0], now[1] - before[1]);
  }

  stopAt(place) {
    let [nearest, least] = [-1, 14];
    for (let stop = 0; stop < this.xs.length; stop++) {
      const distance = apart(this.place(stop), place);
      if (distance < least) [nearest, least] = [stop, distance];
    }
    return nearest;
  }

  mark(stop) {
    if (stop !== this.marked) this.redraw();
    this.marked = stop;
  }

  redraw() {
    this.request ||= requestAnimationFrame(() => {
      this.request = 0;
      if (this.canvas.clientWidth) this.paint(devicePixelRatio);
    });
  }
}
