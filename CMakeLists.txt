cmake_minimum_required(VERSION 3.26...3.31)
project(scatfact LANGUAGES CXX)

set(SCATFACT_SANITIZE "" CACHE STRING "The sanitizers to build with, such as address,undefined or thread")
option(CMAKE_UNITY_BUILD "Compile nanobind, and the bindings, in a few large units" ON)

if(MSVC)
  message(FATAL_ERROR "scatfact needs GCC or Clang. On Windows, put the g++ of MinGW-w64 on the PATH.")
endif()

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)
find_package(Threads REQUIRED)

if(MINGW)
  add_link_options(-static) # Python does not look for the compiler's own libraries
endif()

function(add_kernel name)
  list(TRANSFORM ARGN REPLACE ".+" "kernel/\\0/*.cpp" OUTPUT_VARIABLE patterns)
  file(GLOB sources CONFIGURE_DEPENDS ${patterns})
  nanobind_add_module(${name} NOMINSIZE FREE_THREADED ${sources})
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

add_kernel(_kernel runtime automaton complement recovery counting most_common sets toolbox alignments index strand
           logs estimate python)
add_kernel(_extremal extremal)

# Reading headers takes half of a plain build. So the bindings are compiled as one unit, in which each file's
# `bindings` is renamed, and so is _extremal. The other files stay apart, so that their private names cannot
# clash, and share the standard headers in precompiled form.
file(GLOB together kernel/python/*.cpp kernel/extremal/*.cpp)
set_source_files_properties(${together} PROPERTIES UNITY_GROUP whole)
set(headers algorithm array atomic cmath condition_variable functional memory mutex numeric optional string thread vector)
list(TRANSFORM headers REPLACE ".+" "<\\0>")
target_precompile_headers(_kernel PRIVATE ${headers})

# A fused multiply-add rounds differently, and a strand must not depend on the processor.
file(GLOB strand kernel/strand/*.cpp)
set_source_files_properties(${strand} PROPERTIES COMPILE_OPTIONS -ffp-contract=off SKIP_PRECOMPILE_HEADERS ON)
