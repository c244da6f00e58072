@echo off
rem Runs a command in this checkout's own environment, which it sets up first: ./run, for Windows.
rem   .\run scatfact complement alfalfa ala
rem   .\run pytest
rem PYTHON chooses the interpreter. After a change to the kernel, delete .venv\built.
setlocal
set "venv=%~dp0.venv"
if exist "%venv%\built" goto run

if not defined PYTHON set PYTHON=python
"%PYTHON%" -c "import sys; sys.exit(sys.version_info < (3, 11))"
if errorlevel 1 (
  echo run: Python 3.11 or later is needed; set PYTHON to its path 1>&2
  exit /b 2
)
g++ --version >nul
if errorlevel 1 (
  echo run: the g++ of MinGW-w64 must be on the PATH; see docs\install.md 1>&2
  exit /b 2
)
echo run: compiling scatfact into %venv%, which takes a minute or two 1>&2
set CXX=g++
"%PYTHON%" -m venv "%venv%"
"%venv%\Scripts\python.exe" -m pip install --quiet --disable-pip-version-check --no-compile --editable "%~dp0.[test]" 1>&2
if errorlevel 1 exit /b 2
echo built>"%venv%\built"

:run
set "PATH=%venv%\Scripts;%PATH%"
%*
