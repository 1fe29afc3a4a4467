package org.greenmetadata.internal;

/** The source text that the library's GLSL ES 1.00 fragment shaders share. */
public final class Shaders {
  private Shaders() {}

  /**
   * Returns a fragment shader's source.
   *
   * @param uniforms declarations to add, each ending with a line break
   * @param rgb the output colour, as a GLSL expression of the texture's {@code color}
   */
  public static String fragment(String uniforms, String rgb) {
    return """
        #ifdef GL_FRAGMENT_PRECISION_HIGH
        precision highp float;
        #else
        precision mediump float;
        #endif
        uniform sampler2D uTexture;
        """
        + uniforms
        + """
        varying vec2 vTexCoord;
        void main() {
          vec4 color = texture2D(uTexture, vTexCoord);
        """
        + ("  gl_FragColor = vec4(" + rgb + ", color.a);\n}\n");
  }
}
