package org.greenmetadata.media3;

import android.os.Handler;
import androidx.media3.datasource.TransferListener;
import androidx.media3.exoplayer.upstream.BandwidthMeter;

/**
 * Reports the bandwidth that the test sets. Media3's own meter would time real transfers by
 * Robolectric's simulated clock, and so choose another rendition in every run.
 */
final class FixedBandwidthMeter implements BandwidthMeter {
  volatile long bitsPerSecond = 100_000_000;

  @Override
  public long getBitrateEstimate() {
    return bitsPerSecond;
  }

  @Override
  public TransferListener getTransferListener() {
    return null;
  }

  @Override
  public void addEventListener(Handler handler, EventListener listener) {}

  @Override
  public void removeEventListener(EventListener listener) {}
}
