// The background from a tile server. Only a page that was written with --tiles has one.
const TILE_PIXELS = 256;
const DEEPEST_ZOOM = 18; // nearly every server has this level; closer in, its tiles are enlarged
const MOST_KEPT_TILES = 600;
const SETTLING_MILLISECONDS = 150; // tiles are asked for once the view rests, and not at each step of a zoom

// Web Mercator, in units that match a degree of longitude.
function mercator(latitude) {
  return (Math.asinh(Math.tan((Math.min(85.05, Math.max(-85.05, latitude)) * Math.PI) / 180)) * 180) / Math.PI;
}

class TileLayer {
  constructor(server, { onLoad, onTrouble }) {
    Object.assign(this, { server, onLoad, onTrouble, images: new Map(), working: false });
    this.keys = recall(`tiles ${server.template}`) ?? [];
  }

  get lacksKeys() {
    return this.keys.length < this.server.keys.length;
  }

  setKeys(keys) {
    this.keys = keys;
    remember(`tiles ${this.server.template}`, keys);
    this.images.clear();
    this.onLoad();
  }

  address(z, x, y) {
    const values = { ...this.keys.map(encodeURIComponent), z, x, y, "-y": 2 ** z - 1 - y };
    return this.server.template.replace(/\{([^{}]*)\}/g, (_, name) => values[name]);
  }

  // True if every tile in sight was there to draw.
  draw(pen, drawing) {
    if (this.lacksKeys) return false;
    const worldPixels = (360 * drawing.scale) / drawing.size;
    const z = Math.min(DEEPEST_ZOOM, Math.max(0, Math.round(Math.log2(worldPixels / TILE_PIXELS))));
    const count = 2 ** z;
    const side = worldPixels / count;
    const left = drawing.left - ((drawing.west + 180) / 360) * worldPixels;
    const top = drawing.bottom - ((180 - drawing.south) / 360) * worldPixels;
    const wanted = [];
    let whole = true;
    pen.globalAlpha = 0.7; // the route must stand out
    for (let y = Math.max(0, Math.floor(-top / side)); y < count && top + y * side < drawing.height; y++) {
      for (let x = Math.floor(-left / side); left + x * side < drawing.width; x++) {
        const address = this.address(z, ((x % count) + count) % count, y);
        const image = this.images.get(address);
        const [fromX, fromY, toX, toY] = [left + x * side, top + y * side, left + (x + 1) * side, top + (y + 1) * side].map(Math.round);
        if (image?.complete && image.naturalWidth) pen.drawImage(image, fromX, fromY, toX - fromX, toY - fromY);
        else whole = false;
        if (!image) wanted.push(address);
      }
    }
    pen.globalAlpha = 1;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => new Set(wanted).forEach((address) => this.request(address)), SETTLING_MILLISECONDS);
    return whole;
  }

  request(address) {
    if (this.images.size >= MOST_KEPT_TILES) this.images.delete(this.images.keys().next().value);
    const image = new Image();
    image.onload = () => {
      this.working = true;
      this.onTrouble(false);
      this.onLoad();
    };
    image.onerror = () => this.onTrouble(!this.working);
    image.src = address;
    this.images.set(address, image);
  }
}
