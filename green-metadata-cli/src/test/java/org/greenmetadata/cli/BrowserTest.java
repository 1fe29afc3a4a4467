package org.greenmetadata.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.greenmetadata.player.Adjustment;
import org.greenmetadata.player.PowerOptimizer;
import org.greenmetadata.testing.Browser;
import org.greenmetadata.testing.Ffmpeg;
import org.greenmetadata.testing.Programs;
import org.greenmetadata.testing.Project;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BrowserTest {
  /** Plays, seeks, plays on to the end, and reports the size and whether frames were decoded. */
  static final String PLAY =
      """
      await video.play();
      await until(() => video.currentTime > 0.3);
      video.currentTime = video.duration - 1;
      await event(video, 'seeked');
      await event(video, 'ended');
      return `${video.videoWidth} wide, ${Math.round(video.currentTime)} s, ${video.getVideoPlaybackQuality().totalVideoFrames > 20}`;
      """;

  static final String VIDEO =
      "const video = document.body.appendChild(document.createElement('video'));";

  @TempDir Path folder;

  @BeforeEach
  void needsAServer() {
    Programs.onlyInFullRun();
  }

  @Test
  void playsAndSeeksAPlainFile() throws Exception {
    Cli.ok("mux", Project.SAMPLE, "-o", folder.resolve("out.mp4"));
    assertThat(Browser.run(folder, VIDEO + "video.src = 'out.mp4';" + PLAY).result())
        .isEqualTo("480 wide, 12 s, true");
  }

  @Test
  void playsAndSeeksAFragmentedFileThroughMediaSource() throws Exception {
    Ffmpeg.run(
        "-i % -f lavfi -i sine=d=12 -c:v copy -c:a aac -movflags frag_keyframe+dash+global_sidx %",
        Project.SAMPLE, folder.resolve("in.mp4"));
    Cli.ok("mux", folder.resolve("in.mp4"), "-o", folder.resolve("out.mp4"));
    String append =
        """
        const source = new MediaSource();
        video.src = URL.createObjectURL(source);
        await event(source, 'sourceopen');
        const buffer = source.addSourceBuffer('video/mp4; codecs="avc1.42c01e, mp4a.40.2"');
        buffer.appendBuffer(await (await fetch('out.mp4')).arrayBuffer());
        await event(buffer, 'updateend');
        source.endOfStream();
        """;
    assertThat(Browser.run(folder, VIDEO + append + PLAY).result())
        .isEqualTo("480 wide, 12 s, true");
  }

  @Test
  void theReportIsQuietItsSliderWorksAndItsShaderEqualsTheTable() throws Exception {
    String name = "<img src=x onerror=console.error(1)><!--<script>&amp;.mp4";
    Cli.ok("mux", Project.SAMPLE, "-o", folder.resolve(name));
    Cli.ok("report", folder.resolve(name), "-o", folder.resolve("report.html"));
    PowerOptimizer optimizer = PowerOptimizer.builder().build(Cli.extract(folder.resolve(name)));
    List<Object> cases = new ArrayList<>();
    for (int battery : new int[] {100, 50, 5}) {
      optimizer.setBattery(battery);
      optimizer.seek();
      Adjustment adjustment = optimizer.update(battery * 50_000L + 2_000_000);
      byte[] table = new byte[256];
      adjustment.fillLookupTable(table);
      cases.add(
          List.of(
              adjustment.gain(),
              adjustment.offset(),
              IntStream.range(0, 256).mapToObj(i -> table[i] & 0xFF).toList()));
    }
    String script =
        """
        const frame = document.body.appendChild(document.createElement('iframe'));
        frame.width = 1100;
        frame.src = 'report.html';
        await event(frame, 'load');
        const page = frame.contentDocument;
        await until(() => page.getElementById('tier').textContent);
        const pictures = new Set([100, 30, 5].map(level => {
          const slider = page.getElementById('battery');
          slider.value = level;
          slider.dispatchEvent(new Event('input'));
          return page.querySelectorAll('#even canvas')[4].toDataURL();
        }));
        const ramp = new ImageData(Uint8ClampedArray.from({length: 1024}, (_, i) => i % 4 === 3 ? 255 : i >> 2), 256);
        const canvas = Object.assign(document.createElement('canvas'), {width: 256, height: 1});
        const context = canvas.getContext('2d', {willReadFrequently: true});
        const paint = frame.contentWindow.eval('paint');
        const errors = cases.flatMap(([gain, offset, table]) => {
          paint(canvas, ramp, gain, offset, 1);
          const drawn = context.getImageData(0, 0, 256, 1).data;
          return table.map((value, i) => Math.abs(value - drawn[4 * i + i % 3]));
        });
        return [page.getElementById('title').textContent, pictures.size, paint.name !== 'paintByTable', Math.max(...errors) <= 1].join(' ');
        """;
    Browser.Outcome outcome = Browser.run(folder, "const cases = " + cases + ";" + script);
    assertThat(outcome.result()).isEqualTo(name + " 3 true true");
    // The software renderer warns of its own speed.
    assertThat(outcome.console()).allMatch(line -> line.contains("GPU stall"));
  }

  @Test
  void theReportFindsTheWorstFrameMarksItsClippingAndEnlargesIt() throws Exception {
    Ffmpeg.run(
        "-f lavfi -i color=0x303030:s=320x180:d=8,drawbox=20:20:12:12:white:fill:enable='eq(n,77)' -c:v mpeg4 -q:v 1 %",
        folder.resolve("lamp.mp4"));
    Cli.ok("report", folder.resolve("lamp.mp4"), "-o", folder.resolve("report.html"));
    String script =
        """
      const frame = document.body.appendChild(Object.assign(document.createElement('iframe'), {width: 1100, src: 'report.html'}));
      await event(frame, 'load');
      const page = frame.contentDocument;
      await until(() => page.getElementById('tier').textContent);
      const lamp = canvas => canvas.getContext('2d').getImageData(25, 25, 1, 1).data.slice(0, 3);
      const [dimmed, large] = [page.querySelector('#highlights canvas'), page.getElementById('large')];
      dimmed.click();
      const seen = [page.querySelector('#highlights figcaption').textContent, page.getElementById('enlarged').open, lamp(large)[0] < 150];
      large.click();
      seen.push(lamp(large)[0] > 240);
      page.getElementById('enlarged').close();
      page.getElementById('marked').click();
      return [...seen, lamp(dimmed), dimmed.getContext('2d').getImageData(99, 99, 1, 1).data[0] < 60].join(' ');
      """;
    assertThat(Browser.run(folder, script).result())
        .isEqualTo("Original at 0:03.08, full backlight true true true 255,0,255 true");
  }

  @Test
  void theHarnessSeesConsoleErrors() throws Exception {
    assertThat(Browser.run(folder, "console.error('marker'); return 1;").console())
        .anyMatch(line -> line.contains("marker"));
  }
}
