# Part of `cmake --build`: runs cargo, and leaves the library's one object at OBJECT. The Makefile says why just that.
# CMakeLists.txt sets CARGO, TRIPLE, FEATURES, LANDING_PADS and TARGET_DIR too.

cmake_minimum_required(VERSION 3.16...3.31)

unset(ENV{MAKEFLAGS})
unset(ENV{CARGO_BUILD_TARGET})
set(scratch "${TARGET_DIR}/scratch")
file(REMOVE_RECURSE "${scratch}")
file(MAKE_DIRECTORY "${scratch}")
if(TRIPLE)
  set(target --target "${TRIPLE}")
endif()

# The options for landing pads are not stable yet, so rustc is first asked whether it takes them.
separate_arguments(LANDING_PADS)
if(LANDING_PADS)
  if(NOT DEFINED ENV{RUSTC_BOOTSTRAP})
    set(ENV{RUSTC_BOOTSTRAP} thimble)
  endif()
  get_filename_component(beside_cargo "${CARGO}" DIRECTORY)
  find_program(rustc NAMES $ENV{RUSTC} rustc HINTS "${beside_cargo}")
  file(WRITE "${scratch}/empty.rs" "#![no_std]")
  execute_process(COMMAND "${rustc}" "${scratch}/empty.rs" --crate-name thimble --crate-type lib --emit metadata
    --out-dir "${scratch}" ${target} ${LANDING_PADS} RESULT_VARIABLE failed)
  if(failed)
    message(WARNING "Thimble is built without landing pads, so programs lose their IBT or BTI marking.")
    set(LANDING_PADS "")
  endif()
endif()

execute_process(COMMAND "${CARGO}" rustc --locked --package thimble --lib --profile dist --crate-type staticlib
  --features "${FEATURES}" --target-dir "${TARGET_DIR}" ${target} -- ${LANDING_PADS} RESULT_VARIABLE failed)
if(failed)
  message(FATAL_ERROR "Cargo could not build Thimble.")
endif()

set(archive "${TARGET_DIR}/${TRIPLE}/dist/libthimble.a")
if(NOT EXISTS "${archive}")
  set(archive "${TARGET_DIR}/${TRIPLE}/dist/thimble.lib")
endif()
execute_process(COMMAND "${CMAKE_COMMAND}" -E tar tf "${archive}" OUTPUT_VARIABLE members)
string(REGEX MATCH "\nthimble[-.][^\r\n]*" member "\n${members}")
string(STRIP "${member}" member)
execute_process(COMMAND "${CMAKE_COMMAND}" -E tar xf "${archive}" "${member}" WORKING_DIRECTORY "${scratch}")
# This copies only what has changed, so nothing is linked again without need.
configure_file("${scratch}/${member}" "${OBJECT}" COPYONLY)
