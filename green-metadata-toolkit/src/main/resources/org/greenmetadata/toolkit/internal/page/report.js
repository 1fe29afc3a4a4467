const levelName = (level, index) => index === 0 ? 'lossless' : level.target ? `${level.target} dB` : `level ${index}`;

function levelCurve(level, index) {
  const values = Array.from(atob(level.curve), byte => data.backlights[byte.charCodeAt(0)]);
  return {name: levelName(level, index), low: values.filter((_, i) => i % 2 === 0), high: values.filter((_, i) => i % 2)};
}

function drawTradeoff() {
  const svg = byId('tradeoff');
  const plot = percentPlot(svg, 250);
  const finite = data.levels.map(level => level.meanPsnr).filter(psnr => psnr !== null);
  const low = 5 * Math.floor(Math.min(40, ...finite) / 5 - 0.4);
  const high = 5 * Math.ceil(Math.max(low + 5, ...finite) / 5);
  const share = psnr => psnr === null ? 0.97 : 0.82 * (psnr - low) / (high - low);
  for (let psnr = low; psnr <= high; psnr += 5 * Math.ceil((high - low) / 35)) {
    plot.tick(share(psnr), psnr);
  }
  plot.tick(share(null), 'lossless');
  plot.title('PSNR of the whole video in dB');
  const points = data.levels.map(level => [plot.x(share(level.meanPsnr)), plot.y(level.saving / 100)]);
  add(svg, 'polyline', {points: points.join(' '), fill: 'none', stroke: 'gray', opacity: 0.5});
  points.forEach(([x, y], index) => {
    add(svg, 'circle', {cx: x, cy: y, r: 5.5, fill: colour(index)});
    if (index === 0 || Math.abs(x - points[index - 1][0]) > 30) {
      add(svg, 'text', {class: 'value', x, y: y - 10, 'text-anchor': 'middle'}, percent(data.levels[index].saving / 100));
    }
  });
}

// Returns a function that draws an image through the library's own shader, and then darkens it by
// the dimmed backlight. Without WebGL the same line is applied by a look-up table.
function createPainter() {
  const stage = document.createElement('canvas');
  const gl = stage.getContext('webgl', {alpha: false, antialias: false});
  if (!gl) {
    byId('method').append(' This browser has no WebGL, so a look-up table stands in for the shader.');
    return paintByTable;
  }
  const program = gl.createProgram();
  const vertices = `attribute vec2 corner; varying vec2 vTexCoord;
    void main() { vTexCoord = vec2(0.5, -0.5) * corner + 0.5; gl_Position = vec4(corner, 0.0, 1.0); }`;
  for (const [type, source] of [[gl.VERTEX_SHADER, vertices], [gl.FRAGMENT_SHADER, data.shader]]) {
    const shader = gl.createShader(type);
    gl.shaderSource(shader, source);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
  }
  gl.linkProgram(program);
  gl.useProgram(program);
  gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
  gl.bufferData(gl.ARRAY_BUFFER, new Float32Array([-1, -1, 3, -1, -1, 3]), gl.STATIC_DRAW);
  gl.enableVertexAttribArray(0);
  gl.vertexAttribPointer(0, 2, gl.FLOAT, false, 0, 0);
  gl.bindTexture(gl.TEXTURE_2D, gl.createTexture());
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.NEAREST);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_S, gl.CLAMP_TO_EDGE);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_T, gl.CLAMP_TO_EDGE);
  gl.enable(gl.BLEND);
  gl.blendFunc(gl.CONSTANT_COLOR, gl.ZERO);
  return (canvas, image, gain, offset, dimming) => {
    [stage.width, stage.height] = [canvas.width, canvas.height];
    gl.viewport(0, 0, stage.width, stage.height);
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, gl.RGBA, gl.UNSIGNED_BYTE, image);
    gl.uniform1f(gl.getUniformLocation(program, 'uGain'), gain);
    gl.uniform1f(gl.getUniformLocation(program, 'uOffset'), offset);
    gl.blendColor(dimming, dimming, dimming, 1);
    gl.drawArrays(gl.TRIANGLES, 0, 3);
    canvas.getContext('2d').drawImage(stage, 0, 0);
  };
}

function paintByTable(canvas, image, gain, offset, dimming) {
  const context = canvas.getContext('2d', {willReadFrequently: true});
  context.drawImage(image, 0, 0);
  const pixels = context.getImageData(0, 0, canvas.width, canvas.height);
  const table = Uint8ClampedArray.from({length: 256}, (_, value) => dimming * Math.min(255, gain * value + 255 * offset));
  pixels.data.forEach((value, i) => { pixels.data[i] = i % 4 === 3 ? value : table[value]; });
  context.putImageData(pixels, 0, 0);
}

const paint = createPainter();

async function createMoment(moment) {
  const row = add(byId('moments'), 'div', {class: 'moment'});
  const [original, shown, sent] = [0, 1, 2].map(() => add(row, 'figure'));
  const image = add(original, 'img', {src: moment.image, alt: `The frame at ${clock(moment.seconds, 1)}`});
  add(original, 'figcaption', {}, `Original at ${clock(moment.seconds, 1)}, full backlight`);
  await image.decode();
  const [shownCanvas, sentCanvas] = [shown, sent].map(figure =>
    add(figure, 'canvas', {width: image.naturalWidth, height: image.naturalHeight}));
  const [shownCaption, sentCaption] = [shown, sent].map(figure => add(figure, 'figcaption'));
  return battery => {
    const [backlight, gain, offset, dimming, saving] = moment.byBattery[battery];
    paint(shownCanvas, image, gain, offset, dimming);
    paint(sentCanvas, image, gain, offset, 1);
    shownCaption.textContent = `Dimmed display: backlight ${percent(backlight)}, saves ${percent(saving)}`;
    sentCaption.textContent = `Pixels sent to it: gain ${gain.toFixed(2)}${offset ? `, offset ${offset.toFixed(2)}` : ''}`;
  };
}

async function showMoments() {
  const updates = await Promise.all(data.moments.map(createMoment));
  const slider = byId('battery');
  slider.oninput = () => {
    const target = data.moments[0].byBattery[slider.value][5];
    const quality = data.hdr ? 'HDR is left undimmed' : target === 0 ? 'lowest level, with contrast window'
      : target === 255 ? 'lossless' : `at least ${target} dB`;
    byId('tier').textContent = `${slider.value} %: ${quality}`;
    updates.forEach(update => update(slider.value));
  };
  slider.oninput();
}

byId('facts').textContent = `${clock(data.seconds, data.seconds < 60 ? 1 : 0)} long, ${data.samples} samples, `
  + `${Math.round(data.bitsPerSecond)} bit/s of metadata.`
  + (data.hdr ? ' This video is HDR: players leave it undimmed, so the savings below do not apply.' : '');
byId('model').textContent = `Savings are modelled, not measured: the LCD profile "${data.model}", with gamma `
  + `${data.gamma} and a backlight of at least ${percent(data.minimum)}. They are shares of the display's power.`;
data.levels.forEach((level, index) => {
  const row = add(byId('levels'), 'tr');
  labelWithSwatch(add(row, 'td'), index, levelName(level, index));
  add(row, 'td', {}, level.meanPsnr === null ? 'lossless' : `${level.meanPsnr.toFixed(1)} dB`);
  add(row, 'td', {}, percent(level.saving / 100, 1));
});
timePlot(byId('backlight'), byId('legend'), data.levels.map(levelCurve));
drawTradeoff();
addEventListener('resize', drawTradeoff);
byId('pictures').hidden = data.moments.length === 0;
if (data.moments.length > 0) {
  showMoments();
}
