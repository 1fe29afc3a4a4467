package org.greenmetadata.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.contentOf;

import java.io.InputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Base64;
import java.util.Locale;
import java.util.Map;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.greenmetadata.ffmpeg.Analysis;
import org.greenmetadata.generate.GeneratorSettings;
import org.greenmetadata.isobmff.Mp4File;
import org.greenmetadata.testing.Ffmpeg;
import org.greenmetadata.testing.Programs;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs the job on a real HDFS, and through Hadoop's real S3A client against S3Proxy, both on
 * loopback.
 */
class ClusterTest {
  @TempDir java.nio.file.Path folder;

  @BeforeEach
  void skipWithoutTheClusterLibraries() {
    Programs.onlyInFullRun();
  }

  private void runsResumesAndReplaces(Map<String, String> settings, String root) throws Exception {
    Configuration hadoop = new Configuration();
    settings.forEach(hadoop::set);
    java.nio.file.Path clip = Ffmpeg.clip(folder.resolve("a.mp4"), 2, "");
    FileSystem system = new Path(root + "/").getFileSystem(hadoop);
    system.copyFromLocalFile(new Path(clip.toUri()), new Path(root + "/in/a.mp4"));
    system.copyFromLocalFile(
        new Path(Ffmpeg.clip(folder.resolve("b.ts"), 2, "").toUri()), new Path(root + "/in/b.ts"));
    assertThat(LocalSpark.run(settings, "mux", root + "/in", "--out-dir", root + "/out"))
        .contains("exit 0", "2 done");
    assertThat(LocalSpark.run(settings, "mux", root + "/in", "--out-dir", root + "/out"))
        .contains("exit 0", "2 skipped");
    assertThat(
            LocalSpark.run(
                settings, "mux", root + "/in", "--out-dir", root + "/out", "--keep-highlights", 90))
        .contains("exit 0", "2 done");
    assertThat(system.listStatus(new Path(root + "/out")))
        .extracting(file -> file.getPath().getName())
        .containsExactlyInAnyOrder("_records", "a.mp4", "b.ts", "results.csv");
    try (InputStream in = system.open(new Path(root + "/out/a.mp4"));
        Mp4File file = Mp4File.open(in.readAllBytes())) {
      assertThat(file.read())
          .contains(Analysis.of(clip, GeneratorSettings.DEFAULT.withKeptHighlights(90)).timeline());
    }
    LocalSpark.raceTwoAttempts(hadoop, clip, root + "/race");
  }

  @Test
  void onS3() throws Exception {
    java.nio.file.Path properties =
        Files.writeString(
            folder.resolve("s3.properties"),
            """
    s3proxy.endpoint=http://127.0.0.1:0
    s3proxy.authorization=aws-v2-or-v4
    s3proxy.identity=key
    s3proxy.credential=secret
    s3proxy.ignore-unknown-headers=true
    jclouds.provider=transient
    """);
    java.nio.file.Path log = folder.resolve("s3.log");
    Process server =
        new ProcessBuilder(
                System.getProperty("java.home") + "/bin/java",
                "-jar",
                "target/dependency/s3proxy.jar",
                "--properties",
                properties.toString())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      Programs.await(
          "S3Proxy",
          () -> contentOf(log.toFile(), StandardCharsets.UTF_8).contains("Started Server@"));
      String port =
          Files.readString(log).replaceFirst("(?s).*\\{127\\.0\\.0\\.1:([1-9]\\d*)}.*", "$1");
      makeBucket(port);
      // With fixed keys and a region, the client asks no other host for them.
      runsResumesAndReplaces(
          Map.of(
              "fs.s3a.endpoint",
              "http://127.0.0.1:" + port,
              "fs.s3a.endpoint.region",
              "us-east-1",
              "fs.s3a.path.style.access",
              "true",
              "fs.s3a.aws.credentials.provider",
              "org.apache.hadoop.fs.s3a.SimpleAWSCredentialsProvider",
              "fs.s3a.access.key",
              "key",
              "fs.s3a.secret.key",
              "secret",
              "fs.s3a.buffer.dir",
              folder.resolve("buffer").toString(),
              "fs.s3a.retry.limit",
              "2",
              "fs.s3a.attempts.maximum",
              "2"),
          "s3a://films");
    } finally {
      server.destroy();
      server.waitFor();
    }
  }

  @Test
  void onHdfs() throws Exception {
    Configuration hadoop = new Configuration();
    hadoop.set("hdfs.minidfs.basedir", folder.resolve("hdfs").toString());
    // By reflection, since a quick build compiles this test without the cluster.
    Object builder =
        Class.forName("org.apache.hadoop.hdfs.MiniDFSCluster$Builder")
            .getConstructor(Configuration.class)
            .newInstance(hadoop);
    try (AutoCloseable cluster =
        (AutoCloseable) builder.getClass().getMethod("build").invoke(builder)) {
      runsResumesAndReplaces(
          Map.of("dfs.replication", "1"),
          cluster.getClass().getMethod("getURI").invoke(cluster).toString());
    }
  }

  private static void makeBucket(String port) throws Exception {
    String date =
        DateTimeFormatter.ofPattern("EEE, dd MMM yyyy HH:mm:ss 'GMT'", Locale.ROOT)
            .format(ZonedDateTime.now(ZoneOffset.UTC));
    Mac mac = Mac.getInstance("HmacSHA1");
    mac.init(new SecretKeySpec("secret".getBytes(StandardCharsets.UTF_8), "HmacSHA1"));
    String signature =
        Base64.getEncoder()
            .encodeToString(
                mac.doFinal(("PUT\n\n\n" + date + "\n/films").getBytes(StandardCharsets.UTF_8)));
    HttpRequest request =
        HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + "/films"))
            .version(HttpClient.Version.HTTP_1_1)
            .headers("Date", date, "Authorization", "AWS key:" + signature)
            .PUT(HttpRequest.BodyPublishers.noBody())
            .build();
    assertThat(
            HttpClient.newHttpClient().send(request, HttpResponse.BodyHandlers.ofString()).body())
        .isEmpty();
  }
}
