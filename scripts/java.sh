# shellcheck shell=sh
# Runs Java with the class path $1 and the remaining arguments. JAVA_OPTS adds options.
run_java() {
  class_path=$1
  shift
  # Java decodes file names by the locale, and the C locale knows only ASCII.
  case "${LC_ALL:-${LC_CTYPE:-${LANG:-C}}}" in
    *[Uu][Tt][Ff]*8*) [ "$(locale charmap 2>/dev/null)" != ANSI_X3.4-1968 ] || export LC_ALL=C.UTF-8 ;;
    C | POSIX) export LC_ALL=C.UTF-8 ;;
  esac
  # While a film plays there is little to do, and a compiler or collector thread would only cost power.
    # For an analysis, a small young generation reuses its memory instead of touching fresh pages.
  tuning=
  case " $* " in
    *".cli.Main play "*) tuning='-XX:+UseSerialGC -XX:TieredStopAtLevel=1' ;;
    *".cli.Main serve "*) ;;
    *".cli.Main "*) tuning=-XX:MaxNewSize=16m ;;
  esac
  terminal=false
  [ ! -t 2 ] || terminal=true
  # shellcheck disable=SC2086 # JAVA_OPTS holds several words
  exec "${JAVA_HOME:+$JAVA_HOME/bin/}java" --enable-native-access=ALL-UNNAMED \
    -XX:+IgnoreUnrecognizedVMOptions --sun-misc-unsafe-memory-access=allow \
    -XX:-UsePerfData -Dgreenmeta.terminal=$terminal $tuning  ${JAVA_OPTS:-} -cp "$class_path" "$@"
}

# Runs the command line with the class path $1, from the folder $2 that has samples/, through the
# launcher $3. An archive of the classes that a run loads halves the start-up time; it is $4, and
# is made if it is missing. Java ignores one that does not fit.
run_greenmeta() {
  class_path=$1 home=$2 launcher=$3 archive=$4
  shift 4
  main=org.greenmetadata.cli.Main
  if [ ! -f "$archive" ] && mkdir -p "${archive%/*}" 2>/dev/null && [ -w "${archive%/*}" ]; then
    (JAVA_OPTS='' run_java "$class_path" "-XX:ArchiveClassesAtExit=$archive.$$" $main \
      mux "$home/samples/sample.mp4" -o "$archive.$$.mp4") </dev/null >/dev/null 2>&1
    # An empty one keeps a Java that cannot make archives from trying at every start.
    mv -f "$archive.$$" "$archive" 2>/dev/null || : >"$archive"
    rm -f "$archive.$$.mp4"
  fi
  run_java "$class_path" "-XX:SharedArchiveFile=$archive" -Xlog:disable "-Dgreenmeta.launcher=$launcher" $main "$@"
}
