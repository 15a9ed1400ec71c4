# Builds the C libraries with cargo and the C toolchain, alone or through FetchContent, add_subdirectory or Meson.
# It defines thimble::static, thimble::shared, and thimble::thimble, which THIMBLE_STATIC chooses between them.
# The libraries and the installed files are those of the Makefile.

cmake_minimum_required(VERSION 3.16...3.31)

file(STRINGS Cargo.toml version REGEX "^version = " LIMIT_COUNT 1)
string(REGEX MATCH "[0-9.]+" version "${version}")
project(thimble VERSION ${version} LANGUAGES C)
# The Makefile's ABI.
set(abi 0)

get_property(has_shared GLOBAL PROPERTY TARGET_SUPPORTS_SHARED_LIBS)
if(NOT has_shared OR (NOT DEFINED THIMBLE_STATIC AND NOT BUILD_SHARED_LIBS))
  set(THIMBLE_STATIC ON)
endif()
# Inside another project, Thimble is installed only if that project's programs need it to run.
if(NOT DEFINED THIMBLE_INSTALL AND (CMAKE_SOURCE_DIR STREQUAL CMAKE_CURRENT_SOURCE_DIR OR NOT THIMBLE_STATIC))
  set(THIMBLE_INSTALL ON)
endif()
option(THIMBLE_SMALL "The small build: scalar search alone, in little code and stack" OFF)
option(THIMBLE_SMALL_MATCHERS "The small build, with the named matchers" OFF)
option(THIMBLE_SMALL_SETS "The small build, with sets" OFF)
option(THIMBLE_LANDING_PADS "Keep a program's IBT or BTI marking, by an unstable option of rustc" ON)
if(NOT DEFINED THIMBLE_RUST_TARGET)
  set(THIMBLE_RUST_TARGET "" CACHE STRING "Rust's name of the target, when cross-compiling")
endif()

find_program(THIMBLE_CARGO cargo NO_CMAKE_FIND_ROOT_PATH
  HINTS "$ENV{CARGO_HOME}/bin" "$ENV{HOME}/.cargo/bin" "$ENV{USERPROFILE}/.cargo/bin")
if(NOT THIMBLE_CARGO)
  message(FATAL_ERROR "Building Thimble needs cargo (Rust 1.85 or later).")
endif()
if(CMAKE_CROSSCOMPILING AND NOT THIMBLE_RUST_TARGET)
  message(FATAL_ERROR "To cross-compile Thimble, set THIMBLE_RUST_TARGET, for example to aarch64-unknown-linux-gnu.")
endif()

set(features standalone)
set(defines "")
foreach(feature small small-matchers small-sets)
  string(TOUPPER "THIMBLE_${feature}" switch)
  string(REPLACE "-" "_" switch "${switch}")
  if(${switch})
    string(APPEND features ",${feature}")
    set(defines THIMBLE_SMALL)
  endif()
endforeach()
if(THIMBLE_SMALL_MATCHERS)
  set(defines THIMBLE_SMALL_MATCHERS)
endif()

set(is_elf OFF)
if(has_shared AND CMAKE_EXECUTABLE_FORMAT STREQUAL "ELF")
  set(is_elf ON)
endif()
set(landing_pads "")
if(THIMBLE_LANDING_PADS AND is_elf AND CMAKE_SIZEOF_VOID_P EQUAL 8)
  if("${THIMBLE_RUST_TARGET}${CMAKE_SYSTEM_PROCESSOR}" MATCHES "^(x86_64|amd64)")
    set(landing_pads "-Zcf-protection=full")
  elseif("${THIMBLE_RUST_TARGET}${CMAKE_SYSTEM_PROCESSOR}" MATCHES "^(aarch64|arm64)")
    set(landing_pads "-Zbranch-protection=bti --cfg has_landing_pads")
  endif()
endif()

# Meson does not run this build. It translates the targets, and the branches on `in_meson` keep to what it can translate.
set(in_meson ${MESON_PS_LOADED})

set(object "${CMAKE_CURRENT_BINARY_DIR}/thimble${CMAKE_C_OUTPUT_EXTENSION}")
set(run_cargo
  COMMAND "${CMAKE_COMMAND}" "-DCARGO=${THIMBLE_CARGO}" "-DTRIPLE=${THIMBLE_RUST_TARGET}" "-DFEATURES=${features}"
    "-DLANDING_PADS=${landing_pads}" "-DTARGET_DIR=${CMAKE_CURRENT_BINARY_DIR}/target" "-DOBJECT=${object}"
    -P packaging/object.cmake
  WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}" VERBATIM)
