@echo off
setlocal
set ELECTRON_RUN_AS_NODE=1
"%~dp0..\..\EchoLU.exe" "%~dp0..\app\dist\echolu.js" %*
exit /b %errorlevel%
