cmake_minimum_required(VERSION 3.22)
project(invariate VERSION 0.2.0 LANGUAGES C)

include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set(INVARIATE_RUST_TARGET "" CACHE STRING "For a cross build, such as aarch64-unknown-linux-gnu")
set(INVARIATE_CARGO_DIR "${CMAKE_CURRENT_BINARY_DIR}/cargo" CACHE PATH "Where Cargo builds")
option(INVARIATE_INSTALL "Install invariate with this project" ${PROJECT_IS_TOP_LEVEL})

set(library_dir "${CMAKE_CURRENT_BINARY_DIR}")
set(shared_dir "${library_dir}")
set(include_dir "${CMAKE_CURRENT_SOURCE_DIR}/include")

# Cargo's names for the files, and the libraries that Rust's own needs. On Windows a program links
# to an import library, and the DLL goes beside the programs.
set(static_name "${CMAKE_STATIC_LIBRARY_PREFIX}invariate${CMAKE_STATIC_LIBRARY_SUFFIX}")
if(WIN32)
    set(shared_name invariate.dll)
    set(import_name "${CMAKE_STATIC_LIBRARY_PREFIX}invariate.dll${CMAKE_STATIC_LIBRARY_SUFFIX}")
    set(shared_install_dir "${CMAKE_INSTALL_BINDIR}")
    set(system_libraries ws2_32 userenv ntdll dbghelp)
else()
    set(shared_name "${CMAKE_SHARED_LIBRARY_PREFIX}invariate${CMAKE_SHARED_LIBRARY_SUFFIX}")
    set(import_name "")
    set(shared_install_dir "${CMAKE_INSTALL_LIBDIR}")
    set(system_libraries pthread ${CMAKE_DL_LIBS} m)
endif()

include(cmake/cargo.cmake)

if(BUILD_SHARED_LIBS)
    set(default_kind SHARED)
else()
    set(default_kind STATIC)
endif()
set(visibility GLOBAL)
include(cmake/targets.cmake)
foreach(name invariate static shared)
    add_dependencies(invariate::${name} invariate_cargo)
endforeach()

if(INVARIATE_INSTALL)
    set(package_dir "${CMAKE_INSTALL_LIBDIR}/cmake/invariate")
    configure_package_config_file(cmake/invariateConfig.cmake.in invariateConfig.cmake
        INSTALL_DESTINATION "${package_dir}"
        PATH_VARS CMAKE_INSTALL_INCLUDEDIR CMAKE_INSTALL_LIBDIR shared_install_dir)
    # A later release serves every program that an earlier one did.
    write_basic_package_version_file(invariateConfigVersion.cmake COMPATIBILITY AnyNewerVersion)

    # Relative to the file itself, so that an install can be moved.
    file(RELATIVE_PATH to_include_dir
        "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
    list(JOIN system_libraries " -l" system_flags)
    configure_file(cmake/invariate.pc.in invariate.pc @ONLY)

    install(DIRECTORY include/ DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
    foreach(name ${static_name} ${import_name})
        install(FILES "${library_dir}/${name}" DESTINATION "${CMAKE_INSTALL_LIBDIR}")
    endforeach()
    install(PROGRAMS "${shared_dir}/${shared_name}" DESTINATION "${shared_install_dir}")
    install(FILES cmake/targets.cmake "${CMAKE_CURRENT_BINARY_DIR}/invariateConfig.cmake"
        "${CMAKE_CURRENT_BINARY_DIR}/invariateConfigVersion.cmake" DESTINATION "${package_dir}")
    install(FILES "${CMAKE_CURRENT_BINARY_DIR}/invariate.pc"
        DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
endif()
