# shellcheck shell=bash disable=SC2154,SC2164
# For scripts/cross: the build for Windows with mingw-w64, and its trial under Wine.

# exits_with STATUS WORDS COMMAND...: the command fails so, and says the words.
exits_with() {
    local status=0 said
    said=$("${@:3}" 2>&1) || status=$?
    [[ $status == "$1" && $said == *"$2"* ]] || fail "${*:3} gave $status: $said"
}

# The paths have a space, letters of three scripts, backslashes and over MAX_PATH characters.
try_windows_command() {
    local knotwork=(wine "$1") folder='Zähne 図面' long
    long=$(printf 'folder-%02d/' {1..30})
    rm -rf "$work/trial"
    mkdir -p "$work/trial/$folder" "$work/trial/$long"
    pushd "$work/trial" >/dev/null
    cp -r "$root"/scenes/{lantern.json,banner.json,textures} "$folder"
    cp "$root/scenes/pump.dxf" "$folder/насос.dxf"

    "${knotwork[@]}" render "$folder\\насос.dxf" "$folder\\*.json" --backend cpu --size 320x240 --strict -o "$long"
    [[ -s $long/насос.png && -s $long/lantern.png ]]
    "${knotwork[@]}" validate "$folder/banner.json" --backend cpu --size 320x240 --points points.csv
    (($(wc -l <points.csv) > 100))
    "${knotwork[@]}" render - --backend cpu --size 320x240 -o piped.png <"$folder/lantern.json"
    cmp piped.png "$long/lantern.png"
    [[ $("${knotwork[@]}" info "$folder\\насос.dxf") == *"$folder\\насос.dxf"* ]]
    "${knotwork[@]}" convert "$folder\\banner.json" -o moved.json
    grep -q "\"$folder/textures/" moved.json
    iconv -t UTF-16 "$folder/lantern.json" >wide.json
    "${knotwork[@]}" render wide.json --backend cpu --size 320x240 -o wide.png
    cmp wide.png piped.png
    exits_with 2 "no such file" "${knotwork[@]}" info "$folder\\无.dxf"
    exits_with 2 "overwrite the input" "${knotwork[@]}" validate wide.json --backend cpu --points .\\WIDE.json

    # A save replaces a file whole. One that fails half way leaves the old file, and nothing else.
    echo old >"$folder/図.png"
    "${knotwork[@]}" render wide.json --backend cpu --size 320x240 -o "$folder\\図.png"
    cmp piped.png "$folder/図.png"
    (trap '' XFSZ && ulimit -f 8 && exits_with 3 "cannot be written" "${knotwork[@]}" render wide.json \
        --backend cpu -o "$folder\\図.png")
    cmp piped.png "$folder/図.png"
    [[ -z $(find . -name '.knotwork-*') ]]

    xvfb-run --auto-servernum sh -c 'wineserver --wait && "$@" && wineserver --wait' - \
        "${knotwork[@]}" validate "$folder/lantern.json" --backend gpu --size 320x240
    popd >/dev/null
}

target_windows() {
    install_packages run test portable cross
    toolchain x86_64-w64-mingw32 Windows AMD64 wine
    export WINEPREFIX=$work/wine WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml=' LC_ALL=C.UTF-8
    export WINEPATH=$prefix/bin
    build_cmocka
    build_jansson
    build_libdeflate
    build_glew_dll
    cp -r /usr/include/stb "$prefix/include"
    local options=(--toolchain "$toolchain_file" -DKNOTWORK_OCCT=OFF -DKNOTWORK_VIEWER=OFF)
    build_in windows "${options[@]}" -DKNOTWORK_FONTS=OFF
    wineboot --init
    run_tests windows --tests-regex '^(cpu_|example_evaluate)'
    try_windows_command "$work/windows/knotwork.exe"

    build_in windows-dll "${options[@]}" -DKNOTWORK_FONTS=OFF -DBUILD_SHARED_LIBS=ON -DCMAKE_BUILD_TYPE=Debug -DCMAKE_C_FLAGS_DEBUG=
    wine "$work/windows-dll/knotwork.exe" validate scenes/pump.dxf --backend cpu --size 320x240

    # There is no OpenCASCADE for mingw-w64 to link, but its headers serve any system.
    "$triple-g++" -std=c++17 -D_XOPEN_SOURCE=700 -fsyntax-only -Wall -Wextra -Werror -I . -I include \
        -isystem /usr/include/opencascade io/occt/windows.cpp
}
