package org.greenmetadata.media3;

import static org.robolectric.util.ReflectionHelpers.getField;

import android.os.Build;
import android.os.SystemClock;
import android.util.FloatProperty;
import android.util.IntProperty;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import org.robolectric.util.ReflectionHelpers;

/**
 * A phone's backlight, moved by the real {@code RampAnimator} of the Android version under test.
 * This class drives the animator as Android's {@code DisplayPowerController} does.
 */
final class SimulatedBacklight {
  private static final int RATE = 180;

  private final int sdk = Build.VERSION.SDK_INT;
  private final Object animator;
  private final Method animateTo;
  private double light;

  SimulatedBacklight() throws ReflectiveOperationException {
    Class<?> type =
        Class.forName(
            "com.android.server.display.RampAnimator" + (sdk > 30 ? "$DualRampAnimator" : ""));
    Constructor<?> constructor = type.getDeclaredConstructors()[0];
    constructor.setAccessible(true);
    IntProperty<Object> wholeSteps =
        new IntProperty<>("brightness") {
          @Override
          public void setValue(Object unused, int value) {
            light = value / 255.0;
          }

          @Override
          public Integer get(Object unused) {
            throw new UnsupportedOperationException();
          }
        };
    FloatProperty<Object> floats =
        new FloatProperty<>("brightness") {
          @Override
          public void setValue(Object unused, float value) {
            light = lightOf(value);
          }

          @Override
          public Float get(Object unused) {
            throw new UnsupportedOperationException();
          }
        };
    animator =
        sdk > 30
            ? constructor.newInstance(this, floats, floats)
            : constructor.newInstance(this, sdk < 30 ? wholeSteps : floats);
    animateTo =
        Arrays.stream(type.getDeclaredMethods())
            .filter(method -> method.getName().equals("animateTo"))
            .findFirst()
            .orElseThrow();
    animateTo.setAccessible(true);
  }

  double light() {
    return light;
  }

  /**
   * Returns the light once the ramp has ended: that of the override, or of the setting if the
   * override is negative.
   */
  double lightFor(int setting, float override) {
    return sdk < 30
        ? wholeTarget(setting, override) / 255.0
        : lightOf(floatTarget(setting, override));
  }

  void follow(int setting, float override) throws ReflectiveOperationException {
    List<Object> ramps =
        sdk > 30
            ? List.of(getField(animator, "mFirst"), getField(animator, "mSecond"))
            : List.of(animator);
    // Robolectric's frames have its own clock, but a ramp's start is read from the machine's.
    List<Object> idle =
        ramps.stream()
            .filter(ramp -> !ReflectionHelpers.<Boolean>getField(ramp, "mAnimating"))
            .toList();
    animate(setting, override);
    idle.forEach(
        ramp ->
            ReflectionHelpers.setField(
                ramp, "mLastFrameTimeNanos", 1_000_000 * SystemClock.uptimeMillis()));
  }

  private void animate(int setting, float override) throws ReflectiveOperationException {
    float target = floatTarget(setting, override);
    if (sdk < 30) {
      animateTo.invoke(animator, wholeTarget(setting, override), RATE);
    } else if (sdk == 30) {
      animateTo.invoke(animator, target, RATE / 255f);
    } else {
      animateTo.invoke(
          animator,
          Arrays.copyOf(
              new Object[] {target, target, RATE / 255f, false}, animateTo.getParameterCount()));
    }
  }

  private static int wholeTarget(int setting, float override) {
    return Math.max(10, override < 0 ? setting : (int) (override * 255));
  }

  private static float floatTarget(int setting, float override) {
    return override < 0 ? (setting - 1) / 254f : override;
  }

  /** Android 11 rounds to 8 bits for the driver; later versions can hand it the float. */
  private double lightOf(float brightness) {
    return sdk == 30 ? Math.round(1 + 254 * brightness) / 255.0 : brightness;
  }
}
