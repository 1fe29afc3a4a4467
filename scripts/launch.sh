# shellcheck shell=sh
# Shared by the checkout's launchers, which set $root first.

# shellcheck source=scripts/java.sh
. "${root:?}/scripts/java.sh"

# Builds module $1 and what it needs, unless nothing changed since its last build.
build_if_stale() {
  stamp="$root/$1/target/launcher-stamp"
  # Folders count too, because deleting a file changes only its folder.
  if [ -f "$stamp" ] && [ -f "$root/$1/target/classpath" ] && [ -z "$(
    find "$root/pom.xml" "$root"/*/pom.xml "$root"/*/src/main -newer "$stamp" | head -n 1
  )" ]; then
    return
  fi
  echo "Building $1 ..." >&2
  mkdir -p "$root/$1/target"
  touch "$stamp.new"
  if ! (cd "$root" && mvn -B -q -Dquick -Dmaven.test.skip -pl "$1" -am package) \
    </dev/null >"$stamp.log" 2>&1; then
    cat "$stamp.log" >&2
    exit 1
  fi
  mv -f "$stamp.new" "$stamp"
}

# Runs class $2 of module $1 with the remaining arguments.
launch() {
  module=$1
  shift
  build_if_stale "$module"
  own="$root/$module/target/classes"
  if command -v cygpath >/dev/null 2>&1; then
    own="$(cygpath -w "$own");"
  else
    own="$own:"
  fi
  run_java "$own$(cat "$root/$module/target/classpath")" "$@"
}
