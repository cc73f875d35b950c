cmake_minimum_required(VERSION 3.18)
project(ctsp2tsp_programs LANGUAGES CXX)

option(EAX_WERROR "Treat warnings as errors" OFF)
option(EAX_SANITIZE "Build with assertions, and the address and undefined-behaviour sanitizers" OFF)
option(EAX_UNIT_TESTS "Build the unit tests, which need doctest" OFF)
if(NOT CMAKE_BUILD_TYPE AND NOT EAX_SANITIZE)
  set(CMAKE_BUILD_TYPE Release)
endif()
# -O3 takes much longer to compile. The loops that gain from vectors are written with them by hand.
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")

find_package(Threads REQUIRED)

add_library(settings INTERFACE)
target_compile_features(settings INTERFACE cxx_std_17)
target_link_libraries(settings INTERFACE Threads::Threads)
# Fused multiply-add would round some distances differently from the verifier.
target_compile_options(settings INTERFACE -Wall -Wextra -Wpedantic -Wshadow -fno-math-errno -ffp-contract=off)
if(EAX_WERROR)
  target_compile_options(settings INTERFACE -Werror)
endif()
if(EAX_SANITIZE)
  set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)
  target_compile_options(settings INTERFACE -O1 -g1 ${sanitizers})
  target_compile_definitions(settings INTERFACE _GLIBCXX_ASSERTIONS)
  target_link_options(settings INTERFACE ${sanitizers})
endif()

# The files of one folder are compiled together, so that the standard headers are read once for all of them.
# Two files of a folder therefore cannot give the same name to different things.
function(compile_by_folder target)
  get_target_property(sources ${target} SOURCES)
  foreach(source ${sources})
    get_filename_component(folder ${source} DIRECTORY)
    file(RELATIVE_PATH folder ${PROJECT_SOURCE_DIR} ${folder})
    string(MAKE_C_IDENTIFIER ${folder} group)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
endfunction()

set(standard_headers <algorithm> <array> <atomic> <chrono> <cmath> <condition_variable> <functional> <map> <memory>
                     <mutex> <numeric> <optional> <string> <thread> <vector>)

foreach(name eax exact)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${name}/src/*.cpp)
  list(FILTER sources EXCLUDE REGEX "/src/main\\.cpp$")
  add_library(${name}-parts OBJECT ${sources})
  target_include_directories(${name}-parts PUBLIC ${name}/src)
  target_link_libraries(${name}-parts PUBLIC settings)
  compile_by_folder(${name}-parts)
  target_precompile_headers(${name}-parts PRIVATE ${standard_headers})

  add_executable(ctsp2tsp-${name} ${name}/src/main.cpp)
  target_link_libraries(ctsp2tsp-${name} PRIVATE ${name}-parts)
  install(TARGETS ctsp2tsp-${name} DESTINATION ctsp2tsp_adapters/bin)

  if(EAX_UNIT_TESTS)
    find_package(doctest REQUIRED)
    file(GLOB_RECURSE tests CONFIGURE_DEPENDS ${name}/tests/*.cpp)
    add_executable(${name}-unit-tests ${tests})
    target_include_directories(${name}-unit-tests PRIVATE ${name}/tests)
    target_link_libraries(${name}-unit-tests PRIVATE ${name}-parts doctest::doctest)
    compile_by_folder(${name}-unit-tests)
    set_source_files_properties(${name}/tests/main.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
  endif()
endforeach()
