package org.greenmetadata.spark;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.nio.channels.WritableByteChannel;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.UUID;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Path;
import org.greenmetadata.internal.AtomicFile;
import org.greenmetadata.isobmff.internal.JoinedChannel;

/** Hadoop's files as the library's channels. */
final class HadoopFiles {
  interface Content {
    void writeTo(WritableByteChannel out) throws IOException;
  }

  private HadoopFiles() {}

  /** Local files go without Hadoop's checksum files, which would litter a catalogue. */
  static FileSystem systemOf(Path path, Configuration hadoop) throws IOException {
    FileSystem system = path.getFileSystem(hadoop);
    return system instanceof LocalFileSystem local ? local.getRawFileSystem() : system;
  }

  /** Returns a channel with a position of its own. The caller closes the stream. */
  static SeekableByteChannel channel(FSDataInputStream in, long size) {
    byte[] block = new byte[1 << 16];
    JoinedChannel.Part whole =
        (offset, target) -> {
          in.seek(offset);
          int count = in.read(block, 0, Math.min(block.length, target.remaining()));
          target.put(block, 0, Math.max(0, count));
          return count;
        };
    return new JoinedChannel(List.of(whole), new long[] {size});
  }

  /** Writes under a hidden name that no other attempt has, and then renames. */
  static void commit(Path target, Configuration hadoop, Content content) throws IOException {
    FileSystem system = systemOf(target, hadoop);
    Path partial = new Path(target.getParent(), ".greenmeta-" + UUID.randomUUID() + ".part");
    try {
      try (OutputStream out = new BufferedOutputStream(system.create(partial, false), 1 << 16)) {
        content.writeTo(Channels.newChannel(out));
      }
      if (system.exists(target) && !system.getFileStatus(target).isFile()) {
        throw new IOException(target + " is a folder");
      }
      // HDFS does not rename onto an existing file.
      if (!system.rename(partial, target)
          && !(system.delete(target, false) && system.rename(partial, target))) {
        throw new IOException(target + " cannot be written");
      }
    } finally {
      system.delete(partial, false);
    }
  }

  static void commit(Path target, Configuration hadoop, String text) throws IOException {
    commit(target, hadoop, out -> AtomicFile.writeFully(out, StandardCharsets.UTF_8.encode(text)));
  }
}
