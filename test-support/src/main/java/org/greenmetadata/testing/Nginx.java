package org.greenmetadata.testing;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;

/** A real nginx on loopback. */
public final class Nginx implements AutoCloseable {
  private final Process process;

  /**
   * Starts nginx, and returns when it listens.
   *
   * @param home the folder that its own files go into, and that relative paths start from
   * @param http the directives inside the configuration's {@code http} block
   */
  public Nginx(Path home, String http) throws IOException {
    Path nginx = Programs.onPath("nginx").orElse(Path.of("/usr/sbin/nginx"));
    Programs.need(Files.isExecutable(nginx), "nginx");
    Files.writeString(
        home.resolve("nginx.conf"),
        """
        daemon off; master_process off; pid pid; events {}
        http {
          client_body_temp_path t; proxy_temp_path t; fastcgi_temp_path t; uwsgi_temp_path t; scgi_temp_path t;
        """
            + http
            + "}\n");
    process =
        new ProcessBuilder(nginx.toString(), "-p", home + "/", "-c", "nginx.conf", "-e", "stderr")
            .inheritIO()
            .start();
    Programs.await("nginx", () -> Files.exists(home.resolve("pid")));
  }

  /** Returns a port of the loopback address that nothing listens on. */
  public static int freePort() throws IOException {
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return free.getLocalPort();
    }
  }

  @Override
  public void close() {
    process.destroy();
    process.onExit().join();
  }
}
