# The extension module, with the C library linked into it. `pip install` runs this, by way of ../pyproject.toml.

cmake_minimum_required(VERSION 3.26...3.31)
project(thimble_python LANGUAGES C)

# The stable ABI cannot read a str in place, so each version of Python gets a wheel of its own.
find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
add_subdirectory(.. thimble EXCLUDE_FROM_ALL)

file(GLOB sources CONFIGURE_DEPENDS src/*.c)
Python_add_library(_native MODULE WITH_SOABI ${sources})
set_target_properties(_native PROPERTIES C_STANDARD 11 C_VISIBILITY_PRESET hidden)
# A search of one line spends much of its time in small functions of several files.
include(CheckIPOSupported)
check_ipo_supported(RESULT has_ipo)
set_target_properties(_native PROPERTIES INTERPROCEDURAL_OPTIMIZATION ${has_ipo})
target_link_libraries(_native PRIVATE thimble::static)

# The module keeps its copy of the library to itself, since the process may have loaded another version.
if(APPLE)
  target_link_options(_native PRIVATE LINKER:-dead_strip LINKER:-exported_symbol,_PyInit__native)
elseif(UNIX)
  target_link_options(_native PRIVATE LINKER:--gc-sections LINKER:--exclude-libs,ALL)
endif()

install(TARGETS _native LIBRARY DESTINATION thimble COMPONENT python)
