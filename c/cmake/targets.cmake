# The three targets, for a build and for an install alike.

function(invariate_add_library name kind)
    add_library(${name} ${kind} IMPORTED ${visibility})
    set_target_properties(${name} PROPERTIES INTERFACE_INCLUDE_DIRECTORIES "${include_dir}")
    if(kind STREQUAL "STATIC")
        set_target_properties(${name} PROPERTIES
            IMPORTED_LOCATION "${library_dir}/${static_name}"
            INTERFACE_LINK_LIBRARIES "${system_libraries}")
    elseif(import_name)
        set_target_properties(${name} PROPERTIES
            IMPORTED_LOCATION "${shared_dir}/${shared_name}"
            IMPORTED_IMPLIB "${library_dir}/${import_name}")
    else()
        # The name that build.rs gives. On macOS, CMake adds a run path only for one in @rpath.
        set(soname "${shared_name}")
        if(APPLE)
            string(PREPEND soname "@rpath/")
        endif()
        set_target_properties(${name} PROPERTIES
            IMPORTED_LOCATION "${shared_dir}/${shared_name}"
            IMPORTED_SONAME "${soname}")
    endif()
endfunction()

invariate_add_library(invariate::invariate ${default_kind})
invariate_add_library(invariate::static STATIC)
invariate_add_library(invariate::shared SHARED)
