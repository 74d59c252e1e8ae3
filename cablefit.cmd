@echo off
rem Runs CableFit from this checkout on Windows. The build does nothing if the source has not changed.
setlocal
where dotnet >nul 2>nul
if errorlevel 1 (
  echo cablefit: the .NET 10 SDK is needed. Install it from https://dotnet.microsoft.com/download and try again. 1>&2
  exit /b 1
)
set "build=%~dp0artifacts\launcher-build"
set "program=%build%\bin\CableFit.Cli\release\CableFit.Cli.dll"
if not exist "%build%" mkdir "%build%"
if not exist "%program%" echo cablefit: building, which takes up to a minute the first time... 1>&2
dotnet build "%~dp0src\CableFit.Cli" --configuration Release --artifacts-path "%build%" ^
  -p:RunAnalyzers=false --disable-build-servers --nologo --verbosity quiet >"%build%\build.log" 2>&1
if errorlevel 1 (
  type "%build%\build.log" 1>&2
  exit /b 1
)
dotnet "%program%" %*
exit /b %errorlevel%
