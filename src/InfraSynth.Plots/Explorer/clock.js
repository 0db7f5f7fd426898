// The time slider, and the service curves that it moves along.

const PlayStepMs = 120;
const PlayFrames = 250;

class Clock {
  constructor(time, onStep) {
    this.time = time;
    this.onStep = onStep;
    this.slider = element('input', { type: 'range', min: 0, max: time.hours.length - 1, value: time.first, ariaLabel: 'Time' });
    this.slider.oninput = () => this.moveTo(this.slider.valueAsNumber);
    this.play = button('Play', () => (this.timer ? this.pause() : this.run()));
    this.reading = element('output', { className: 'reading' });
    this.curves = element('div', { className: 'curves' });
    const caveat = time.thinned ? element('small', {}, 'To keep the page small, the slider and these curves skip some times.') : null;
    this.root = element('div', { className: 'clock' }, element('div', { className: 'row' }, this.play, this.slider), this.reading, this.curves, caveat);
  }

  /** Starts drawing, once the clock is on the page. */
  start() {
    const { hours, curves, end, axis } = this.time;
    const pointsOf = curve => [...curve.percent.map((value, step) => [hours[step], value]), [end, curve.percent.at(-1)]];
    const lineOf = curve => ({ type: 'line', step: 'end', showSymbol: false, silent: true, color: curve.colour, data: pointsOf(curve) });
    this.chart = echarts.init(this.curves);
    this.chart.setOption({
      animation: false,
      grid: { left: 72, right: 14, top: 28, bottom: 44, outerBoundsMode: 'none' },
      xAxis: { min: hours[0], max: end, name: 'Hours since the start', nameLocation: 'middle', nameGap: 26, splitLine: { show: false }, axisLabel: { hideOverlap: true } },
      yAxis: { min: 0, max: 100, interval: 50, name: axis, nameGap: 10 },
      series: [...curves.map(lineOf), { id: 'now', type: 'line', showSymbol: false, silent: true, color: HighlightColour, data: [] }],
    });
    this.chart.getZr().on('click', event => this.moveTo(this.stepAt(this.chart.convertFromPixel('grid', [event.offsetX, event.offsetY])[0])));
    new ResizeObserver(() => this.chart.resize()).observe(this.curves);
    this.show(this.time.first);
  }

  /** The last step that starts by an hour. */
  stepAt(hour) {
    return Math.max(0, this.time.hours.findLastIndex(start => start <= hour));
  }

  moveTo(step) {
    this.show(step);
    this.onStep(step);
  }

  show(step) {
    const hour = this.time.hours[step];
    const when = `Hour ${plain(hour, 2)}${this.time.hours.at(-1) > 48 ? `, day ${Math.floor(hour / 24) + 1}` : ''}`;
    const keys = this.time.curves.map(curve => keyOf({ symbol: 'line', colour: curve.colour, label: `${curve.name} ${curve.percent[step].toFixed(1)}%` }));
    this.slider.value = step;
    this.slider.ariaValueText = when;
    this.reading.replaceChildren(element('b', {}, when), ...keys);
    this.chart.setOption({ series: [{ id: 'now', data: [[hour, 0], [hour, 100]] }] });
  }

  run() {
    const last = this.time.hours.length - 1;
    const advance = step => {
      this.moveTo(Math.min(last, step));
      if (step >= last) return this.pause();
      this.timer = setTimeout(() => advance(this.slider.valueAsNumber + Math.ceil(last / PlayFrames)), PlayStepMs);
    };
    this.play.textContent = 'Pause';
    advance(this.slider.valueAsNumber === last ? 0 : this.slider.valueAsNumber);
  }

  pause() {
    clearTimeout(this.timer);
    this.timer = null;
    this.play.textContent = 'Play';
  }
}
