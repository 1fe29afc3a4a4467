const paint = createPainter();
const MARK = [255, 0, 255, 255];

async function loadImage(address) {
  const image = Object.assign(new Image(), {src: address});
  await image.decode();
  return image;
}

function pixelsOf(image) {
  const canvas = Object.assign(document.createElement('canvas'), {width: image.naturalWidth, height: image.naturalHeight});
  const context = canvas.getContext('2d', {willReadFrequently: true});
  context.drawImage(image, 0, 0);
  return context.getImageData(0, 0, canvas.width, canvas.height);
}

function markClipped(canvas, peaks, gain, offset) {
  const marks = new ImageData(peaks.width, peaks.height);
  for (let at = 0; at < peaks.data.length; at += 4) {
    if (gain * peaks.data[at] + 255 * offset > 255.5) {
      marks.data.set(MARK, at);
    }
  }
  const layer = Object.assign(document.createElement('canvas'), {width: peaks.width, height: peaks.height});
  layer.getContext('2d').putImageData(marks, 0, 0);
  canvas.getContext('2d').drawImage(layer, 0, 0);
}

// Shows one of two pictures large. A click on it, or the button, flips to the other.
function enlarge(views, first) {
  const canvas = byId('large');
  let index = first;
  const show = () => {
    [canvas.width, canvas.height] = [views[1].picture.width, views[1].picture.height];
    canvas.getContext('2d').drawImage(views[index].picture, 0, 0);
    byId('showing').textContent = views[index].caption.textContent;
  };
  canvas.onclick = byId('flip').onclick = () => {
    index = 1 - index;
    show();
  };
  show();
  byId('enlarged').showModal();
}

function lossOf(target, psnr, highlights) {
  if (target === 0) {
    return '';
  }
  return psnr === null ? '; nothing is clipped' : `; ${psnr.toFixed(1)} dB, highlights keep ${percent(highlights)}`;
}

async function createMoment(moment) {
  byId(moment.kind).hidden = false;
  const row = add(byId(moment.kind), 'div', {class: 'moment'});
  const figures = [0, 1, 2].map(() => add(row, 'figure'));
  const [image, peaks] = await Promise.all([loadImage(moment.image), loadImage(moment.peaks).then(pixelsOf)]);
  image.alt = `The frame at ${clock(moment.seconds, 2)}`;
  const views = figures.map((figure, index) => {
    const button = add(figure, 'button', {'aria-label': `Enlarge the frame at ${clock(moment.seconds, 2)}`});
    button.onclick = () => enlarge(views, Math.min(1, index));
    const picture = index === 0 ? button.appendChild(image) : add(button, 'canvas', {width: peaks.width, height: peaks.height});
    return {picture, caption: add(figure, 'figcaption')};
  });
  const [original, shown, sent] = views;
  original.caption.textContent = `Original at ${clock(moment.seconds, 2)}, full backlight`;
  return battery => {
    const [backlight, gain, offset, dimming, saving, target, psnr, highlights] = moment.byBattery[battery];
    paint(shown.picture, image, gain, offset, dimming);
    paint(sent.picture, image, gain, offset, 1);
    if (byId('marked').checked) {
      markClipped(shown.picture, peaks, gain, offset);
    }
    shown.caption.textContent = `Dimmed: backlight ${percent(backlight)}, saves ${percent(saving)}${lossOf(target, psnr, highlights)}`;
    sent.caption.textContent = `Pixels sent to it: gain ${gain.toFixed(2)}${offset ? `, offset ${offset.toFixed(2)}` : ''}`;
  };
}

async function showMoments() {
  const updates = await Promise.all(data.moments.map(createMoment));
  const slider = byId('battery');
  slider.value = data.lowBattery;
  byId('method').append(` The worst frames are those at ${data.lowBattery} % battery.`);
  slider.oninput = byId('marked').onchange = () => {
    const target = data.moments[0].byBattery[slider.value][5];
    const quality = data.hdr ? 'HDR is left undimmed' : target === 0 ? 'lowest level, with contrast window'
      : target === 255 ? 'lossless' : `at least ${target} dB`;
    byId('tier').textContent = `${slider.value} %: ${quality}`;
    updates.forEach(update => update(slider.value));
  };
  slider.oninput();
}
