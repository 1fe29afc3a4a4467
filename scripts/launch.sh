# shellcheck shell=sh
# Shared by the checkout's launchers, which set $root first.

# shellcheck source=scripts/java.sh
. "${root:?}/scripts/java.sh"

# Builds module $1 and what it needs, unless nothing changed since its last build. $2 may be
# one more option for Maven.
build_if_stale() {
  stamp="$root/$1/target/launcher-stamp"
  # Folders count too, because deleting a file changes only its folder. The class path holds
  # absolute paths, so a checkout that has moved is built again.
  if [ -f "$stamp" ] && [ -f "$root/$1/target/classpath" ] && [ "$(cat "$stamp")" = "$root" ] &&
    [ -z "$(find "$root/pom.xml" "$root"/*/pom.xml "$root"/*/src/main -newer "$stamp" | head -n 1)" ]; then
    return
  fi
  echo "Building $1 ..." >&2
  mkdir -p "$root/$1/target"
  printf '%s\n' "$root" >"$stamp.new"
  if ! (cd "$root" && mvn -B -q -Dquick -Dmaven.test.skip ${2:+"$2"} -pl "$1" -am package) \
    </dev/null >"$stamp.log" 2>&1; then
    cat "$stamp.log" >&2
    exit 1
  fi
  mv -f "$stamp.new" "$stamp"
}

# Sets $class_path to module $1 and its dependencies.
find_class_path() {
  # An earlier version's jar may still lie there.
  own=
  for jar in "$root/$1"/target/green-metadata-*[0-9].jar; do
    [ -n "$own" ] && [ -z "$(find "$jar" -newer "$own")" ] || own=$jar
  done
  if command -v cygpath >/dev/null 2>&1; then
    class_path="$(cygpath -w "$own");$(cat "$root/$1/target/classpath")"
  else
    class_path="$own:$(cat "$root/$1/target/classpath")"
  fi
}

# Runs class $2 of module $1 with the remaining arguments.
launch() {
  build_if_stale "$1"
  find_class_path "$1"
  shift
  run_java "$class_path" "$@"
}
