# shellcheck shell=bash disable=SC2154
# For scripts/cross: the libraries that another system's build needs.

# conda_prefix NAME [OPTION...] PACKAGE... installs into build-cross/conda-NAME, once.
conda_prefix() {
    local folder=$work/conda-$1
    [[ ! -f $folder/complete ]] || return 0
    command -v micromamba >/dev/null || fail "install micromamba, which fetches ${*: -1}"
    rm -rf "$folder"
    micromamba create --quiet --yes --prefix "$folder" --override-channels --channel conda-forge "${@:2}"
    touch "$folder/complete"
}

# toolchain TRIPLE SYSTEM PROCESSOR EMULATOR sets `triple`, `prefix` and `toolchain_file`.
toolchain() {
    triple=$1 prefix=$work/$1 toolchain_file=$work/$1.cmake
    mkdir -p "$prefix"/{bin,include,lib/pkgconfig}
    cat >"$toolchain_file.new" <<END
set(CMAKE_SYSTEM_NAME $2)
set(CMAKE_SYSTEM_PROCESSOR $3)
set(CMAKE_C_COMPILER $1-gcc)
set(CMAKE_CROSSCOMPILING_EMULATOR "$4")
set(CMAKE_FIND_ROOT_PATH $prefix)
set(CMAKE_PREFIX_PATH /)
set(CMAKE_FIND_ROOT_PATH_MODE_INCLUDE ONLY)
set(CMAKE_FIND_ROOT_PATH_MODE_LIBRARY ONLY)
set(CMAKE_FIND_ROOT_PATH_MODE_PACKAGE ONLY)
set(ENV{PKG_CONFIG_LIBDIR} $prefix/lib/pkgconfig)
END
    cmp --silent "$toolchain_file"{.new,} || mv "$toolchain_file"{.new,}
}

# debian_source NAME sets `unpacked` to the folder of Debian's source package. It uses the machine's
# own mirror, with package lists of its own.
debian_source() {
    local folder=$work/sources
    local apt=(apt-get -qq -o Dir::Etc::SourceList="$folder/sources.list" -o Dir::Etc::SourceParts=-
        -o Dir::State::Lists="$folder/lists" -o Dir::Cache="$folder" -o APT::Sandbox::User=root)
    if [[ ! -d $folder/lists ]]; then
        apt_get update || true
        mkdir -p "$folder/lists/partial"
        # shellcheck disable=SC2016
        apt-get indextargets --format 'deb-src $(REPO_URI) $(RELEASE) main' 'Label: Debian' \
            'Component: main' 'Created-By: Packages' | sort -u >"$folder/sources.list"
        "${apt[@]}" update
    fi
    compgen -G "$folder/$1-*/" >/dev/null || (cd "$folder" && "${apt[@]}" source "$1" >/dev/null)
    unpacked=$(compgen -G "$folder/$1-*/")
}

# describe_library NAME writes its file for pkg-config, which also marks it as built.
describe_library() {
    printf 'Name: %s\nDescription:\nVersion: 0\nCflags: -I%s\nLibs: -L%s -l%s\n' "$1" \
        "$prefix/include" "$prefix/lib" "${1#lib}" >"$prefix/lib/pkgconfig/$1.pc"
}

is_built() {
    [[ -f $prefix/lib/pkgconfig/$1.pc ]]
}

# build_with_cmake NAME [CMAKE_OPTION...]
build_with_cmake() {
    ! is_built "$1" || return 0
    debian_source "$1"
    cmake -S "$unpacked" -B "$prefix/build-$1" -G Ninja --toolchain "$toolchain_file" -Wno-dev --no-warn-unused-cli \
        -DCMAKE_INSTALL_PREFIX="$prefix" -DCMAKE_INSTALL_LIBDIR=lib -DCMAKE_BUILD_TYPE=Release \
        -DCMAKE_C_FLAGS=-w -DBUILD_SHARED_LIBS=OFF "${@:2}" >/dev/null
    cmake --build "$prefix/build-$1" --target install >/dev/null
    describe_library "$1"
}

build_cmocka() {
    build_with_cmake cmocka -DWITH_EXAMPLES=OFF -DCMAKE_SHARED_LINKER_FLAGS=-static-libgcc
}

build_jansson() {
    build_with_cmake jansson -DJANSSON_BUILD_DOCS=OFF -DJANSSON_EXAMPLES=OFF -DJANSSON_WITHOUT_TESTS=ON
}

build_libdeflate() {
    ! is_built libdeflate || return 0
    debian_source libdeflate
    mkdir -p "$prefix/build-libdeflate"
    (cd "$prefix/build-libdeflate" && "$triple-gcc" -O2 -w -I "$unpacked" -c "$unpacked"/lib/{,x86/}*.c &&
        "$triple-ar" rcs "$prefix/lib/libdeflate.a" ./*.o)
    cp "$unpacked/libdeflate.h" "$prefix/include"
    describe_library libdeflate
}

build_glew_dll() {
    ! is_built glew32 || return 0
    debian_source glew
    "$triple-gcc" -w -shared -DGLEW_BUILD -DGLEW_NO_GLU -nostdlib -I "$unpacked/include" \
        "$unpacked/src/glew.c" -o "$prefix/bin/glew32.dll" -Wl,--entry=DllMainCRTStartup \
        -Wl,--out-implib,"$prefix/lib/glew32.lib" -lopengl32 -lgdi32
    cp -r "$unpacked/include/GL" "$prefix/include"
    describe_library glew32
}
