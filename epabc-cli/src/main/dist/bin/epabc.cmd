@echo off
rem Starts epabc. JAVA_HOME chooses the Java runtime, and JAVA_OPTS adds options for it, such as -Xmx4g.
setlocal
set "EPABC_JAVA=java"
if defined JAVA_HOME set "EPABC_JAVA=%JAVA_HOME%\bin\java.exe"
if defined JAVA_HOME if not exist "%EPABC_JAVA%" goto missing
if not defined JAVA_HOME where java >nul 2>nul || goto missing
"%EPABC_JAVA%" "@%~dp0..\lib\java.options" "-Depabc.home=%~dp0.." %JAVA_OPTS% -jar "%~dp0..\lib\epabc-cli.jar" %*
exit /b %ERRORLEVEL%

:missing
echo epabc: Java was not found. Install Java 17 or later, or point JAVA_HOME at it. 1>&2
exit /b 1
