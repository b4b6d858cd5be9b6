# The target invariate_cargo, which builds both libraries into library_dir.

file(STRINGS "${CMAKE_CURRENT_SOURCE_DIR}/Cargo.toml" least_rust REGEX "^rust-version")
string(REGEX MATCH "[0-9.]+" least_rust "${least_rust}")

# A system's own Cargo is often too old, so rustup's comes first.
set(hints "$ENV{HOME}/.cargo/bin")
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

set(built_dir "${INVARIATE_CARGO_DIR}/release")
set(target_options "")
if(INVARIATE_RUST_TARGET)
    set(built_dir "${INVARIATE_CARGO_DIR}/${INVARIATE_RUST_TARGET}/release")
    set(target_options --target "${INVARIATE_RUST_TARGET}"
        --config "target.${INVARIATE_RUST_TARGET}.linker='${CMAKE_C_COMPILER}'")
else()
    # A compiler or a flag can make a cross build without CMake's knowing.
    string(REGEX MATCH "host: ([^-]+)" host "${about}")
    set(host "${CMAKE_MATCH_1}")
    execute_process(COMMAND "${CMAKE_C_COMPILER}" -dumpmachine OUTPUT_VARIABLE machine ERROR_QUIET)
    string(REPLACE "arm64" "aarch64" machine "${machine} ")
    if(CMAKE_CROSSCOMPILING
        OR (host MATCHES "^(x86_64|aarch64)$" AND machine MATCHES "-"
            AND NOT (machine MATCHES "^${host}-" AND CMAKE_SIZEOF_VOID_P EQUAL 8)))
        message(FATAL_ERROR "This is a cross build, and Cargo would build invariate for the host. "
            "Add the target with rustup, and name it, as in "
            "-DINVARIATE_RUST_TARGET=aarch64-unknown-linux-gnu.")
    endif()
endif()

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

# Always optimised: a debug build of the kernels is a hundred times slower.
add_custom_target(invariate_cargo ALL
    COMMAND "${INVARIATE_CARGO}" build --release --locked --quiet
        --target-dir "${INVARIATE_CARGO_DIR}" ${target_options}
    COMMAND "${CMAKE_COMMAND}" -E copy_if_different "${built_dir}/${shared_name}" "${library_dir}"
    ${finish_static}
    WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}"
    BYPRODUCTS "${static}" "${library_dir}/${shared_name}"
    COMMENT "Building invariate with Cargo"
    VERBATIM)
