package org.greenmetadata.client;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.Base64;
import java.util.List;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManagerFactory;
import org.greenmetadata.Timeline;
import org.greenmetadata.testing.Nginx;
import org.greenmetadata.testing.Programs;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Looks metadata up on a real nginx, plain and with TLS, in the ways that operators set it up. */
class NginxTest {
  private static final char[] PASSWORD = "password".toCharArray();
  private static final SSLSocketFactory PLATFORM = HttpsURLConnection.getDefaultSSLSocketFactory();

  @TempDir static Path home;
  private static Nginx nginx;
  private static SSLSocketFactory trusting;
  private static String http;
  private static String https;
  private static Timeline inMp4;
  private static Timeline inHls;

  @BeforeAll
  static void start() throws Exception {
    Programs.onlyInFullRun();
    Path media = Files.createDirectory(home.resolve("media"));
    inMp4 =
        Films.read(
            Films.muxed(Films.plain(media.resolve("plain.mp4"), ""), media.resolve("film.mp4")));
    Films.plain(media.resolve("v.m3u8"), "-hls_time 1 -hls_playlist_type vod");
    Films.sideFile(media.resolve("track.mp4"));
    inHls =
        MetadataClient.builder()
            .build()
            .find(Films.master(media.resolve("master.m3u8"), "track.mp4"))
            .timeline()
            .orElseThrow();
    trusting = makeCertificate();
    http = "http://127.0.0.1:" + Nginx.freePort();
    https = "https://127.0.0.1:" + Nginx.freePort();
    nginx =
        new Nginx(
            home,
            """
        access_log off;
        server {
          listen %1$s; listen %2$s ssl; ssl_certificate certificate.pem; ssl_certificate_key key.pem;
          root media;
          location /gzip/ { alias media/; gzip on; gzip_types *; gzip_min_length 1; }
          location /no-ranges/ { alias media/; max_ranges 0; }
          location /token/ { alias media/; if ($http_x_token != "secret") { return 403; } }
          location ~ ^/to-https/(.*) { return 301 https://%2$s/$1; }
          location ~ ^/to-http/(.*) { return 301 http://%1$s/$1; }
          location ~ ^/to-token/(.*) { return 307 https://%2$s/token/$1; }
        }
        """
                .formatted(http.substring(7), https.substring(8)));
  }

  /** Writes a key and a certificate for 127.0.0.1, and returns sockets that trust only that. */
  private static SSLSocketFactory makeCertificate() throws Exception {
    Path file = home.resolve("keys.p12");
    Programs.run(
        List.of(
            Path.of(System.getProperty("java.home"), "bin", "keytool"),
            "-genkeypair",
            "-keyalg",
            "RSA",
            "-alias",
            "a",
            "-dname",
            "CN=test",
            "-ext",
            "san=ip:127.0.0.1",
            "-storepass",
            "password",
            "-keystore",
            file));
    KeyStore keys = KeyStore.getInstance("PKCS12");
    try (InputStream in = Files.newInputStream(file)) {
      keys.load(in, PASSWORD);
    }
    writePem("key.pem", "PRIVATE KEY", keys.getKey("a", PASSWORD).getEncoded());
    writePem("certificate.pem", "CERTIFICATE", keys.getCertificate("a").getEncoded());
    TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
    trust.init(keys);
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(null, trust.getTrustManagers(), null);
    return context.getSocketFactory();
  }

  private static void writePem(String name, String label, byte[] der) throws IOException {
    String body = Base64.getMimeEncoder().encodeToString(der);
    Files.writeString(
        home.resolve(name),
        "-----BEGIN " + label + "-----\n" + body + "\n-----END " + label + "-----\n");
  }

  @BeforeEach
  void trustTheCertificate() {
    HttpsURLConnection.setDefaultSSLSocketFactory(trusting);
  }

  @AfterAll
  static void stop() {
    HttpsURLConnection.setDefaultSSLSocketFactory(PLATFORM);
    if (nginx != null) {
      nginx.close();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"/", "/gzip/", "/no-ranges/", "/token/", "/to-https/"})
  void everySetUpGivesWhatTheFilesGive(String location) {
    MetadataClient client = MetadataClient.builder().header("X-Token", "secret").build();
    for (String origin : List.of(http, https)) {
      assertThat(client.find(origin + location + "film.mp4").timeline()).contains(inMp4);
      assertThat(client.find(origin + location + "master.m3u8").timeline()).contains(inHls);
    }
  }

  @Test
  void aTokenDoesNotFollowARedirectToAnotherOrigin() {
    MetadataClient client = MetadataClient.builder().header("X-Token", "secret").build();
    assertThat(client.find(https + "/to-token/film.mp4").timeline()).contains(inMp4);
    assertThat(client.find(http + "/to-token/film.mp4").reason())
        .isEqualTo("the server answered 403: access is refused");
  }

  @Test
  void httpsIsNotGivenUpForHttp() {
    assertThat(MetadataClient.builder().build().find(https + "/to-http/film.mp4").reason())
        .isEqualTo("the server redirects from https to http");
  }

  @Test
  void aCertificateMustBeTrustedAndBeForTheHost() {
    assertThat(
            MetadataClient.builder()
                .build()
                .find(https.replace("127.0.0.1", "localhost") + "/film.mp4")
                .reason())
        .isEqualTo("the server's certificate is not trusted");
    HttpsURLConnection.setDefaultSSLSocketFactory(PLATFORM);
    assertThat(MetadataClient.builder().build().find(https + "/film.mp4").reason())
        .isEqualTo("the server's certificate is not trusted");
  }
}