if(in_meson)
  # It overlooks a target's byproducts, and runs a command again only when an input has changed.
  file(GLOB_RECURSE rust_sources src/*.rs)
  add_custom_command(OUTPUT "${object}" ${run_cargo} DEPENDS Cargo.toml build.rs ${rust_sources})
else()
  # Cargo knows best what is stale, so it is always asked.
  add_custom_target(thimble_build ${run_cargo} BYPRODUCTS "${object}" USES_TERMINAL)
endif()
set_source_files_properties("${object}" PROPERTIES EXTERNAL_OBJECT ON GENERATED ON)
set(sources "${object}")
# Xcode builds no library without a source file. MSVC learns from one which C runtime to link, and Meson that the code
# is position-independent.
if(XCODE OR MSVC OR CMAKE_C_SIMULATE_ID STREQUAL "MSVC" OR in_meson)
  file(GENERATE OUTPUT "${CMAKE_CURRENT_BINARY_DIR}/empty.c" CONTENT "typedef int thimble_empty;\n")
  list(APPEND sources "${CMAKE_CURRENT_BINARY_DIR}/empty.c")
endif()

function(thimble_library kind type)
  add_library(thimble_${kind} ${type} ${sources})
  add_library(thimble::${kind} ALIAS thimble_${kind})
  if(in_meson)
    set_target_properties(thimble_${kind} PROPERTIES POSITION_INDEPENDENT_CODE ON)
  else()
    add_dependencies(thimble_${kind} thimble_build)
  endif()
  set_target_properties(thimble_${kind} PROPERTIES OUTPUT_NAME thimble DEBUG_POSTFIX "" LINKER_LANGUAGE C)
  target_include_directories(thimble_${kind} INTERFACE "${CMAKE_CURRENT_SOURCE_DIR}/include")
  target_compile_definitions(thimble_${kind} INTERFACE ${defines})
endfunction()

thimble_library(static STATIC)
include(packaging/thimble-link-options.cmake)
target_link_options(thimble_static INTERFACE ${_thimble_link_options})
set(libraries thimble_static)
if(has_shared)
  thimble_library(shared SHARED)
  list(APPEND libraries thimble_shared)
  set_target_properties(thimble_shared PROPERTIES VERSION ${version})
  if(WIN32)
    # Cargo's names, which keep the import library apart from the static one. The only globals are the C functions.
    set_target_properties(thimble_shared PROPERTIES PREFIX "" WINDOWS_EXPORT_ALL_SYMBOLS ON
      IMPORT_SUFFIX ".dll${CMAKE_STATIC_LIBRARY_SUFFIX}")
  else()
    set_target_properties(thimble_shared PROPERTIES SOVERSION ${abi})
  endif()
  if(APPLE)
    target_link_options(thimble_shared PRIVATE LINKER:-dead_strip)
    # CMake learns this only from a Mac host. Without it, the install name would be a path in the build folder.
    set(CMAKE_SHARED_LIBRARY_RUNTIME_C_FLAG "-Wl,-rpath,")
  endif()
endif()
# Meson would pass these options on to whatever links with Thimble.
if(is_elf AND NOT in_meson)
  set(link_elf LINKER:-z,defs,-z,noexecstack,-z,relro,-z,now,--gc-sections,-Bsymbolic-functions)
  target_link_options(thimble_shared PRIVATE ${link_elf})
  add_library(thimble_preload MODULE packaging/preload.c)
  list(APPEND libraries thimble_preload)
  set_target_properties(thimble_preload PROPERTIES C_VISIBILITY_PRESET default DEBUG_POSTFIX "")
  target_compile_options(thimble_preload PRIVATE -O2)
  target_link_libraries(thimble_preload PRIVATE thimble_static)
  target_link_options(thimble_preload PRIVATE ${link_elf} LINKER:--exclude-libs,ALL)
endif()

add_library(thimble::thimble INTERFACE IMPORTED GLOBAL)
if(THIMBLE_STATIC)
  target_link_libraries(thimble::thimble INTERFACE thimble::static)
else()
  target_link_libraries(thimble::thimble INTERFACE thimble::shared)
endif()

if(NOT THIMBLE_INSTALL)
  if(NOT CMAKE_SOURCE_DIR STREQUAL CMAKE_CURRENT_SOURCE_DIR)
    set_target_properties(${libraries} PROPERTIES EXCLUDE_FROM_ALL ON)
  endif()
  return()
endif()

include(GNUInstallDirs)
install(TARGETS ${libraries} LIBRARY DESTINATION "${CMAKE_INSTALL_LIBDIR}")
# Meson installs only targets, and would warn of the rest.
if(in_meson)
  return()
endif()
file(GLOB headers CONFIGURE_DEPENDS include/*.h include/*.hpp)
install(FILES ${headers} TYPE INCLUDE)
install(FILES packaging/thimble-link-options.cmake DESTINATION "${CMAKE_INSTALL_LIBDIR}/cmake/thimble")

set(names "set(STATIC $<TARGET_FILE_NAME:thimble_static>)")
if(has_shared)
  string(APPEND names "\nset(SHARED $<TARGET_FILE_NAME:thimble_shared>)")
  if(WIN32)
    string(APPEND names "\nset(IMPORT_LIBRARY $<TARGET_LINKER_FILE_NAME:thimble_shared>)")
  else()
    string(APPEND names "\nset(SONAME $<$<BOOL:${APPLE}>:@rpath/>$<TARGET_SONAME_FILE_NAME:thimble_shared>)")
  endif()
endif()
# `cmake --install --prefix` may change the prefix, so the package descriptions are written only then.
install(CODE "
  function(thimble_describe)
    ${names}
    set(VERSION ${version})
    set(POINTER_SIZE ${CMAKE_SIZEOF_VOID_P})
    set(DEFINES \"$<$<BOOL:${defines}>: -D${defines}>\")
    set(bindir [[${CMAKE_INSTALL_BINDIR}]])
    set(libdir [[${CMAKE_INSTALL_LIBDIR}]])
    set(includedir [[${CMAKE_INSTALL_INCLUDEDIR}]])
    set(drafts [[${CMAKE_CURRENT_BINARY_DIR}]])
    include([[${CMAKE_CURRENT_SOURCE_DIR}/packaging/describe.cmake]])
    set(CMAKE_INSTALL_MANIFEST_FILES \"\${CMAKE_INSTALL_MANIFEST_FILES}\" PARENT_SCOPE)
  endfunction()
  thimble_describe()")
