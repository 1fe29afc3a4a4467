package org.greenmetadata.internal;

/** The frame of the library's GLSL ES 1.00 fragment shaders. */
public final class Shaders {
  private Shaders() {}

  /** Returns a shader whose output is an expression of the texture's {@code color}. */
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
