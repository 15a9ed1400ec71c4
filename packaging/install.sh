#!/bin/sh
# The work of `make install` and `make uninstall`, which share one list of files. It only reads the build folder.
# The Makefile passes its settings in the environment. BusyBox and macOS have all the commands and options used here.
set -eu

action=$1
: "${destdir?}" "${prefix?}" "${bindir?}" "${libdir?}" "${includedir?}"
: "${version?}" "${format?}" "${soname?}" "${defines?}" "${build?}"

# absolute PATH BASE: the path from the root, with no "." or "..". Links are not followed: they may differ in destdir.
absolute() {
    case $1 in
    /* | ?:/*) ;;
    *) set -- "$2/$1" ;;
    esac
    printf '%s/\n' "$1" | sed -e 's|//*|/|g' -e ':a' -e 's|/\./|/|' -e 'ta' -e 's|^/\.\./|/|' -e 'ta' \
        -e 's|/[^/]*/\.\./|/|' -e 'ta' -e 's|\(.\)/$|\1|'
}

# relative PATH BASE: the way from one absolute folder, BASE, to another.
relative() {
    up='' base=${2%/}
    while [ "${1#"$base"/}" = "$1" ] && [ "$base" != "${base%/*}" ]; do up=../$up base=${base%/*}; done
    printf '%s\n' "$up${1#"$base"/}"
}

# The installed files name these folders, so they must not depend on where make ran.
prefix=$(absolute "${prefix:-/}" "$PWD")
bindir=$(absolute "$bindir" "$prefix")
libdir=$(absolute "$libdir" "$prefix")
includedir=$(absolute "$includedir" "$prefix")

# A folder as pkg-config wants it: by way of ${prefix}, so that --define-prefix can move it, and with spaces escaped.
for_pkg_config() {
    case $1 in
    "$prefix"/*) set -- "\${prefix}${1#"$prefix"}" ;;
    esac
    printf '%s\n' "$1" | sed 's/[ #]/\\&/g'
}

# A sed command that replaces @$1@ with the text $2.
replace() { printf 's|@%s@|%s|g\n' "$1" "$(printf '%s\n' "$2" | sed 's/[\\&|]/\\&/g')"; }

# The ways to make a file, from a source $1, at $2. packaging/describe.cmake fills in the same templates.
copy() { cp "$1" "$2" && chmod 644 "$2"; }
copy_program() { cp "$1" "$2" && chmod 755 "$2"; }
link() { ln -s "$1" "$2"; }
fill() {
    sed -e "$(replace VERSION "$version")" \
        -e "$(replace STATIC libthimble.a)" \
        -e "$(replace SHARED "$shared")" \
        -e "$(replace SONAME "$loaded_as")" \
        -e "$(replace IMPORT_LIBRARY "$import_library")" \
        -e "$(replace DEFINES "${defines:+ $defines}")" \
        -e "$(replace POINTER_SIZE "$(cat "$build/pointer-size")")" \
        -e "$(replace PREFIX "$(for_pkg_config "$prefix")")" \
        -e "$(replace LIBDIR "$(for_pkg_config "$libdir")")" \
        -e "$(replace INCLUDEDIR "$(for_pkg_config "$includedir")")" \
        -e "$(replace FULL_LIBDIR "$libdir")" \
        -e "$(replace LIBDIR_TO_INCLUDEDIR "$(relative "$includedir" "$libdir")")" \
        "$1" >"$2"
}

# entry WAY SOURCE PATH. A file arrives by renaming, so that running programs keep the old one and none sees half of it.
entry() {
    path=$destdir$3
    if [ "$action" = uninstall ]; then
        echo "Removing $path"
        rm -f "$path"
    elif [ -d "$path" ]; then
        echo "Cannot install $path: a folder is in the way" >&2
        exit 1
    else
        echo "Installing $path"
        mkdir -p "${path%/*}"
        rm -f "$path.new"
        "$1" "$2" "$path.new"
        mv -f "$path.new" "$path"
    fi
}

# versioned NAME: installs the shared library as $shared, with a link for the loader and one, NAME, for the linker.
versioned() {
    entry copy "$build/$1" "$libdir/$shared"
    entry link "$shared" "$libdir/$soname"
    entry link "$soname" "$libdir/$1"
}

umask 022
for header in include/*.h include/*.hpp; do
    entry copy "$header" "$includedir/${header#include/}"
done
entry copy "$build/libthimble.a" "$libdir/libthimble.a"
shared='' loaded_as='' import_library=''
case $format in
elf)
    shared=libthimble.so.$version loaded_as=$soname
    versioned libthimble.so
    entry copy "$build/libthimble_preload.so" "$libdir/libthimble_preload.so"
    ;;
dylib)
    shared=libthimble.$version.dylib loaded_as=@rpath/$soname
    versioned libthimble.dylib
    ;;
dll)
    shared=$(relative "$bindir/thimble.dll" "$libdir") import_library=libthimble.dll.a
    entry copy_program "$build/thimble.dll" "$bindir/thimble.dll"
    entry copy "$build/$import_library" "$libdir/$import_library"
    ;;
esac
entry fill packaging/thimble.pc.in "$libdir/pkgconfig/thimble.pc"
entry fill packaging/thimble-config.cmake.in "$libdir/cmake/thimble/thimble-config.cmake"
entry fill packaging/thimble-config-version.cmake.in "$libdir/cmake/thimble/thimble-config-version.cmake"
entry copy packaging/thimble-link-options.cmake "$libdir/cmake/thimble/thimble-link-options.cmake"

if [ "$action" = uninstall ]; then
    rmdir "$destdir$libdir/cmake/thimble" 2>/dev/null || true
fi
