// Turns marks into the series that ECharts draws. All that share a mark make one series.

const Shapes = { dot: 'circle', ring: 'circle', square: 'rect', opensquare: 'rect', diamond: 'diamond', triangle: 'triangle' };
const HollowShapes = ['ring', 'opensquare', 'diamond'];
const HighlightColour = '#7A1FD1';

function strokeOf(radius) {
  return Math.min(1.7, 0.36 * radius);
}

function lineSeries(paths, colour, width, dashed) {
  // ECharts takes many lines fastest as one list, in which each starts with its number of corners.
  const data = new Float64Array(paths.reduce((total, path) => total + path.length + 1, 0));
  let next = 0;
  for (const path of paths) {
    data[next] = path.length / 2;
    data.set(path, next + 1);
    next += path.length + 1;
  }
  const lineStyle = { color: colour, width, opacity: 1, type: dashed ? [5, 4] : 'solid', join: 'bevel' };
  return { type: 'lines', coordinateSystem: 'cartesian2d', polyline: true, large: true, largeThreshold: 0, clip: false, data, lineStyle };
}

function pointSeries(places, mark, radius) {
  // ECharts draws a tiny symbol with no rim, so a hollow one would vanish.
  const isHollow = HollowShapes.includes(mark.symbol) && radius >= 2;
  const rim = isHollow ? { borderColor: mark.colour, borderWidth: strokeOf(radius) } : { borderColor: '#fff', borderWidth: radius < 2.5 ? 0 : 0.7 };
  const itemStyle = { color: isHollow ? '#fff' : mark.colour, opacity: 1, ...rim };
  return { type: 'scatter', large: true, largeThreshold: 0, symbol: Shapes[mark.symbol], symbolSize: 2 * radius, data: places, itemStyle };
}

function areaSeries(paths, colour) {
  const renderItem = (_, chart) => {
    const outline = path => Array.from({ length: path.length / 2 }, (_, corner) => chart.coord([path[2 * corner], path[2 * corner + 1]]).join(' '));
    return { type: 'path', shape: { pathData: paths.map(path => `M${outline(path).join('L')}Z`).join('') }, style: { fill: colour } };
  };
  return { type: 'custom', data: [0], renderItem };
}

function labelSeries(items) {
  const label = { show: true, position: 'right', fontSize: 11, color: '#222', textBorderColor: '#fff', textBorderWidth: 3, formatter: point => items[point.dataIndex].id };
  return { type: 'scatter', symbolSize: 4, itemStyle: { color: 'transparent', opacity: 1 }, data: items.map(item => middleOf(item.path)), label, labelLayout: { hideOverlap: true } };
}

/** The series of one mark. It shrinks by the same rule as in a picture. */
function seriesOf(mark, items, shrink, unitsPerPixel) {
  const factor = mark.prominent ? Math.max(0.75, shrink) : shrink;
  const courses = items.map(item => item.path).filter(path => path.length > 2);
  if (mark.symbol === 'area') return [areaSeries(courses, mark.colour)];
  const lines = courses.length === 0 ? [] : [lineSeries(courses, mark.colour, mark.isLine ? mark.size * Math.sqrt(factor) : 1, mark.symbol === 'dashes')];
  if (mark.isLine) return lines;

  const radius = Math.max(1.1, mark.size * factor);
  const places = items.map(item => middleOf(item.path));
  if (mark.symbol !== 'cross') return [...lines, pointSeries(places, mark, radius)];
  const reach = radius * unitsPerPixel;
  const strokes = places.flatMap(([x, y]) => [[x - reach, y - reach, x + reach, y + reach], [x - reach, y + reach, x + reach, y - reach]]);
  return [...lines, lineSeries(strokes, mark.colour, strokeOf(radius))];
}

/** Rings round some items, numbered and joined in order if there are several. */
function highlightSeries(items) {
  const placed = items.map((item, index) => ({ item, number: index + 1 })).filter(({ item }) => item.path.length > 0);
  const places = placed.map(({ item }) => middleOf(item.path));
  const courses = placed.map(({ item }) => item.path).filter(path => path.length > 2);
  const label = { show: items.length > 1, position: 'top', color: HighlightColour, fontWeight: 'bold', textBorderColor: '#fff', textBorderWidth: 3, formatter: point => `${placed[point.dataIndex].number}` };
  return [
    ...courses.length > 0 ? [lineSeries(courses, HighlightColour, 3)] : [],
    ...places.length > 1 ? [lineSeries([places.flat()], HighlightColour, 1.5, true)] : [],
    { type: 'scatter', symbolSize: 22, data: places, label, labelLayout: { moveOverlap: 'shiftX' }, itemStyle: { color: 'transparent', opacity: 1, borderColor: HighlightColour, borderWidth: 2.5 } },
  ];
}
