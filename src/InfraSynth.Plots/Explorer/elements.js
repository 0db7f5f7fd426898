// Builds elements. Every text goes in as a text node, so no id can become markup.

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children.filter(child => child !== null));
  return made;
}

function button(text, onclick, properties = {}) {
  return element('button', { type: 'button', onclick, ...properties }, text);
}

function figureTable(figures) {
  return element('table', {}, ...figures.map(([name, text]) => element('tr', {}, element('th', {}, name), element('td', {}, text))));
}

/** A mark's key in the legend. Its shape comes from the style sheet. */
function keyOf(mark) {
  const sample = element('i', { className: `sample ${mark.symbol}` });
  sample.style.color = mark.colour;
  if (mark.toScale) sample.style.setProperty('--size', `${mark.isLine ? mark.size : 2 * mark.size}px`);
  return element('span', { className: 'key' }, sample, mark.label);
}

function plain(number, decimals = 1) {
  return number.toLocaleString('en-US', { maximumFractionDigits: decimals });
}

/** The least of 1, 2 or 5 times a power of ten that is at least a step. */
function roundStep(step) {
  const power = 10 ** Math.floor(Math.log10(step));
  return power * ([1, 2, 5].find(factor => factor * power >= step) ?? 10);
}
