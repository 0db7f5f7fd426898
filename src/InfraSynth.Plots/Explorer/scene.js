// Reads what SceneJson wrote.

/** The value in a step, from a list of steps and values by turns that holds only the changes. */
function valueAt(changes, step) {
  let low = 0;
  let high = changes.length / 2 - 1;
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (changes[2 * middle] <= step) low = middle;
    else high = middle - 1;
  }
  return changes[2 * low + 1];
}

/** A path's corners as x and y by turns, from the steps between them. */
function pathOf(steps) {
  const path = new Float64Array(steps.length);
  steps.forEach((step, index) => { path[index] = index < 2 ? step : path[index - 2] + step; });
  return path;
}

function boxOf(path) {
  const box = { west: Infinity, east: -Infinity, south: Infinity, north: -Infinity };
  for (let index = 0; index < path.length; index += 2) {
    box.west = Math.min(box.west, path[index]);
    box.east = Math.max(box.east, path[index]);
    box.south = Math.min(box.south, path[index + 1]);
    box.north = Math.max(box.north, path[index + 1]);
  }
  return box;
}

function boxRound(items) {
  return boxOf(items.filter(item => item.path.length > 0).flatMap(({ box }) => [box.west, box.south, box.east, box.north]));
}

/** The point half way along a path. */
function middleOf(path) {
  const lengthTo = index => Math.hypot(path[index] - path[index - 2], path[index + 1] - path[index - 1]);
  let left = 0;
  for (let index = 2; index < path.length; index += 2) left += lengthTo(index) / 2;
  for (let index = 2; index < path.length; index += 2) {
    const length = lengthTo(index);
    if (length > 0 && left <= length) {
      const share = left / length;
      return [path[index - 2] + share * (path[index] - path[index - 2]), path[index - 1] + share * (path[index + 1] - path[index - 1])];
    }
    left -= length;
  }
  return [path[0], path[1]];
}

/** How far a point is from a path. */
function distanceTo(path, x, y) {
  let least = Math.hypot(path[0] - x, path[1] - y);
  for (let index = 2; index < path.length; index += 2) {
    const [fromX, fromY] = [path[index - 2], path[index - 1]];
    const [alongX, alongY] = [path[index] - fromX, path[index + 1] - fromY];
    const share = Math.min(1, Math.max(0, ((x - fromX) * alongX + (y - fromY) * alongY) / (alongX ** 2 + alongY ** 2 || 1)));
    least = Math.min(least, Math.hypot(fromX + share * alongX - x, fromY + share * alongY - y));
  }
  return least;
}

function readScene(json) {
  const scene = JSON.parse(json);
  for (const layer of scene.layers) {
    layer.items = layer.items.map(([id, kind, steps, marks, facts, series]) => {
      const path = pathOf(steps);
      const name = `${scene.words[kind]} ${id}`.trim();
      return { id, name, layer, path, box: boxOf(path), marks, facts, series, outages: [] };
    });
  }

  scene.assets = scene.layers.flatMap(layer => layer.items).filter(item => item.id);
  const byId = new Map(scene.outages.length > 0 ? scene.assets.map(item => [item.id, item]) : []);
  scene.outages = scene.outages.map(([id, start, end, state, because, root, people]) =>
    ({ item: byId.get(id), start, end, state: scene.words[state], because, root, people }));
  for (const outage of scene.outages) {
    outage.because = scene.outages[outage.because] ?? null;
    outage.item.outages.push(outage);
  }
  return scene;
}

/** An item's mark in a step, or undefined while it is not drawn. */
function markOf(scene, item, step) {
  return scene.marks[valueAt(item.marks, step)];
}

/** An item's figures in a step, as pairs of a name and a text. */
function figuresOf(scene, item, step) {
  const figures = item.series.map(([name, changes]) => [scene.words[name], valueAt(changes, step)]);
  for (let index = 0; index < item.facts.length; index += 2) figures.push([scene.words[item.facts[index]], item.facts[index + 1]]);
  return figures.filter(([, text]) => text !== '');
}

/** Longitude and latitude, between the corners of a grid over the map. Null on a plane, and far outside the grid. */
function onGlobe(scene, x, y) {
  if (!scene.globe) return null;
  const { west, south, spacing, count, corners } = scene.globe;
  const [across, up] = [(x - west) / spacing, (y - south) / spacing];
  if (Math.min(across, up) < -1 || Math.max(across, up) > count) return null;
  const cellOf = place => Math.min(count - 2, Math.max(0, Math.floor(place)));
  const [column, row] = [cellOf(across), cellOf(up)];
  const mix = (first, second, share) => first + share * (second - first);
  return [0, 1].map(part => {
    const alongRow = line => mix(corners[2 * (line * count + column) + part], corners[2 * (line * count + column + 1) + part], across - column);
    return mix(alongRow(row), alongRow(row + 1), up - row);
  });
}
