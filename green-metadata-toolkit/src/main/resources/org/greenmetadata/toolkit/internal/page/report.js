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
