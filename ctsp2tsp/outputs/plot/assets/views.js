// A view is what the page shows at one time: one route, or all routes together.
function routeView(route) {
  Object.assign(route, {
    columnOf: new Map(route.headings.map((heading, column) => [heading, route.columns[column]])),
    zoneNames: new Map(route.legend.length > 1 ? route.legend : []),
    depotRoles: new Map(route.depots),
    faultyStops: new Set(route.faulty),
    pricedStops: new Set(route.priced),
    ticks: new Ticks(route.key),
    timed: route.times !== null,
    routes: [route],
  });
  route.rows = route.rowStops.map((stop, index) => new Row(route, index, stop));
  // The list begins with some columns of its own, and these follow where there is room.
  const leading = ["id", "name", "address", "number"].flatMap((role) => route.roles[role]);
  route.further = route.headings.filter((heading) => !leading.includes(heading));
  return route;
}

// Each route takes the place of a cluster.
function overview(routes, title, subtitle) {
  const placed = routes.length > 0 && routes.every((one) => one.xy && one.geographic === routes[0].geographic);
  const all = {
    title,
    subtitle,
    routes,
    status: "",
    xy: placed ? [[], []] : null,
    geographic: routes[0]?.geographic,
    stretch: routes[0]?.stretch,
    timed: routes.some((one) => one.timed),
    colours: routes.map((_, number) => palette.routes[number % palette.routes.length]),
    legend: routes.map((one, number) => [number, one.title]),
    further: [...new Set(routes.flatMap((one) => one.further))],
  };
  for (const list of ["tours", "outlines", "clusters", "depots", "faulty", "faultyEdges", "violations", "priced", "notes", "rows"]) {
    all[list] = [];
  }
  const append = (list, items) => items.forEach((item) => list.push(item));
  const depotPlaces = new Set();
  routes.forEach((one, number) => {
    const first = all.clusters.length;
    const renumbered = (stops) => stops.map((stop) => first + stop);
    append(all.clusters, one.clusters.map(() => number));
    append(all.rows, one.rows.map((row) => Object.assign(new Row(one, row.index, first + row.stop), { inOverview: true })));
    append(all.priced, renumbered(one.priced));
    append(all.notes, one.notes.map((note) => `${one.title}: ${note}`));
    if (!placed) return;
    // Routes on either side of the date line lie together.
    const shift = one.geographic ? 360 * Math.round((routes[0].xy[0][0] - one.xy[0][0]) / 360) : 0;
    const shifted = ([xs, ys]) => [xs.map((x) => x + shift), ys];
    shifted(one.xy).forEach((values, axis) => append(all.xy[axis], values));
    all.tours.push({ route: renumbered(one.route), open: one.open, streets: one.streets.map(shifted) });
    for (const [stop, role] of one.depots) {
      const place = `${one.xy[0][stop]} ${one.xy[1][stop]}`;
      if (!depotPlaces.has(place)) all.depots.push([first + stop, role]);
      depotPlaces.add(place);
    }
  });
  return all;
}
