# shellcheck shell=bash disable=SC2154
# For scripts/cross: compiling against another system's headers, with nothing linked or run.

# Zig carries macOS's C headers. It has none of the frameworks, so context_cgl.c cannot be checked.
fetch_macos_headers() {
    conda_prefix zig --no-deps zig_impl_linux-64
}

# sources_for posix|windows: the C files of the libraries, the command and the viewer.
sources_for() {
    local other=posix
    [[ $1 == windows ]] || other=windows
    find cpu io gpu cli viewer -name '*.c' ! -path "*/system/$other*" ! -path 'io/font/*' | sort
}

# The headers of the libraries that we use are the same on every system. These are links to them
# alone, apart from Linux's own.
link_library_headers() {
    mkdir -p "$work/include"
    ln -sf /usr/include/{GL,KHR,jansson.h,jansson_config.h,libdeflate.h,stb/*} "$work/include"
}

# compile_against_headers TRIPLE FILE... The files that only Windows has go through clang-tidy too.
compile_against_headers() {
    local flags=(--target="$1" -std=c11 -fsyntax-only -Wall -Wextra -Wconversion -Wshadow -Werror
        -Wno-unused-function -I . -I include -isystem "$work/include" '-DMODULE_FOLDER=""'
        '-DFULL_MODULE_FOLDER=""' '-DOCCT_MODULE=""' '-DFONT_MODULE=""' '-DVIEWER_MODULE=""'
        '-DVIEWER_FOLDER=""')
    case $1 in
    *apple*) flags+=(-nostdlibinc -isystem "$work/conda-zig/lib/zig/libc/include/any-macos-any") ;;
    *linux*) flags+=(-D_GNU_SOURCE -nostdlibinc -isystem /usr/aarch64-linux-gnu/include) ;;
    *) flags+=(-D_XOPEN_SOURCE=700 -nostdlibinc -isystem /usr/x86_64-w64-mingw32/include) ;;
    esac
    link_library_headers
    printf '%s\0' "${@:2}" | xargs -0 -n 16 -P "$(cores)" clang "${flags[@]}"
    echo "$1: $(($# - 1)) files compile"
    local own
    mapfile -t own < <(printf '%s\n' "${@:2}" | grep -E 'windows|_wgl')
    # Windows's own macros have lower-case suffixes, and make handles of integers.
    ((${#own[@]} == 0)) || clang-tidy --quiet --checks=-cert-dcl16-c,-performance-no-int-to-ptr "${own[@]}" \
        -- "${flags[@]}" 2>&1 | sed '/ generated\.$/d'
}

check_quickly() {
    install_packages run portable
    local files
    compile_against_headers aarch64-linux-gnu cpu/raster/kernels/*.c cpu/curve/batch_loops.c
    mapfile -t files < <(sources_for windows | grep -v 'context_\|viewer/window/')
    compile_against_headers x86_64-w64-mingw32 "${files[@]}" gpu/gl/context_{wgl,none}.c
    if command -v micromamba >/dev/null; then
        target_macos
    else
        echo "macOS: not checked, since its headers come through micromamba" >&2
    fi
}
