#!/bin/sh
# A command or --help runs the command line. Anything else, such as a project's path, opens the window.
here=$(dirname "$(readlink -f "$0")")
if [ -e "$here/echolu-app" ]; then
  executable=$here/echolu-app app=$here/resources/app
else
  executable=$here/../../MacOS/EchoLU app=$here/../app
fi

# An AppImage puts this first where the system has no user namespaces.
sandbox=
[ "$1" = --no-sandbox ] && sandbox=$1 && shift

case $1 in
  inspect | factor | solve | sweep | run | verify | export | serve | help | -h | --help | -V | --version)
    ELECTRON_RUN_AS_NODE=1 exec "$executable" "$app/dist/echolu.js" "$@"
    ;;
esac
unset ELECTRON_RUN_AS_NODE
exec "$executable" ${sandbox:+"$sandbox"} "$@"
