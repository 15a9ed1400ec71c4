# Part of `cmake --install`: fills in and installs the files for pkg-config and find_package, as install.sh does for
# make. CMakeLists.txt sets the folders, and those values for the templates that do not depend on the prefix.

# An empty prefix is the root, and a relative one starts where the command runs.
get_filename_component(prefix "${CMAKE_INSTALL_PREFIX}/" ABSOLUTE)
foreach(folder bindir libdir includedir)
  get_filename_component(${folder} "${${folder}}" ABSOLUTE BASE_DIR "${prefix}")
endforeach()

set(FULL_LIBDIR "${libdir}")
file(RELATIVE_PATH LIBDIR_TO_INCLUDEDIR "${libdir}" "${includedir}")
if(IMPORT_LIBRARY)
  file(RELATIVE_PATH SHARED "${libdir}" "${bindir}/${SHARED}")
endif()

# Folders as pkg-config wants them: by way of ${prefix}, so that --define-prefix can move them, and with spaces escaped.
foreach(folder prefix libdir includedir)
  set(path "${${folder}}")
  string(FIND "${path}" "${prefix}/" start)
  if(start EQUAL 0)
    file(RELATIVE_PATH path "${prefix}" "${path}")
    set(path "\${prefix}/${path}")
  endif()
  string(TOUPPER ${folder} name)
  string(REGEX REPLACE "[ #]" "\\\\\\0" ${name} "${path}")
endforeach()

foreach(path pkgconfig/thimble.pc cmake/thimble/thimble-config.cmake cmake/thimble/thimble-config-version.cmake)
  get_filename_component(name ${path} NAME)
  get_filename_component(folder "${libdir}/${path}" DIRECTORY)
  configure_file("${CMAKE_CURRENT_LIST_DIR}/${name}.in" "${drafts}/described/${name}" @ONLY)
  # file(INSTALL) goes by the time, in seconds, and would keep a description of another prefix.
  file(REMOVE "$ENV{DESTDIR}${folder}/${name}")
  file(INSTALL "${drafts}/described/${name}" DESTINATION "${folder}" FILE_PERMISSIONS
    OWNER_READ OWNER_WRITE GROUP_READ WORLD_READ)
endforeach()
file(REMOVE_RECURSE "${drafts}/described")
