cmake_minimum_required(VERSION 3.26...3.31)
project(scatfact LANGUAGES CXX)

set(SCATFACT_SANITIZE "" CACHE STRING "The sanitizers to build with, such as address,undefined or thread")
option(CMAKE_UNITY_BUILD "Compile the files of a folder together, which reads the headers once" ON)

if(MSVC)
  message(FATAL_ERROR "scatfact needs GCC or Clang. On Windows, put the g++ of MinGW-w64 on the PATH.")
endif()

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module ${SKBUILD_SABI_COMPONENT})
find_package(nanobind CONFIG REQUIRED)
find_package(Threads REQUIRED)

if(MINGW)
  add_link_options(-static) # Python does not look for the compiler's own libraries
endif()

# A module from these folders of kernel/. The files of one folder must not define the same name, even in an
# anonymous namespace, except for `bindings`, which is renamed in each.
function(add_kernel name)
  foreach(folder IN LISTS ARGN)
    file(GLOB files CONFIGURE_DEPENDS kernel/${folder}/*.cpp)
    set_source_files_properties(${files} PROPERTIES UNITY_GROUP ${folder})
    list(APPEND sources ${files})
  endforeach()
  nanobind_add_module(${name} NOMINSIZE FREE_THREADED STABLE_ABI ${sources})
  set_target_properties(${name} PROPERTIES UNITY_BUILD_MODE GROUP UNITY_BUILD_UNIQUE_ID bindings)
  target_include_directories(${name} PRIVATE kernel)
  target_compile_options(${name} PRIVATE -Wall -Wextra)
  target_link_libraries(${name} PRIVATE Threads::Threads)
  if(SCATFACT_SANITIZE)
    set(sanitizers -fsanitize=${SCATFACT_SANITIZE} -fno-sanitize-recover=all)
    target_compile_options(${name} PRIVATE ${sanitizers} -O1 -g1)
    target_compile_definitions(${name} PRIVATE SCATFACT_SANITIZE)
    target_link_options(${name} PRIVATE ${sanitizers})
  endif()
  install(TARGETS ${name} LIBRARY DESTINATION scatfact)
endfunction()

add_kernel(_kernel runtime automaton complement counting most_common sets toolbox reads estimate python)
add_kernel(_extremal extremal)
