'use strict';
const data = JSON.parse(document.getElementById('data').textContent);
const PALETTE = ['#64748b', '#2563eb', '#0d9488', '#65a30d', '#d97706', '#dc2626', '#9333ea', '#db2777', '#0ea5e9', '#92400e', '#14532d'];
const byId = id => document.getElementById(id);
const colour = index => PALETTE[index % PALETTE.length];
const percent = (share, digits = 0) => `${(100 * share).toFixed(digits)} %`;

function add(parent, tag, attributes = {}, text = '') {
  const node = document.createElementNS(parent.namespaceURI, tag);
  Object.entries(attributes).forEach(([name, value]) => node.setAttribute(name, value));
  node.textContent = text;
  return parent.appendChild(node);
}

function labelWithSwatch(parent, index, text) {
  add(parent, 'span', {class: 'swatch', style: `background: ${colour(index)}`});
  return add(parent, 'span', {}, text);
}

function clock(seconds, digits = 0) {
  const rounded = Number(seconds.toFixed(digits));
  const rest = (rounded % 60).toFixed(digits).padStart(digits ? digits + 3 : 2, '0');
  const minutes = Math.floor(rounded / 60);
  return minutes < 60 ? `${minutes}:${rest}` : `${Math.floor(minutes / 60)}:${String(minutes % 60).padStart(2, '0')}:${rest}`;
}

// Clears an SVG, draws a vertical axis from 0 to 100 %, and returns the plot's geometry.
function percentPlot(svg, height) {
  const width = svg.clientWidth;
  const plot = {left: 48, right: width - 22, top: 18, bottom: height - 38};
  plot.x = share => plot.left + share * (plot.right - plot.left);
  plot.y = share => plot.bottom - share * (plot.bottom - plot.top);
  svg.replaceChildren();
  svg.setAttribute('height', height);
  for (let share = 0; share <= 1; share += 0.25) {
    add(svg, 'line', {class: 'grid', x1: plot.left, x2: plot.right, y1: plot.y(share), y2: plot.y(share)});
    add(svg, 'text', {x: plot.left - 6, y: plot.y(share) + 4, 'text-anchor': 'end'}, percent(share));
  }
  plot.tick = (share, text) => add(svg, 'text', {x: plot.x(share), y: plot.bottom + 16, 'text-anchor': 'middle'}, text);
  plot.title = text => add(svg, 'text', {x: plot.x(0.5), y: height - 4, 'text-anchor': 'middle'}, text);
  return plot;
}

// Draws curves over time. Each has a low and a high value for every equal part of the video, so a
// long video becomes bands rather than a scribble. Dragging zooms in; a double click zooms out.
function timePlot(svg, legend, curves) {
  let view = [0, 1];
  let dragFrom = null;
  let plot, cursor;
  const labels = curves.map((curve, index) => labelWithSwatch(add(legend, 'span'), index, curve.name));
  const shareAt = event => Math.min(1, Math.max(0,
    (event.clientX - svg.getBoundingClientRect().left - plot.left) / (plot.right - plot.left)));
  const inVideo = share => view[0] + share * (view[1] - view[0]);

  function drawCurve(curve, index) {
    const first = Math.floor(view[0] * curve.low.length);
    const count = Math.max(1, Math.ceil(view[1] * curve.low.length) - first);
    const columns = Math.min(count, Math.round((plot.right - plot.left) / ((view[1] - view[0]) * data.seconds > 180 ? 6 : 1)));
    const [lows, highs, means] = [[], [], []];
    for (let column = 0; column < columns; column++) {
      const range = [column, column + 1].map(edge => first + Math.floor(edge * count / columns));
      const [low, high] = [curve.low.slice(...range), curve.high.slice(...range)];
      const x = plot.x(columns > 1 ? column / (columns - 1) : 0);
      lows.unshift([x, plot.y(Math.min(...low))]);
      highs.push([x, plot.y(Math.max(...high))]);
      means.push([x, plot.y([...low, ...high].reduce((a, b) => a + b) / (2 * low.length))]);
    }
    add(svg, 'polygon', {points: [...highs, ...lows].join(' '), fill: colour(index), opacity: 0.1});
    add(svg, 'polyline', {points: means.join(' '), fill: 'none', stroke: colour(index), 'stroke-width': 1.8});
  }

  function draw() {
    plot = percentPlot(svg, 320);
    const [from, to] = view.map(share => share * data.seconds);
    const least = (to - from) * 90 / (plot.right - plot.left);
    const step = [0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600].find(s => s >= least)
      ?? 3600 * Math.ceil(least / 3600);
    for (let time = Math.ceil(from / step) * step; time <= to; time += step) {
      plot.tick((time - from) / (to - from), clock(time, step < 1 ? 1 : 0));
    }
    plot.title('time (drag to zoom, double-click to see all)');
    curves.forEach(drawCurve);
    cursor = add(svg, 'rect', {y: plot.top, height: plot.bottom - plot.top, width: 0, fill: 'gray', opacity: 0.35});
  }

  svg.onpointerdown = event => { dragFrom = shareAt(event); };
  svg.onpointermove = event => {
    const edges = [dragFrom ?? shareAt(event), shareAt(event)].map(plot.x);
    cursor.setAttribute('x', Math.min(...edges));
    cursor.setAttribute('width', Math.abs(edges[1] - edges[0]) + 1);
    curves.forEach((curve, index) => {
      const point = Math.min(curve.high.length - 1, Math.floor(inVideo(shareAt(event)) * curve.high.length));
      labels[index].textContent = `${curve.name}: ${percent(curve.high[point])}`;
    });
  };
  svg.onpointerup = event => {
    const edges = [dragFrom ?? shareAt(event), shareAt(event)].sort((a, b) => a - b);
    dragFrom = null;
    if (edges[1] - edges[0] > 0.01 && inVideo(edges[1]) - inVideo(edges[0]) > 0.002) {
      view = edges.map(inVideo);
      draw();
    }
  };
  svg.onpointerleave = () => {
    dragFrom = null;
    cursor.setAttribute('width', 0);
    curves.forEach((curve, index) => { labels[index].textContent = curve.name; });
  };
  svg.ondblclick = () => { view = [0, 1]; draw(); };
  addEventListener('resize', draw);
  draw();
}

document.title = `${data.title} - Green Metadata`;
byId('title').textContent = data.title;
