# Sets _thimble_link_options to what thimble::static passes on to its users. Both CMakeLists.txt and the installed
# thimble-config.cmake include this.
#
# The static library is one object, so a program gets all of it unless the linker drops the sections that nothing uses.
# That goes for the program's own sections too, so setting THIMBLE_DROP_UNUSED to OFF leaves the option out.
# Linkers of Microsoft's kind need none: they drop unused code unless they are asked for debugging information.
# MinGW's cannot: for that target, rustc puts all the functions in one section.
# The options are spelt with -Wl because Meson reads them too, and does not know CMake's prefix LINKER.

set(_thimble_link_options "")
if(THIMBLE_DROP_UNUSED OR NOT DEFINED THIMBLE_DROP_UNUSED)
  if(APPLE)
    set(_thimble_link_options -Wl,-dead_strip)
  elseif("${CMAKE_C_COMPILER_ID}${CMAKE_CXX_COMPILER_ID}" MATCHES "^(GNU|Clang)"
         AND NOT CMAKE_SYSTEM_NAME MATCHES "^(Windows|AIX|SunOS)")
    set(_thimble_link_options -Wl,--gc-sections)
  endif()
endif()
