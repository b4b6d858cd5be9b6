# The target invariate_cargo, which builds both libraries into library_dir.
#
# Corrosion would do most of this. But it is a download at configure time, which an offline build
# cannot make, and it would not hide Rust's symbols in the static library as is done below.

file(STRINGS "${CMAKE_CURRENT_SOURCE_DIR}/Cargo.toml" least_rust REGEX "^rust-version")
string(REGEX MATCH "[0-9.]+" least_rust "${least_rust}")

# A system's own Cargo is often too old, so rustup's comes first.
set(hints "$ENV{HOME}/.cargo/bin" "$ENV{USERPROFILE}/.cargo/bin")
if(NOT "$ENV{CARGO_HOME}" STREQUAL "")
    list(PREPEND hints "$ENV{CARGO_HOME}/bin")
endif()
find_program(INVARIATE_CARGO cargo HINTS ${hints})
execute_process(COMMAND "${INVARIATE_CARGO}" --version --verbose OUTPUT_VARIABLE about ERROR_QUIET)
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" rust "${about}")
if(NOT rust OR rust VERSION_LESS least_rust)
    set(found "no working Cargo was found")
    if(rust)
        set(found "${INVARIATE_CARGO} is ${rust}")
    endif()
    unset(INVARIATE_CARGO CACHE)
    message(FATAL_ERROR "invariate needs Rust ${least_rust} or later, but ${found}. "
        "Install it with rustup, or name another with -DINVARIATE_CARGO=/path/to/cargo.")
endif()

# The target is always named, so that the libraries' place is known whatever Cargo's settings are.
string(REGEX MATCH "host: ([^\r\n]+)" host "${about}")
set(target "${CMAKE_MATCH_1}")
set(linker_options "")
if(INVARIATE_RUST_TARGET)
    set(target "${INVARIATE_RUST_TARGET}")
    if(NOT MSVC)
        set(linker_options --config "target.${target}.linker='${CMAKE_C_COMPILER}'")
    endif()
elseif(NOT "$ENV{CARGO_BUILD_TARGET}" STREQUAL "")
    set(target "$ENV{CARGO_BUILD_TARGET}")
else()
    # A compiler or a flag can make a cross build without CMake's knowing.
    string(REGEX MATCH "^[^-]+" host "${target}")
    if(APPLE AND CMAKE_OSX_ARCHITECTURES)
        set(processor "${CMAKE_OSX_ARCHITECTURES}")
    elseif(MSVC)
        string(TOLOWER "${CMAKE_C_COMPILER_ARCHITECTURE_ID}" processor)
    else()
        execute_process(COMMAND "${CMAKE_C_COMPILER}" -dumpmachine OUTPUT_VARIABLE machine ERROR_QUIET)
        string(REGEX MATCH "^[^-]+" processor "${machine}")
    endif()
    string(REPLACE "arm64" "aarch64" processor "${processor}")
    string(REPLACE "x64" "x86_64" processor "${processor}")
    if(CMAKE_CROSSCOMPILING OR (MINGW AND target MATCHES "msvc")
        OR (host MATCHES "^(x86_64|aarch64)$" AND processor
            AND NOT (processor STREQUAL host AND CMAKE_SIZEOF_VOID_P EQUAL 8)))
        message(FATAL_ERROR "This is a cross build, and Cargo would build invariate for ${target}. "
            "Add the target with rustup, and name it, as in "
            "-DINVARIATE_RUST_TARGET=aarch64-unknown-linux-gnu.")
    endif()
endif()
set(built_dir "${INVARIATE_CARGO_DIR}/${target}/release")

# Two static Rust libraries clash in the symbols of Rust's own runtime. GNU's tools can merge ours
# into one object, in which only the C interface is global.
execute_process(COMMAND "${CMAKE_LINKER}" --version OUTPUT_VARIABLE linker ERROR_QUIET)
set(static "${library_dir}/${static_name}")
if(linker MATCHES "^GNU ld" AND CMAKE_OBJCOPY AND CMAKE_EXECUTABLE_FORMAT STREQUAL "ELF")
    set(object "${library_dir}/invariate.o")
    set(finish_static
        COMMAND "${CMAKE_LINKER}" --relocatable --force-group-allocation
            --whole-archive "${built_dir}/${static_name}" -o "${object}"
        COMMAND "${CMAKE_OBJCOPY}" --wildcard "--keep-global-symbol=invariate_*"
            --remove-section=.llvmbc --remove-section=.llvmcmd --strip-debug "${object}"
        COMMAND "${CMAKE_AR}" crsD "${object}.a" "${object}"
        COMMAND "${CMAKE_COMMAND}" -E copy_if_different "${object}.a" "${static}")
else()
    set(finish_static
        COMMAND "${CMAKE_COMMAND}" -E copy_if_different "${built_dir}/${static_name}" "${static}")
endif()

set(shared_files ${shared_name} ${import_name})
list(TRANSFORM shared_files PREPEND "${built_dir}/" OUTPUT_VARIABLE built_files)
list(TRANSFORM shared_files PREPEND "${library_dir}/")

# Always optimised: an unoptimised build has no vector code, and is many times slower.
add_custom_target(invariate_cargo ALL
    COMMAND "${INVARIATE_CARGO}" build --release --locked --quiet
        --target "${target}" --target-dir "${INVARIATE_CARGO_DIR}" ${linker_options}
    COMMAND "${CMAKE_COMMAND}" -E copy_if_different ${built_files} "${library_dir}"
    ${finish_static}
    WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}"
    BYPRODUCTS "${static}" ${shared_files}
    COMMENT "Building invariate with Cargo"
    VERBATIM)
