// The map: which part of the ground is in view, and the gestures that change it.

const RedrawAfterMs = 150;
const MostLabels = 300;

class MapView {
  constructor(scene) {
    this.scene = scene;
    this.step = scene.time?.first ?? 0;
    this.highlighted = [];
    this.hasLabels = scene.hasLabels;
    this.sheet = element('div', { className: 'sheet' });
    this.rulers = element('div', { className: 'rulers' });
    this.place = element('span', { className: 'place' });
    this.root = element('div', { className: 'map', tabIndex: 0, ariaLabel: 'The map. Arrow keys pan it, and plus and minus zoom it.' }, this.sheet, this.rulers, this.place);
  }

  /** Starts drawing, once the map is on the page. */
  start({ onHover, onClick }) {
    this.chart = echarts.init(this.sheet);
    this.listen(onHover, onClick);
    this.measure();
    this.fitAll();
    new ResizeObserver(() => {
      if (this.root.clientWidth === 0 || (this.root.clientWidth === this.width && this.root.clientHeight === this.height)) return;
      this.measure();
      this.chart.resize();

      // A map that the reader has not moved stays whole, as when a phone is turned.
      if (this.view === this.fitted) this.fitAll();
      else this.draw();
    }).observe(this.root);
  }

  measure() {
    [this.width, this.height] = [Math.max(100, this.root.clientWidth), Math.max(100, this.root.clientHeight)];
  }

  get shownLayers() {
    return this.scene.layers.filter(layer => layer.shown);
  }

  ground(left, top) {
    const { x, y, unitsPerPixel } = this.view;
    return [x + (left - this.width / 2) * unitsPerPixel, y - (top - this.height / 2) * unitsPerPixel];
  }

  fitAll() {
    const layers = this.scene.layers.filter(layer => !layer.backdrop);
    const shown = boxRound(layers.filter(layer => layer.shown).flatMap(layer => layer.items));
    const box = shown.west <= shown.east ? shown : boxOf([0, 0]);

    // A label stands to the right of its node.
    const labelRoom = this.hasLabels ? 40 : 0;
    const unitsPerPixel = 1.12 * Math.max((box.east - box.west) / (this.width - labelRoom), (box.north - box.south) / this.height) || 1 / this.scene.unitM;
    this.whole = unitsPerPixel;
    this.fitted = { x: (box.west + box.east + labelRoom * unitsPerPixel) / 2, y: (box.south + box.north) / 2, unitsPerPixel };
    this.show(this.fitted);
  }

  /** Puts an item in the middle, near enough to tell it from its neighbours. */
  goTo(item) {
    if (item.path.length === 0) return this.draw();
    const [x, y] = middleOf(item.path);
    const near = this.whole / Math.max(1.5, Math.sqrt(item.layer.items.length / 100));
    this.show({ x, y, unitsPerPixel: Math.min(this.view.unitsPerPixel, near) });
  }

  /** Widens the view, if it must, to take in some items. */
  takeIn(items) {
    const box = boxRound(items);
    const [west, north] = this.ground(20, 20);
    const [east, south] = this.ground(this.width - 20, this.height - 20);
    if (box.west >= west && box.east <= east && box.south >= south && box.north <= north) return this.draw();
    const needed = 1.3 * Math.max((box.east - box.west) / this.width, (box.north - box.south) / this.height);
    this.show({ x: (box.west + box.east) / 2, y: (box.south + box.north) / 2, unitsPerPixel: Math.max(this.view.unitsPerPixel, needed) });
  }

  show(view) {
    this.view = view;
    this.draw();
  }

  zoom(factor, left = this.width / 2, top = this.height / 2) {
    const [x, y] = this.ground(left, top);
    const unitsPerPixel = Math.min(4 * this.whole, Math.max(0.2, this.view.unitsPerPixel / factor));
    const kept = unitsPerPixel / this.view.unitsPerPixel;
    this.slideTo({ x: x + kept * (this.view.x - x), y: y + kept * (this.view.y - y), unitsPerPixel });
  }

