package org.greenmetadata.json;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.util.MinimalPrettyPrinter;
import java.io.IOException;

/**
 * Lays out a metadata file with a line for each top-level field and each sample, so that diff and
 * grep are useful on it.
 */
final class LinePerSample extends MinimalPrettyPrinter {
  private static final long serialVersionUID = 1L;

  @Override
  public void beforeObjectEntries(JsonGenerator out) throws IOException {
    out.writeRaw(isTop(out) ? "\n  " : "");
  }

  @Override
  public void writeObjectFieldValueSeparator(JsonGenerator out) throws IOException {
    out.writeRaw(": ");
  }

  @Override
  public void writeObjectEntrySeparator(JsonGenerator out) throws IOException {
    out.writeRaw(isTop(out) ? ",\n  " : ", ");
  }

  @Override
  public void writeEndObject(JsonGenerator out, int entries) throws IOException {
    out.writeRaw(isTop(out) ? "\n}\n" : "}");
  }

  @Override
  public void beforeArrayValues(JsonGenerator out) throws IOException {
    out.writeRaw(isSamples(out) ? "\n    " : "");
  }

  @Override
  public void writeArrayValueSeparator(JsonGenerator out) throws IOException {
    out.writeRaw(isSamples(out) ? ",\n    " : ", ");
  }

  @Override
  public void writeEndArray(JsonGenerator out, int values) throws IOException {
    out.writeRaw(isSamples(out) ? "\n  ]" : "]");
  }

  private static boolean isTop(JsonGenerator out) {
    return out.getOutputContext().getParent().inRoot();
  }

  private static boolean isSamples(JsonGenerator out) {
    return "samples".equals(out.getOutputContext().getParent().getCurrentName());
  }
}
