package org.greenmetadata.media3;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import org.jspecify.annotations.Nullable;

/**
 * Wraps an object of one of Media3's interfaces in a dynamic proxy that forwards every call. Unlike
 * a handwritten wrapper, it also forwards the methods that a later Media3 adds. Subclasses
 * recognise the calls to intercept by their arguments, because R8 renames methods.
 */
abstract class ForwardingProxy<T> implements InvocationHandler {
  /** The object that the calls go to. */
  final T target;

  /** The object to hand to Media3. */
  final T proxy;

  ForwardingProxy(Class<T> type, T target) {
    this.target = target;
    this.proxy =
        type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, this));
  }

  /** Returns the target of one of these proxies. Any other object is returned as it is. */
  static <T> @Nullable T unwrap(Class<T> type, @Nullable T object) {
    return object != null
            && Proxy.isProxyClass(object.getClass())
            && Proxy.getInvocationHandler(object) instanceof ForwardingProxy<?> handler
        ? type.cast(handler.target)
        : object;
  }

  /** Handles a call, usually by {@link #forward}. */
  abstract @Nullable Object intercept(Method method, @Nullable Object[] arguments) throws Throwable;

  final @Nullable Object forward(Method method, @Nullable Object[] arguments) throws Throwable {
    try {
      return method.invoke(target, arguments);
    } catch (InvocationTargetException e) {
      throw e.getTargetException();
    }
  }

  @Override
  @SuppressWarnings("ReferenceEquality") // A proxy equals only itself.
  public final @Nullable Object invoke(
      Object self, Method method, @Nullable Object @Nullable [] arguments) throws Throwable {
    if (method.getDeclaringClass() == Object.class && arguments != null) {
      return self == arguments[0];
    }
    return intercept(method, arguments == null ? new Object[0] : arguments);
  }
}
