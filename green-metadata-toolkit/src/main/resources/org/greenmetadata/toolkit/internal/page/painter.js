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
