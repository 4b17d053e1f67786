#!/bin/sh
# Adds LTL Load Planner to this user's application menu, and opens .ltlplan files with it.
# The program stays in this folder: run this again after moving it. With --remove, takes all that back.
set -eu

here=$(CDPATH='' cd -- "$(dirname -- "$0")" && pwd)
data=${XDG_DATA_HOME:-$HOME/.local/share}
entry=$data/applications/ltlgui.desktop
mime=$data/mime/packages/ltlgui.xml
icon=$data/icons/hicolor/scalable/apps/ltlgui.svg

case ${1:-} in
'')
    mkdir -p "${entry%/*}" "${mime%/*}" "${icon%/*}"
    cat "$here/ltlgui-mime.xml" >"$mime"
    cat "$here/_internal/resources/icons/ltlgui.svg" >"$icon"
    # A desktop entry escapes a command twice: once as a quoted argument, and once as a text.
    program=$(printf '%s' "$here/ltlgui" | sed -e 's/["`$\\]/\\&/g' -e 's/\\/\\\\/g' -e 's/%/%%/g')
    {
        grep -v '^Exec=' "$here/ltlgui.desktop"
        printf 'Exec="%s" %%f\n' "$program"
    } >"$entry"
    echo "LTL Load Planner is in your application menu, and opens .ltlplan files."
    ;;
--remove)
    rm -f "$entry" "$mime" "$icon"
    echo "LTL Load Planner is out of your application menu. You can now delete this folder."
    ;;
*)
    echo "usage: $0 [--remove]" >&2
    exit 2
    ;;
esac

if command -v update-mime-database >/dev/null && [ -d "$data/mime/packages" ]; then
    update-mime-database "$data/mime"
fi
if command -v update-desktop-database >/dev/null && [ -d "$data/applications" ]; then
    update-desktop-database "$data/applications"
fi
