@echo off
rem Runs install.ps1, which the default execution policy of Windows would refuse. With -Remove, undoes it.
"%SystemRoot%\System32\WindowsPowerShell\v1.0\powershell.exe" -NoProfile -ExecutionPolicy Bypass -File "%~dp0install.ps1" %*
set status=%errorlevel%
rem After a double click, the console would close before its message could be read.
if "%~1"=="" pause
exit /b %status%
