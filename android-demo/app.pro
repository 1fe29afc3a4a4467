# The build adds the rules that aapt finds in the manifest, and those in Media3's aar files.

# Readable stack traces are worth more to a demo than a few kilobytes.
-dontobfuscate

# These annotations are only for compilers.
-dontwarn kotlin.annotations.jvm.**
-dontwarn org.checkerframework.**
-dontwarn javax.annotation.**
