/** Metadata, display profiles and policies as JSON files. It runs on Android. */
module org.greenmetadata.json {
  requires static org.jspecify;
  requires transitive org.greenmetadata.core;
  requires com.fasterxml.jackson.core;

  exports org.greenmetadata.json;
}
