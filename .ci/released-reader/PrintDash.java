import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.greenmetadata.isobmff.dash.DashReader;

/** Prints all that DashReader finds in each manifest, fetching whole files and then byte ranges. */
public final class PrintDash {
  public static void main(String[] manifests) throws IOException {
    DashReader.Fetcher wholeFiles = address -> Files.readAllBytes(Path.of(address));
    DashReader.Fetcher byteRanges =
        new DashReader.Fetcher() {
          @Override
          public byte[] fetch(URI address) throws IOException {
            return wholeFiles.fetch(address);
          }

          @Override
          public Optional<byte[]> fetchRange(URI address, long start, long end) throws IOException {
            byte[] file = fetch(address);
            return Optional.of(
                Arrays.copyOfRange(file, (int) start, (int) Math.min(end, file.length)));
          }
        };
    for (String manifest : manifests) {
      for (DashReader.Fetcher fetcher : List.of(wholeFiles, byteRanges)) {
        DashReader reader = DashReader.open(Path.of(manifest).toUri(), fetcher);
        System.out.println(manifest + " ends at " + reader.timeline().endTime());
        reader.timeline().samples().forEach(System.out::println);
        reader.segments().forEach(System.out::println);
      }
    }
  }
}
