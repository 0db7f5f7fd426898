// Joins the map, the clock and the side panel of one scene.

const MostMatches = 8;
const MostListed = 10;

class Explorer {
  constructor(root, scene) {
    this.scene = scene;
    this.map = new MapView(scene);
    this.clock = scene.time && new Clock(scene.time, step => this.moveTo(step));
    this.tip = element('div', { className: 'tip', hidden: true });
    this.legend = element('div', { className: 'legend' });
    this.matches = element('div', { className: 'matches' });
    this.details = element('div', { className: 'details', ariaLive: 'polite' });
    this.outNow = element('div', { className: 'out-now' });
    this.switches = new Map();
    this.map.root.append(this.tip);

    const side = element('div', { className: 'side' }, this.searchBox(), this.matches, this.details, this.outNow);
    const main = element('div', { className: 'main' }, this.toolbar(), this.map.root, this.legend, this.clock?.root ?? null);
    root.append(main, side);
    this.map.start({ onHover: (...where) => this.hover(...where), onClick: assets => this.select(assets[0], assets.slice(1)) });
    this.clock?.start();
    this.describe();
  }

  get hour() {
    return this.scene.time?.hours[this.map.step] ?? 0;
  }

  toolbar() {
    const checkbox = (name, checked, onchange) => {
      const input = element('input', { type: 'checkbox', checked, onchange: () => onchange(input.checked) });
      this.switches.set(name, input);
      return element('label', {}, input, name);
    };
    const layers = this.scene.layers.map(layer => checkbox(layer.name, layer.shown, shown => {
      layer.shown = shown;
      if (this.scene.layers.some(each => each.diagram) && !layer.backdrop) this.map.fitAll();
      else this.map.draw();
      this.describe();
    }));
    const labels = checkbox('Labels', this.map.hasLabels, shown => {
      this.map.hasLabels = shown;
      this.map.draw();
    });
    const zoom = element('span', { className: 'zoom' },
      button('+', () => this.map.zoom(1.6), { ariaLabel: 'Zoom in' }),
      button('−', () => this.map.zoom(1 / 1.6), { ariaLabel: 'Zoom out' }),
      button('Fit', () => this.map.fitAll()));
    return element('div', { className: 'toolbar' }, ...layers, labels, zoom);
  }

  searchBox() {
    const input = element('input', { type: 'search', placeholder: 'Find an id', ariaLabel: 'Find an id' });
    const choose = item => {
      this.matches.replaceChildren();
      this.goTo(item);
    };
    input.oninput = () => {
      const found = this.find(input.value);
      const rest = found.length > MostMatches ? `and ${plain(found.length - MostMatches)} more` : found.length === 0 && input.value.trim() ? 'Nothing has that id.' : '';
      this.matches.replaceChildren(...found.slice(0, MostMatches).map(item => button(item.name, () => choose(item))), rest);
    };
    input.onkeydown = event => {
      const best = event.key === 'Enter' && this.find(input.value)[0];
      if (best) choose(best);
    };
    return input;
  }

  /** The assets whose name holds a text. Those whose id is that text come first. */
  find(text) {
    const wanted = text.trim().toLowerCase();
    const rank = item => (item.id === text.trim() ? 0 : item.id.toLowerCase() === wanted || item.id.toLowerCase().endsWith(`:${wanted}`) ? 1 : 2);
    const found = wanted ? this.scene.assets.filter(item => item.name.toLowerCase().includes(wanted)) : [];
    return found.sort((first, second) => rank(first) - rank(second) || first.name.length - second.name.length);
  }

  reveal(item) {
    item.layer.shown = true;
    this.switches.get(item.layer.name).checked = true;
  }

  goTo(item) {
    this.reveal(item);
    this.choose(item, []);
    this.map.goTo(item);
  }

  select(item, neighbours = []) {
    this.choose(item, neighbours);
    this.map.draw();
  }

  /** Shows one outage's chain, at a time when it holds. */
  selectOutage(outage) {
    this.reveal(outage.item);
    for (let link = outage; link; link = link.because) {
      if (link.item.layer.diagram) this.reveal(link.item);
    }
    if (!this.holds(outage)) {
      const first = this.scene.time.hours.findIndex(hour => this.holds(outage, hour));
      this.map.step = first >= 0 ? first : this.clock.stepAt(outage.start);
      this.clock.show(this.map.step);
    }
    this.choose(outage.item, [], outage);
    this.map.takeIn(this.map.highlighted);
  }

  choose(item, neighbours, outage) {
    this.chosen = item && { item, neighbours, outage };
    this.describe();
  }

  moveTo(step) {
    this.map.step = step;
    this.choose(this.chosen?.item, this.chosen?.neighbours);

    // A slider can move faster than a large map is drawn.
    cancelAnimationFrame(this.frame);
    this.frame = requestAnimationFrame(() => this.map.draw());
  }

