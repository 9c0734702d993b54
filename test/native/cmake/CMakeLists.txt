# The addon under the address and undefined-behaviour sanitizers, and the pool under the thread sanitizer.
# scripts/check-native.js runs this through cmake-js, and sets NODE_HEADERS and ADDON_API_HEADERS.
cmake_minimum_required(VERSION 3.16)
project(sharpwave-checks LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_FLAGS_DEBUG "-g1")
set(SANITIZERS -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)

get_filename_component(NATIVE ../../../native ABSOLUTE)
file(GLOB KERNEL_SOURCES CONFIGURE_DEPENDS ${NATIVE}/kernels/*.cpp)
file(GLOB BINDING_SOURCES CONFIGURE_DEPENDS ${NATIVE}/binding/*.cpp ${NATIVE}/simd/*.cpp)
include_directories(${NATIVE})
add_compile_options(-ffp-contract=off -fno-math-errno -fvisibility=hidden)

# One copy of the kernels. It goes by the name baseline, but has this processor's widest vectors, which reach farthest.
add_library(kernels OBJECT ${KERNEL_SOURCES})
target_compile_definitions(kernels PRIVATE SHARPWAVE_TARGET=baseline)
target_compile_options(kernels PRIVATE -O1 -march=native ${SANITIZERS})

add_library(sharpwave SHARED ${BINDING_SOURCES} $<TARGET_OBJECTS:kernels>)
set_target_properties(sharpwave PROPERTIES PREFIX "" SUFFIX ".node")
target_include_directories(sharpwave SYSTEM PRIVATE ${NODE_HEADERS} ${ADDON_API_HEADERS} ${CMAKE_JS_INC})
target_compile_definitions(sharpwave PRIVATE SHARPWAVE_BASELINE_ONLY NAPI_VERSION=8 NAPI_CPP_EXCEPTIONS
                           NODE_ADDON_API_CPP_EXCEPTIONS_ALL NODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS)
target_compile_options(sharpwave PRIVATE -O0 ${SANITIZERS})
target_precompile_headers(sharpwave PRIVATE <napi.h>)
target_link_options(sharpwave PRIVATE -Wl,-z,nodelete ${SANITIZERS})

add_executable(thread-pool thread-pool.cpp ${NATIVE}/simd/thread-pool.cpp)
target_compile_options(thread-pool PRIVATE -O1 -fsanitize=thread)
target_link_options(thread-pool PRIVATE -pthread -fsanitize=thread)
