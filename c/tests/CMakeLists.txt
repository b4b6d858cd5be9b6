# An outside program, which gets the library in the way that WAY names.
cmake_minimum_required(VERSION 3.22)
project(user C CXX)

get_filename_component(checkout "${CMAKE_CURRENT_SOURCE_DIR}/../.." ABSOLUTE)
if(WAY STREQUAL "find_package")
    find_package(invariate 0.1 QUIET COMPONENTS unknown)
    if(invariate_FOUND)
        message(FATAL_ERROR "an unknown component was found")
    endif()
    find_package(invariate 0.1 REQUIRED COMPONENTS static shared)
elseif(WAY STREQUAL "FetchContent")
    include(FetchContent)
    FetchContent_Declare(invariate SOURCE_DIR "${checkout}" SOURCE_SUBDIR c)
    FetchContent_MakeAvailable(invariate)
else()
    add_subdirectory("${checkout}/c" invariate)
endif()

set(CMAKE_C_STANDARD 99)
set(CMAKE_CXX_STANDARD 11)
set(CMAKE_CXX_EXTENSIONS OFF)
# Or the compiler would hide the headers' own warnings.
set(CMAKE_NO_SYSTEM_FROM_IMPORTED ON)
add_compile_options(-Wall -Wextra -Wconversion -Wshadow -pedantic -Werror)

enable_testing()
foreach(source calls.c float_modes.c distributions.cpp ../examples/tau_leaping.cpp)
    get_filename_component(name "${source}" NAME_WE)
    add_executable(${name} "${source}")
    target_link_libraries(${name} invariate::invariate m)
    add_test(NAME ${name} COMMAND ${name} "${checkout}/tests/data/pinned.txt")
endforeach()

# A sanitizer moves the stack.
if(NOT CMAKE_C_FLAGS MATCHES "sanitize")
    add_executable(stack stack.c)
    target_link_libraries(stack invariate::static)
    add_test(NAME stack COMMAND stack "${checkout}/tests/data/pinned.txt")
endif()

add_executable(no_exceptions no_exceptions.cpp)
target_compile_options(no_exceptions PRIVATE -fno-exceptions)
target_link_libraries(no_exceptions invariate::invariate)
add_test(NAME no_exceptions COMMAND no_exceptions)
add_test(NAME real_engine COMMAND "${CMAKE_CXX_COMPILER}" -fsyntax-only "-I${checkout}/c/include"
    "${CMAKE_CURRENT_SOURCE_DIR}/real_engine.cpp")
set_tests_properties(no_exceptions PROPERTIES PASS_REGULAR_EXPRESSION "mean = -0.5, but.*it aborted")
set_tests_properties(real_engine PROPERTIES PASS_REGULAR_EXPRESSION "this one gives reals")

add_executable(shared_calls calls.c)
target_link_libraries(shared_calls invariate::shared m)
add_test(NAME shared_calls COMMAND shared_calls "${checkout}/tests/data/pinned.txt")

add_executable(benchmark ../benchmark.cpp)
target_link_libraries(benchmark invariate::invariate)
