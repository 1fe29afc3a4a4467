package org.greenmetadata.ffmpeg;

import org.bytedeco.ffmpeg.global.avformat;
import org.bytedeco.ffmpeg.global.swscale;
import org.bytedeco.javacpp.Loader;
import org.greenmetadata.internal.Text;
import org.jspecify.annotations.Nullable;

/**
 * Loads FFmpeg's native libraries once, and explains a failure in one line. JavaCPP's own error
 * names only its JNI wrapper instead of the cause, and gives even that only on the first attempt.
 */
final class NativeLibraries {
  private static final @Nullable String FAILURE = load();

  private NativeLibraries() {}

  /** Throws {@link UnsatisfiedLinkError} if the libraries could not be loaded. */
  static void require() {
    if (FAILURE != null) {
      throw new UnsatisfiedLinkError(FAILURE);
    }
  }

  private static String explain(Throwable error, String platform) {
    Throwable deepest = error;
    while (deepest.getCause() != null) {
      deepest = deepest.getCause();
    }
    // The loader's message starts with paths in JavaCPP's cache.
    String cause =
        Text.oneLine(String.valueOf(deepest.getMessage()).replaceAll("(?<!\\S)/\\S*/", ""));
    if (cause.startsWith("no ") || cause.startsWith("Could not find")) {
      return "FFmpeg cannot be loaded: this build has none for "
          + platform
          + ", or cannot unpack it into ~/.javacpp; -Dnatives.platform picks it for a build";
    }
    String needs =
        platform.startsWith("linux")
            ? "; it needs glibc 2.35, libstdc++ and libudev"
                + (platform.endsWith("arm64") ? ", libva and libdrm" : "")
            : platform.startsWith("macosx") ? "; it needs macOS 15" : "";
    return "FFmpeg cannot be loaded: " + cause + needs;
  }

  private static @Nullable String load() {
    try {
      Loader.load(avformat.class);
      Loader.load(swscale.class);
      return null;
    } catch (LinkageError e) {
      return explain(e, Loader.getPlatform());
    }
  }
}
