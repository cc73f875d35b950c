// Lines on the screen. A line is a list of places, and a place is [x, y] in pixels.
function addLine(path, line) {
  line.forEach(([x, y], index) => (index ? path.lineTo(x, y) : path.moveTo(x, y)));
  return path;
}

function apart([x, y], [otherX, otherY]) {
  return Math.hypot(x - otherX, y - otherY);
}

// From the beginning of a line to each of its places.
function lengthsAlong(line) {
  let sum = 0;
  return line.map((place, index) => (sum += index && apart(place, line[index - 1])));
}

function placeAlong(line, lengths, wanted) {
  const found = lengths.findIndex((length) => length > wanted);
  if (found < 1) return found < 0 ? line.at(-1) : line[0];
  const share = (wanted - lengths[found - 1]) / (lengths[found] - lengths[found - 1]);
  return line[found].map((value, axis) => share * value + (1 - share) * line[found - 1][axis]);
}

// Half way along the line, if that is at least `shortest` pixels long.
function addArrow(path, line, shortest) {
  const lengths = lengthsAlong(line);
  if (lengths.at(-1) < shortest) return;
  const [x, y] = placeAlong(line, lengths, lengths.at(-1) / 2);
  const [aheadX, aheadY] = placeAlong(line, lengths, lengths.at(-1) / 2 + 0.1);
  const [right, down] = [50 * (aheadX - x), 50 * (aheadY - y)];
  addLine(path, [[x + right, y + down], [x - right - down, y - down + right], [x - right + down, y - down - right]]);
}

// The outline that marks the stops of a cluster, within about 1.5 of the origin, with y upwards.
function shapeOf(cluster) {
  return palette.shapes[Math.max(0, cluster) % palette.shapes.length];
}
