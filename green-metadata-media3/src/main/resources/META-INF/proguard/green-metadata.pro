# R8 reads these rules from the jar.
-dontwarn org.jspecify.annotations.**

# These interfaces are implemented by dynamic proxies, which R8 cannot see. A proxy wraps any checked exception that its
# interface does not declare, so the declarations must stay, or the player would not recognise an I/O error.
-keepattributes Exceptions
-keep,allowobfuscation interface androidx.media3.exoplayer.source.MediaSource$Factory { <methods>; }
-keep,allowobfuscation interface androidx.media3.exoplayer.source.MediaPeriod { <methods>; }
-keep,allowobfuscation interface androidx.media3.exoplayer.source.SequenceableLoader { <methods>; }
-keep,allowobfuscation interface androidx.media3.exoplayer.source.SampleStream { <methods>; }

# HlsSources finds the HLS factory by reflection, in the fields of these two classes.
-keepclassmembers,allowobfuscation class androidx.media3.exoplayer.source.DefaultMediaSourceFactory,
    androidx.media3.exoplayer.source.DefaultMediaSourceFactory$DelegateFactoryLoader { !static <fields>; }

# An app need not have Media3's DASH or HLS module.
-dontwarn androidx.media3.exoplayer.dash.**
-dontwarn androidx.media3.exoplayer.hls.**