  holds(outage, hour = this.hour) {
    return outage.start <= hour && (outage.end === null || hour < outage.end);
  }

  hover(assets, left, top) {
    this.tip.hidden = assets.length === 0;
    if (this.tip.hidden) return;
    const more = assets.length > 1 ? element('small', {}, `Click for this and ${assets.length - 1} more here.`) : null;
    this.tip.replaceChildren(element('div', {}, element('b', {}, assets[0].name), this.figures(assets[0]), more));
    const beside = (place, size, room) => Math.max(0, place + 14 + size < room ? place + 14 : place - 14 - size);
    this.tip.style.left = `${beside(left, this.tip.offsetWidth, this.map.width)}px`;
    this.tip.style.top = `${beside(top, this.tip.offsetHeight, this.map.height)}px`;
  }

  figures(item) {
    const outage = item.outages.find(each => this.holds(each));
    return figureTable([...outage ? [['Now', `It ${outage.state}`]] : [], ...figuresOf(this.scene, item, this.map.step)]);
  }

  /** Brings the legend and the side panel up to date. */
  describe() {
    this.drawLegend();
    this.listOutages();
    const { item, neighbours, outage } = this.chosen ?? {};
    const explained = outage ?? item?.outages.find(each => this.holds(each));
    const chain = [];
    for (let link = explained; link; link = link.because) chain.push(link);
    this.map.highlighted = chain.length > 0 ? chain.map(link => link.item) : item ? [item] : [];
    if (!item) return this.details.replaceChildren(element('p', { className: 'hint' }, 'Drag to pan, and scroll or pinch to zoom. Point at anything for its figures, or click or tap it to keep them here.'));

    const section = (heading, ...parts) => (parts.length > 0 ? [element('h4', {}, heading), ...parts] : []);
    this.details.replaceChildren(
      element('h3', {}, item.name),
      item.path.length > 0 ? '' : element('p', { className: 'hint' }, 'It has no position, so it is not on the map.'),
      ...section('Why', ...chain.length > 0 ? [this.chainList(chain)] : []),
      this.figures(item),
      ...section('Its outages', ...item.outages.map(each => button(`${spanText(each)}: ${each.state}`, () => this.selectOutage(each)))),
      ...section('Also here', ...neighbours.slice(0, MostListed).map(other => button(other.name, () => this.select(other, [item, ...neighbours.filter(each => each !== other)])))));
  }

  chainList(chain) {
    const entry = (link, index) => element('li', {}, index > 0 ? 'because ' : '', button(link.item.name, () => this.goTo(link.item)), ` ${link.state} `, element('small', {}, `(${spanText(link)})`));
    const root = chain.at(-1).root;
    return element('div', { className: 'chain' }, element('ol', {}, ...chain.map(entry)), root ? element('p', {}, `It began with the ${root}.`) : null);
  }

  listOutages() {
    if (this.scene.outages.length === 0) return;
    const current = this.scene.outages.filter(outage => this.holds(outage)).sort((first, second) => second.people - first.people);
    const textOf = outage => `${outage.item.name} ${outage.state}${outage.people >= 0.5 ? ` (${plain(outage.people, 0)} people)` : ''}`;
    this.outNow.replaceChildren(
      element('h4', {}, current.length > MostListed ? `Out now: the largest ${MostListed} of ${plain(current.length)}` : `Out now: ${current.length || 'nothing'}`),
      ...current.slice(0, MostListed).map(outage => button(textOf(outage), () => this.selectOutage(outage))));
  }

  drawLegend() {
    const marks = [...new Set(this.map.shownLayers.flatMap(layer => layer.keys))].map(index => this.scene.marks[index]).sort((first, second) => first.depth - second.depth);
    const groups = [...new Set(marks.map(mark => mark.group))];
    this.legend.replaceChildren(...groups.map(group => {
      const members = marks.filter(mark => mark.group === group).sort((first, second) => (group ? first.rank - second.rank : 0));
      const keys = new Map(members.map(mark => [mark.label, mark]));
      return element('div', {}, group ? element('span', { className: 'key' }, `${group}:`) : null, ...[...keys.values()].map(keyOf));
    }));
  }
}

function spanText({ start, end }) {
  return `hour ${plain(start)} to ${end === null ? 'the end' : plain(end)}`;
}

// Each map's picture stays on the page, folded away, for copying and printing.
for (const root of document.querySelectorAll('.explorer')) {
  const picture = root.nextElementSibling;
  root.hidden = false;
  new Explorer(root, readScene(root.querySelector('script').textContent));
  picture.open = false;
  addEventListener('beforeprint', () => { picture.open = true; });
}