  pan(right, down) {
    const { x, y, unitsPerPixel } = this.view;
    this.slideTo({ x: x - right * unitsPerPixel, y: y + down * unitsPerPixel, unitsPerPixel });
  }

  /** Moves the last drawing, which costs the same however large the network is, and draws again when the hand rests. */
  slideTo(view) {
    this.view = view;
    const right = (this.drawn.x - view.x) / view.unitsPerPixel;
    const down = (view.y - this.drawn.y) / view.unitsPerPixel;
    this.sheet.style.transform = `translate(${right}px, ${down}px) scale(${this.drawn.unitsPerPixel / view.unitsPerPixel})`;
    this.drawRulers();
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.draw(), RedrawAfterMs);
  }

  /** The items of the shown layers that reach into a box. */
  within(west, east, south, north) {
    return this.shownLayers.flatMap(layer => layer.items.filter(({ box }) => box.east >= west && box.west <= east && box.north >= south && box.south <= north));
  }

  draw() {
    clearTimeout(this.timer);
    const [west, north] = this.ground(0, 0);
    const [east, south] = this.ground(this.width, this.height);
    const inView = this.within(west, east, south, north);
    const assets = inView.filter(item => item.id);
    const shrink = Math.min(1, Math.max(0.12, (this.width * this.height / 1300 / Math.max(1, assets.length)) ** 0.4));

    const byMark = new Map();
    for (const item of inView) {
      const mark = markOf(this.scene, item, this.step);
      if (mark) (byMark.get(mark) ?? byMark.set(mark, []).get(mark)).push(item);
    }
    const marks = [...byMark.keys()].sort((first, second) => first.depth - second.depth || second.size - first.size);
    const series = marks.flatMap(mark => seriesOf(mark, byMark.get(mark), shrink, this.view.unitsPerPixel));
    if (this.hasLabels) series.push(labelSeries(assets.filter(item => !markOf(this.scene, item, this.step)?.isLine || assets.length < MostLabels / 3).slice(0, MostLabels)));
    series.push(...highlightSeries(this.highlighted));

    this.chart.setOption({
      animation: false,
      grid: { left: 0, right: 0, top: 0, bottom: 0, outerBoundsMode: 'none' },
      xAxis: { show: false, min: west, max: east },
      yAxis: { show: false, min: south, max: north },
      series: series.map((each, z) => ({ ...each, z, silent: true, progressive: 0 })),
    }, { notMerge: true });
    this.drawn = this.view;
    this.sheet.style.transform = '';
    this.drawRulers();
  }

  /** The scale bar, and longitude and latitude along the edges. A diagram has neither. */
  drawRulers() {
    this.rulers.replaceChildren();
    if (!this.isToScale) return;
    const metresPerPixel = this.view.unitsPerPixel * this.scene.unitM;
    const metres = roundStep(60 * metresPerPixel);
    const bar = element('span', { className: 'scale' }, metres < 1000 ? `${plain(metres, 3)} m` : `${plain(metres / 1000)} km`);
    bar.style.width = `${metres / metresPerPixel}px`;
    this.rulers.append(bar, ...this.ticks(0, 'left', this.width, along => [along, this.height]), ...this.ticks(1, 'bottom', this.height, along => [0, this.height - along]));
  }

  get isToScale() {
    return this.shownLayers.some(layer => !layer.diagram && !layer.backdrop);
  }

  ticks(part, side, length, pixelAt) {
    const ticks = [];
    const degreesAt = along => onGlobe(this.scene, ...this.ground(...pixelAt(along)))?.[part] ?? NaN;
    const step = roundStep(4 * (degreesAt(length / 2 + 12) - degreesAt(length / 2 - 12)));
    const labelRoom = side === 'left' ? 65 : 20;
    for (let along = 40; along < length - labelRoom; along++) {
      const multiple = Math.floor(degreesAt(along) / step);
      if (!(multiple > Math.floor(degreesAt(along - 1) / step))) continue;
      const tick = element('span', { className: `tick ${side}` }, degreesText(multiple * step, part, 5));
      tick.style[side] = `${along}px`;
      ticks.push(tick);
    }
    return ticks;
  }

  /** The assets under a pixel, the nearest first. Points come before the lines that run through them. */
  assetsAt(left, top, reachInPixels) {
    const [x, y] = this.ground(left, top);
    const reach = reachInPixels * this.view.unitsPerPixel;
    const scoreOf = item => {
      const mark = markOf(this.scene, item, this.step);
      const distance = distanceTo(item.path, x, y);
      if (!mark || distance > reach) return Infinity;
      const inPixels = Math.round(distance / this.view.unitsPerPixel);
      return this.highlighted[0] === item && inPixels <= 2 ? -1 : inPixels + (item.path.length > 2 ? reachInPixels : 0) - mark.depth / 1e4;
    };
    const scored = this.within(x - reach, x + reach, y - reach, y + reach).filter(item => item.id).map(item => [scoreOf(item), item]);
    return scored.filter(([score]) => score < Infinity).sort(([first], [second]) => first - second).map(([, item]) => item);
  }

  listen(onHover, onClick) {
    const fingers = new Map();
    let travelled = 0;
    const pixelOf = event => {
      const { left, top } = this.root.getBoundingClientRect();
      return [event.clientX - left - this.root.clientLeft, event.clientY - top - this.root.clientTop];
    };

    this.root.onpointerdown = event => {
      this.root.setPointerCapture(event.pointerId);
      fingers.set(event.pointerId, pixelOf(event));
      travelled = 0;
    };
    this.root.onpointermove = event => {
      const now = pixelOf(event);
      const before = fingers.get(event.pointerId);
      this.tellPlace(...now);
      onHover(before ? [] : this.assetsAt(...now, 8), ...now);
      if (!before) return;
      fingers.set(event.pointerId, now);
      travelled += Math.hypot(now[0] - before[0], now[1] - before[1]);
      const other = [...fingers].find(([id]) => id !== event.pointerId)?.[1];
      const gap = ([left, top]) => Math.max(1, Math.hypot(left - other[0], top - other[1]));
      if (other) this.zoom(gap(now) / gap(before), ...other);
      else this.pan(now[0] - before[0], now[1] - before[1]);
    };
    this.root.onpointerup = event => {
      if (fingers.delete(event.pointerId) && travelled < 5) onClick(this.assetsAt(...pixelOf(event), event.pointerType === 'touch' ? 16 : 8));
    };
    this.root.onpointercancel = event => fingers.delete(event.pointerId);
    this.root.onpointerleave = () => onHover([]);
    this.root.addEventListener('wheel', event => {
      event.preventDefault();
      event.stopPropagation();
      const pixels = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? event.deltaY : 30 * event.deltaY;
      this.zoom(Math.exp(-pixels / 400), ...pixelOf(event));
    }, { passive: false, capture: true });

    const keys = {
      ArrowLeft: () => this.pan(60, 0),
      ArrowRight: () => this.pan(-60, 0),
      ArrowUp: () => this.pan(0, 60),
      ArrowDown: () => this.pan(0, -60),
      '+': () => this.zoom(1.5),
      '-': () => this.zoom(1 / 1.5),
    };
    this.root.onkeydown = event => {
      if (!Object.hasOwn(keys, event.key) || event.ctrlKey || event.metaKey) return;
      event.preventDefault();
      keys[event.key]();
    };
  }

  tellPlace(left, top) {
    const degrees = this.isToScale ? onGlobe(this.scene, ...this.ground(left, top)) : null;
    this.place.textContent = degrees ? `${degreesText(degrees[1], 1, 4)} ${degreesText(degrees[0], 0, 4)}` : '';
  }
}

/** A longitude (part 0) or a latitude (part 1), with its letter. */
function degreesText(degrees, part, decimals) {
  const value = part === 0 ? degrees - 360 * Math.round(degrees / 360) : degrees;
  return `${plain(Math.abs(value), decimals)}°${(value < 0 ? 'WS' : 'EN')[part]}`;
}
