function drawTradeoff() {
  const svg = byId('tradeoff');
  const plot = percentPlot(svg, 340);
  const step = Math.max(1, Math.ceil(1.25 * Math.max(...data.methods.map(method => method.deltaE)) / 8));
  for (let tick = 0; tick <= 8; tick++) {
    plot.tick(tick / 8, tick * step);
  }
  plot.title('mean CIE Lab \u0394E');
  const labels = [];
  [...data.methods].sort((a, b) => b.modelledSavingPercent - a.modelledSavingPercent).forEach(method => {
    const [x, y] = [plot.x(method.deltaE / (8 * step)), plot.y(method.modelledSavingPercent / 100)];
    const labelY = Math.max(y, ...labels.filter(label => Math.abs(label.x - x) < 110).map(label => label.y + 14));
    labels.push({x, y: labelY});
    add(svg, 'circle', {cx: x, cy: y, r: 5.5, fill: colour(data.methods.indexOf(method))});
    add(svg, 'text', {x: x + 10, y: labelY + 4, style: `fill: ${colour(data.methods.indexOf(method))}`}, method.name);
  });
}

byId('model').textContent = `Savings are modelled shares of the display's power, for the LCD profile "${data.model}".`;
data.methods.forEach((method, index) => {
  const row = add(byId('methods'), 'tr');
  labelWithSwatch(add(row, 'td'), index, method.name);
  [
    method.setting, percent(method.modelledSavingPercent / 100, 1),
    method.psnr === null ? 'lossless' : `${method.psnr.toFixed(1)} dB`, method.ssim.toFixed(4), method.deltaE.toFixed(2),
    percent(method.largestBacklightStepPercent / 100, 1), method.framesUnderFloor ?? '-',
  ].forEach(text => add(row, 'td', {}, text));
});
timePlot(byId('backlight'), byId('legend'), data.methods);
drawTradeoff();
addEventListener('resize', drawTradeoff);
