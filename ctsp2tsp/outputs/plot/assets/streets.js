// The streets around the routes, in grey, with their names.
const STREET_UNITS = 1e5; // to a degree
// By rank: main roads, streets, lanes and paths. A rank is left out where a pixel has too many metres.
const STREET_LOOKS = [
  { metres: 12, least: 1.6, shownUpTo: Infinity },
  { metres: 7, least: 0.8, shownUpTo: Infinity },
  { metres: 3.5, least: 0.5, shownUpTo: 25 },
  { metres: 1.2, least: 0.5, shownUpTo: 10 },
];
const NAMES_APART = 320; // pixels between two labels of one street

// Each street is stored as its name, its rank, and the steps from point to point.
function readStreets(stored) {
  const streets = stored.map(([name, rank, ...steps]) => {
    const sums = [0, 0];
    const shape = [[], []];
    steps.forEach((step, index) => shape[index % 2].push((sums[index % 2] += step) / STREET_UNITS));
    return { name, rank, shape };
  });
  return streets.sort((one, other) => one.rank - other.rank);
}

function streetsInSight(drawing) {
  const shown = ({ rank, box }) => drawing.metresInAPixel <= STREET_LOOKS[rank].shownUpTo && !drawing.outOfSight(...drawing.places(box));
  return drawing.surroundings.filter(shown).map((street) => ({ ...street, line: drawing.places(street.shape) }));
}

function drawStreets(pen, streets, metresInAPixel) {
  const paths = STREET_LOOKS.map(() => new Path2D());
  for (const { rank, line } of streets) addLine(paths[rank], line);
  pen.strokeStyle = "#d5d8dd";
  STREET_LOOKS.forEach(({ metres, least }, rank) => {
    pen.lineWidth = Math.min(Math.max(least, metres / metresInAPixel), 1.4 * metres);
    pen.stroke(paths[rank]);
  });
}

function nameStreets(labels, streets) {
  labels.style("11px", "#646b78");
  const written = new Map();
  for (const { name, line } of streets) {
    if (!name) continue;
    const lengths = lengthsAlong(line);
    if (lengths.at(-1) < 4 * name.length) continue;
    if (!written.has(name)) written.set(name, []);
    const width = labels.widthOf(name);
    for (const start of startsInSight(labels, line, lengths, width)) {
      const [from, middle, to] = [0, 0.5, 1].map((share) => placeAlong(line, lengths, start + share * width));
      if (apart(from, to) < 0.96 * width || written.get(name).some((other) => apart(other, middle) < NAMES_APART)) continue;
      const angle = Math.atan((to[1] - from[1]) / (to[0] - from[0]));
      // The name stands beside the street, where the route does not cross it out.
      const beside = [middle[0] + 10 * Math.sin(angle), middle[1] - 10 * Math.cos(angle)];
      if (labels.write(name, beside, angle)) written.get(name).push(middle);
    }
  }
}

// Where along a street to try its name: at intervals, on the pieces that come near the screen.
function* startsInSight({ width, height }, line, lengths, nameWidth) {
  const interval = 25;
  const reach = Math.hypot(width, height) / 2;
  for (let start = 0; start + nameWidth <= lengths.at(-1); ) {
    const outside = apart(placeAlong(line, lengths, start), [width / 2, height / 2]) - reach;
    if (outside < 0) yield start;
    start += Math.max(interval, outside);
  }
}
