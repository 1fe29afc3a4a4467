# R8 reads these rules from the jar. Nothing here uses reflection, so nothing needs keeping to play.
-dontwarn org.jspecify.annotations.**

# An app need not have Media3's DASH or HLS module.
-dontwarn androidx.media3.exoplayer.dash.**
-dontwarn androidx.media3.exoplayer.hls.**
