package org.greenmetadata.demo;

import android.content.ContentProvider;
import android.content.ContentValues;
import android.content.Context;
import android.content.Intent;
import android.database.Cursor;
import android.database.MatrixCursor;
import android.net.Uri;
import android.os.ParcelFileDescriptor;
import android.provider.OpenableColumns;
import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Objects;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.json.SettingsJson;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the display profile that calibration has found as a JSON file, and lets an app that the
 * user picks read that file.
 */
public final class ProfileProvider extends ContentProvider {
  private static final String NAME = "profile.json";
  private static final String TYPE = "application/json";

  /** Returns the saved profile, or the default if there is none. */
  static DisplayProfile load(Context context) throws IOException {
    File file = file(context);
    return file.exists() ? SettingsJson.readProfile(file.toPath()) : DisplayProfile.DEFAULT;
  }

  static void save(Context context, DisplayProfile profile) throws IOException {
    Path staged = new File(context.getFilesDir(), NAME + ".new").toPath();
    Files.write(staged, SettingsJson.toText(profile).getBytes(StandardCharsets.UTF_8));
    Files.move(staged, file(context).toPath(), StandardCopyOption.ATOMIC_MOVE);
  }

  static Intent sharingIntent() {
    return new Intent(Intent.ACTION_SEND)
        .setType(TYPE)
        .putExtra(
            Intent.EXTRA_STREAM, Uri.parse("content://org.greenmetadata.demo.profile/" + NAME))
        .addFlags(Intent.FLAG_GRANT_READ_URI_PERMISSION);
  }

  private static File file(Context context) {
    return new File(context.getFilesDir(), NAME);
  }

  private File file() {
    return file(Objects.requireNonNull(getContext()));
  }

  @Override
  public boolean onCreate() {
    return true;
  }

  @Override
  public ParcelFileDescriptor openFile(Uri uri, String mode) throws FileNotFoundException {
    return ParcelFileDescriptor.open(file(), ParcelFileDescriptor.MODE_READ_ONLY);
  }

  @Override
  public String getType(Uri uri) {
    return TYPE;
  }

  /** Mail apps ask for an attachment's name and size. */
  @Override
  public Cursor query(
      Uri uri,
      String @Nullable [] columns,
      @Nullable String selection,
      String @Nullable [] arguments,
      @Nullable String order) {
    String[] known = {OpenableColumns.DISPLAY_NAME, OpenableColumns.SIZE};
    MatrixCursor cursor = new MatrixCursor(columns == null ? known : columns);
    cursor
        .newRow()
        .add(OpenableColumns.DISPLAY_NAME, NAME)
        .add(OpenableColumns.SIZE, file().length());
    return cursor;
  }

  @Override
  public Uri insert(Uri uri, @Nullable ContentValues values) {
    throw new UnsupportedOperationException("the profile is read-only");
  }

  @Override
  public int update(
      Uri uri,
      @Nullable ContentValues values,
      @Nullable String selection,
      String @Nullable [] arguments) {
    return 0;
  }

  @Override
  public int delete(Uri uri, @Nullable String selection, String @Nullable [] arguments) {
    return 0;
  }
}
