package org.greenmetadata.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.greenmetadata.ffmpeg.Analysis;
import org.greenmetadata.generate.GeneratorSettings;
import org.greenmetadata.isobmff.Mp4File;
import org.greenmetadata.testing.Ffmpeg;
import org.greenmetadata.testing.Programs;
import org.greenmetadata.testing.Project;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The real S3A against a stand-in for S3, and a real HDFS, both on loopback. */
class ClusterTest {
  @TempDir java.nio.file.Path folder;

  @BeforeEach
  void onlyWithTheirLibraries() {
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
    assertThat(Jobs.run(settings, "mux", root + "/in", "--out-dir", root + "/out"))
        .contains("exit 0", "2 done");
    assertThat(Jobs.run(settings, "mux", root + "/in", "--out-dir", root + "/out"))
        .contains("exit 0", "2 skipped");
    assertThat(
            Jobs.run(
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
    Jobs.raceTwoAttempts(hadoop, clip, root + "/race");
  }

  @Test
  void onS3() throws Exception {
    java.nio.file.Path script = Project.ROOT.resolve(".ci/node_modules/s3rver/bin/s3rver.js");
    Programs.need(Files.exists(script), "s3rver (npm install --prefix .ci)");
    // It makes the tokens of its listings with DES.
 Process server = new ProcessBuilder("node", "--openssl-legacy-provider",
                script.toString(),
                "--silent",
                "-a",
                "127.0.0.1",
                "-p",
                "0",
                "-d",
                Files.createDirectory(folder.resolve("s3")).toString(),
                "--configure-bucket",
                "films")
            .start();
    try {
      String port =
          server
              .inputReader(StandardCharsets.UTF_8)
              .lines()
              .filter(line -> line.contains("listening"))
              .findFirst()
              .orElseThrow()
              .replaceFirst(".*:", "");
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
              "S3RVER",
              "fs.s3a.secret.key",
              "S3RVER",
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
}
