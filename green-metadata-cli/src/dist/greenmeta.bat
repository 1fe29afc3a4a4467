@echo off
rem Needs Java 17 or later, on the path or in JAVA_HOME. JAVA_OPTS adds options.
setlocal
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java"
"%JAVA%" --enable-native-access=ALL-UNNAMED -XX:+IgnoreUnrecognizedVMOptions --sun-misc-unsafe-memory-access=allow %JAVA_OPTS% -cp "%~dp0..\lib\*" org.greenmetadata.cli.Main %*
exit /b %ERRORLEVEL%
