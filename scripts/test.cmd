@echo off
rem Only python.org's installer brings `py`; conda and the Microsoft Store give `python`.
py -3 --version >nul 2>nul
if errorlevel 1 (python "%~dp0test" %*) else py -3 "%~dp0test" %*
